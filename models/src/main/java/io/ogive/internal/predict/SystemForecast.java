package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The predictions of equations, alone, in a system or in a mixture. */
final class SystemForecast implements Forecast {
    final Laws laws;

    private final double[] theta;
    private final long rows;
    private final Boxes boxes;

    SystemForecast(Laws laws) {
        this.laws = laws;
        theta = laws.estimates.values;
        long size = laws.spec.rows();
        boolean sized = size > 0
                || laws.spec
                                .equations()
                                .getFirst()
                                .response()
                                .inputs()
                                .getFirst()
                                .size()
                        == 0;
        rows = sized ? size : Column.ANY_SIZE;
        boxes = new Boxes(rows);
    }

    @Override
    public Map<String, Column> columns() {
        Map<String, Column> columns = new LinkedHashMap<>();
        laws.spec.equations().forEach(equation -> columns.putAll(columns(equation.name())));
        return columns;
    }

    @Override
    public Map<String, Column> columns(String equation) {
        List<Branch> branches = laws.branches(laws.equation(equation));
        Map<String, Column> columns = new LinkedHashMap<>();
        columns.put("linear(" + equation + ")", new Computed(rows, (from, n) -> linear(branches, from, n)));
        columns.putAll(columns(new Outcomes(branches, "")));
        return columns;
    }

    @Override
    public Map<String, Column> given(String equation, String probit, int level) {
        if (equation.equals(probit) || (level != 0 && level != 1)) {
            throw new BadInputException("a prediction is given another equation at 0 or 1, not " + equation + " given "
                    + probit + " at " + level);
        }
        List<Branch> branches = laws.branches(laws.equation(equation), laws.probit(probit), level);
        return columns(new Outcomes(branches, probit + "=" + level));
    }

    private Map<String, Column> columns(Target target) {
        Map<String, Column> columns = new LinkedHashMap<>();
        for (int o = 0; o < target.names().size(); o++) {
            int outcome = o;
            columns.put(
                    target.names().get(o),
                    new Computed(rows, (from, n) -> target.evaluate(theta, from, n, boxes)[outcome]));
        }
        return columns;
    }

    private double[] linear(List<Branch> branches, long from, int n) {
        double[] sum = new double[n];
        for (Branch branch : branches) {
            double[] eta = branch.law().index.values(theta, from, n);
            for (int row = 0; row < n; row++) {
                sum[row] += branch.weight(theta) * eta[row];
            }
        }
        return sum;
    }

    @Override
    public Column draw(String equation, long seed, boolean latent) {
        int place = laws.equation(equation);
        Draws draws = new Draws(laws, seed);
        return new Computed(rows, (from, n) -> draws.responses(place, latent, from, n));
    }

    @Override
    public Column drawClass(long seed) {
        Draws draws = new Draws(laws, seed);
        return new Computed(rows, draws::classes);
    }
}
