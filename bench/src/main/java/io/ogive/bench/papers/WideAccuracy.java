package io.ogive.bench.papers;

import static io.ogive.bench.papers.Table.fixed;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Model;
import io.ogive.OrderedProbit;
import io.ogive.Parameter;
import io.ogive.Probit;
import io.ogive.Regressors;
import io.ogive.kernel.Kernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * How far {@code auto} lands from the maximum of a precise likelihood, on four probits and an ordered probit with equal
 * correlations. The regressor has three values, so the precise likelihood needs only the table of counts. {@code auto} gets single
 * rows, whose regressors differ in the ninth decimal so that it cannot collapse them.
 *
 * @param points of the precise likelihood's lattice
 */
record WideAccuracy(int points) implements Study {
    private static final int EQUATIONS = 5;
    private static final double JITTER = 1e-9;

    /** The largest difference of an estimate, in standard errors, and the largest relative difference of a standard error. */
    record Distance(double estimates, double errors, Fit auto) {}

    @Override
    public String name() {
        return "wide-accuracy";
    }

    @Override
    public Study repeated(int count) {
        return new WideAccuracy(count);
    }

    Distance measure(double rho, int rows) {
        SplittableRandom random = new SplittableRandom(rows);
        double[][] columns = new double[EQUATIONS + 1][rows];
        Map<List<Double>, Integer> counts = new LinkedHashMap<>();
        for (int i = 0; i < rows; i++) {
            Double[] row = new Double[EQUATIONS + 1];
            double x = random.nextInt(3) - 1.0;
            double common = Math.sqrt(rho) * random.nextGaussian();
            for (int j = 0; j < EQUATIONS; j++) {
                double latent = 0.2 * (j - 2) + 0.4 * x + common + Math.sqrt(1 - rho) * random.nextGaussian();
                columns[j][i] = (latent > 0 ? 1 : 0) + (j == 0 && latent > 0.8 ? 1 : 0);
                row[j] = columns[j][i];
            }
            row[EQUATIONS] = x;
            columns[EQUATIONS][i] = x + JITTER * random.nextDouble();
            counts.merge(List.of(row), 1, Integer::sum);
        }
        Fitting options = Fitting.defaults().kernel(Kernel.VECTOR);
        Fit auto = model(columns).fit(options);
        double[][] cells = new double[EQUATIONS + 1][];
        Arrays.setAll(
                cells,
                j -> counts.keySet().stream().mapToDouble(row -> row.get(j)).toArray());
        Fit precise = model(cells)
                .frequencyWeights(
                        Column.of(counts.values().stream().mapToDouble(n -> n).toArray()))
                .fit(options.method(Method.NEWTON)
                        .simulations(points)
                        .start(auto.parameters().stream()
                                .collect(Collectors.toMap(Parameter::name, Parameter::estimate))));
        double estimates = 0;
        double errors = 0;
        for (Parameter exact : precise.parameters()) {
            Parameter found = auto.parameter(exact.name());
            estimates = Math.max(estimates, Math.abs(found.estimate() - exact.estimate()) / exact.standardError());
            errors = Math.max(errors, Math.abs(found.standardError() / exact.standardError() - 1));
        }
        return new Distance(estimates, errors, auto);
    }

    private static Model model(double[][] columns) {
        Regressors x = Regressors.intercept().with("x", Column.of(columns[EQUATIONS]));
        List<Equation> equations = new ArrayList<>();
        for (int j = 0; j < EQUATIONS; j++) {
            Column y = Column.of(columns[j]);
            equations.add((j == 0 ? OrderedProbit.of(y, x) : Probit.of(y, x)).named("y" + j));
        }
        return Model.of(equations);
    }

    @Override
    public String report() {
        Table table = new Table("ρ", "Rows", "Estimates (standard errors)", "Standard errors", "Status", "Warnings");
        for (double rho : new double[] {0.3, 0.6, 0.9}) {
            for (int rows : new int[] {2_000, 50_000, 1_000_000}) {
                Distance distance = measure(rho, rows);
                table.row(
                        fixed(rho, 1),
                        String.format(Locale.ROOT, "%,d", rows),
                        fixed(distance.estimates(), 3),
                        fixed(100 * distance.errors(), 1) + "%",
                        distance.auto().status().toString(),
                        Integer.toString(distance.auto().warnings().size()));
            }
        }
        return "## `auto` against a precise likelihood\n\nThe largest differences from GHK on " + points
                + " points.\n\n" + table;
    }
}
