package io.ogive.workflow;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Groups whose rows are interleaved, with correlated random intercepts and slopes, and an uncentred regressor. */
final class Panel {
    static final int GROUPS = 40;
    static final int ROWS = 8 * GROUPS;

    final double[] x = new double[ROWS];
    final double[] y = new double[ROWS];
    final Map<String, Object> columns = new LinkedHashMap<>();

    Panel() {
        Random random = new Random(18);
        double[] intercepts = IntStream.range(0, GROUPS)
                .mapToDouble(_ -> random.nextGaussian())
                .toArray();
        double[] slopes = IntStream.range(0, GROUPS)
                .mapToDouble(g -> 0.3 * intercepts[g] + 0.6 * random.nextGaussian())
                .toArray();
        for (int row = 0; row < ROWS; row++) {
            int g = group(row);
            x[row] = 1 + random.nextGaussian();
            y[row] = intercepts[g] + (0.5 + slopes[g]) * x[row] + random.nextGaussian();
        }
        columns.put("y", y);
        columns.put("x", x);
        put("g", Panel::group);
        put("name", row -> "unit " + group(row));
    }

    static int group(int row) {
        return 7 * row % GROUPS;
    }

    Panel put(String name, IntFunction<Object> cell) {
        columns.put(name, IntStream.range(0, ROWS).mapToObj(cell).toArray());
        return this;
    }

    Data data() {
        return Data.columns(columns);
    }

    FittedModel fit(String... equations) {
        return Specification.of(equations).fit(data());
    }
}
