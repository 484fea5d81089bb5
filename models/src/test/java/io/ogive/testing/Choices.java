package io.ogive.testing;

import io.ogive.Column;
import io.ogive.MultinomialProbit;
import io.ogive.Regressors;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Simulated choices, with a row for each case and alternative on offer. */
public record Choices(int alternatives, List<Row> rows) {

    /** A row with a generic regressor x and a regressor z of its case. */
    public record Row(int id, int alternative, double chosen, double x, double z) {}

    /**
     * Utility j is -x + 0.1j + 0.2jz plus an independent error of variance 1/2, so that every difference has variance 1
     * and every correlation is 1/2.
     *
     * @param narrowed the share of cases in which one alternative is not on offer
     */
    public static Choices simulate(long seed, int cases, int alternatives, double narrowed) {
        Random random = new Random(seed);
        List<Row> rows = new ArrayList<>();
        for (int id = 1; id <= cases; id++) {
            int absent = random.nextDouble() < narrowed ? random.nextInt(alternatives) : -1;
            double z = random.nextGaussian();
            double[] x = new double[alternatives];
            int best = -1;
            double most = Double.NEGATIVE_INFINITY;
            for (int j = 0; j < alternatives; j++) {
                x[j] = 0.7 * random.nextGaussian();
                double utility = -x[j] + 0.1 * j + 0.2 * j * z + Math.sqrt(0.5) * random.nextGaussian();
                if (j != absent && utility > most) {
                    best = j;
                    most = utility;
                }
            }
            for (int j = 0; j < alternatives; j++) {
                if (j != absent) {
                    rows.add(new Row(id, j, j == best ? 1 : 0, x[j], z));
                }
            }
        }
        return new Choices(alternatives, rows);
    }

    public Column column(ToDoubleFunction<Row> value) {
        return Column.of(rows.stream().mapToDouble(value).toArray());
    }

    public Regressors x() {
        return Regressors.intercept().with("x", column(Row::x));
    }

    public Regressors z() {
        return Regressors.intercept().with("z", column(Row::z));
    }

    /** The alternatives are named a, b, c and so on. */
    public MultinomialProbit model() {
        List<String> names = IntStream.range(0, alternatives)
                .mapToObj(j -> Character.toString('a' + j))
                .toList();
        return MultinomialProbit.of(column(Row::chosen), column(Row::id), column(Row::alternative), names)
                .generic(x())
                .byCase(z());
    }
}
