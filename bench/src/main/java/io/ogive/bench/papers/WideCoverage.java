package io.ogive.bench.papers;

import static io.ogive.bench.papers.Table.fixed;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.Fitting;
import io.ogive.IntervalRegression;
import io.ogive.Linear;
import io.ogive.Method;
import io.ogive.Model;
import io.ogive.OrderedProbit;
import io.ogive.Probit;
import io.ogive.Regressors;
import io.ogive.Tobit;
import io.ogive.kernel.Kernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;

/**
 * How often one method's 95% intervals cover the truth in a system of twelve mixed equations. The errors' correlations run from
 * -0.6 to 0.6, and three equations each lack a tenth of the rows, at random.
 */
record WideCoverage(Method method, int samples) implements Study {
    private static final int ROWS = 1_000;
    private static final List<String> KINDS = List.of(
            "probit",
            "ordered",
            "tobit",
            "linear",
            "probit",
            "ordered",
            "tobit",
            "interval",
            "probit",
            "ordered",
            "tobit",
            "probit");
    private static final double[] CUTS = {-0.8, 0, 0.9};
    private static final double SIGMA = 1.5;
    private static final double INTERCEPT = 0.3;
    private static final Map<String, Double> TRUTH = truth();

    @Override
    public String name() {
        return "wide-" + method;
    }

    @Override
    public Study repeated(int count) {
        return new WideCoverage(method, count);
    }

    private static double slope(int j, int regressor) {
        return 0.5 * Math.sin(1 + j + 2 * regressor);
    }

    /** On one of two factors, for an error of variance 1. */
    private static double loading(int j, int factor) {
        return (0.55 + 0.1 * (j % 4)) * Math.cos(0.3 * j - factor * Math.PI / 2);
    }

    private static double sd(int j) {
        return List.of("probit", "ordered").contains(KINDS.get(j)) ? 1 : SIGMA;
    }

    private static Map<String, Double> truth() {
        Map<String, Double> truth = new LinkedHashMap<>();
        for (int j = 0; j < KINDS.size(); j++) {
            truth.put("y" + j + "~x1", slope(j, 0));
            truth.put("y" + j + "~x2", slope(j, 1));
            if (KINDS.get(j).equals("ordered")) {
                for (int c = 0; c < CUTS.length; c++) {
                    truth.put("cut(y" + j + "," + (c + 1) + ")", CUTS[c] - INTERCEPT);
                }
            } else {
                truth.put("y" + j + "~(Intercept)", INTERCEPT);
            }
            if (sd(j) != 1) {
                truth.put("sigma(y" + j + ")", SIGMA);
            }
            for (int i = 0; i < j; i++) {
                truth.put("rho(y" + i + ",y" + j + ")", loading(i, 0) * loading(j, 0) + loading(i, 1) * loading(j, 1));
            }
        }
        return truth;
    }

    private static Model sample(int number) {
        SplittableRandom random = new SplittableRandom(number).split();
        double[][] x = {normals(random), normals(random)};
        double[][] factors = {normals(random), normals(random)};
        Regressors regressors =
                Regressors.intercept().with("x1", Column.of(x[0])).with("x2", Column.of(x[1]));
        List<Equation> equations = new ArrayList<>();
        for (int j = 0; j < KINDS.size(); j++) {
            double[] y = normals(random);
            double unique = Math.sqrt(1 - loading(j, 0) * loading(j, 0) - loading(j, 1) * loading(j, 1));
            for (int i = 0; i < ROWS; i++) {
                double error = loading(j, 0) * factors[0][i] + loading(j, 1) * factors[1][i] + unique * y[i];
                y[i] = INTERCEPT + slope(j, 0) * x[0][i] + slope(j, 1) * x[1][i] + sd(j) * error;
            }
            Equation equation = equation(KINDS.get(j), y, regressors).named("y" + j);
            equations.add(
                    j < 9 ? equation : equation.where(map(random.doubles(ROWS).toArray(), u -> u < 0.1 ? 0 : 1)));
        }
        return Model.of(equations);
    }

    private static Equation equation(String kind, double[] y, Regressors x) {
        return switch (kind) {
            case "probit" -> Probit.of(map(y, v -> v > 0 ? 1 : 0), x);
            case "ordered" ->
                OrderedProbit.of(
                        map(y, v -> (double)
                                Arrays.stream(CUTS).filter(cut -> cut < v).count()),
                        x);
            case "tobit" -> Tobit.of(Column.of(y), x).lower(0);
            case "interval" -> IntervalRegression.of(map(y, Math::floor), map(y, Math::ceil), x);
            default -> Linear.of(Column.of(y), x);
        };
    }

    private static double[] normals(SplittableRandom random) {
        double[] values = new double[ROWS];
        Arrays.setAll(values, _ -> random.nextGaussian());
        return values;
    }

    private static Column map(double[] values, DoubleUnaryOperator function) {
        return Column.of(Arrays.stream(values).map(function).toArray());
    }

    Replications run() {
        Fitting options =
                Fitting.defaults().method(method).kernel(Kernel.VECTOR).threads(1);
        return Replications.of(samples, number -> sample(number).fit(options));
    }

    /** The coverage of each parameter whose name has some text. */
    static DoubleSummaryStatistics coverage(Replications runs, String text) {
        return TRUTH.entrySet().stream()
                .filter(truth -> truth.getKey().contains(text))
                .mapToDouble(truth -> runs.coverage(truth.getKey(), truth.getValue()))
                .summaryStatistics();
    }

    @Override
    public String report() {
        Replications runs = run();
        Table table = new Table("Parameters", "Number", "Mean coverage", "Least", "Greatest");
        for (String[] kind : new String[][] {
            {"coefficients", "~"}, {"cut points", "cut("}, {"σ", "sigma("}, {"ρ", "rho("}, {"all", ""}
        }) {
            DoubleSummaryStatistics covered = coverage(runs, kind[1]);
            table.row(
                    kind[0],
                    Long.toString(covered.getCount()),
                    fixed(covered.getAverage(), 3),
                    fixed(covered.getMin(), 3),
                    fixed(covered.getMax(), 3));
        }
        return "## Twelve mixed equations by `" + method + "`\n\n" + samples + " samples of " + ROWS
                + " rows, of which "
                + runs.failures() + " failed and are left out. One parameter's coverage has a standard error of "
                + fixed(Math.sqrt(0.95 * 0.05 / runs.fits().size()), 3) + ".\n\n" + table;
    }
}
