package io.ogive.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.Fit;
import io.ogive.IntervalRegression;
import io.ogive.Linear;
import io.ogive.Model;
import io.ogive.OrderedProbit;
import io.ogive.Probit;
import io.ogive.RandomEffects;
import io.ogive.Regressors;
import io.ogive.Tobit;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A small grouped data set with one response, and its log-likelihood written out: by the trapezoid rule on a fixed grid, or for crossed
 * factors by Laplace's approximation on dense matrices and numerical derivatives.
 */
public final class Panels {
    public static final int ROWS = 240;

    private static final double SPACING = 0.3;
    private static final double[] GRID =
            IntStream.rangeClosed(-19, 19).mapToDouble(i -> i * SPACING).toArray();

    public enum Shown {
        LINEAR,
        PROBIT,
        TOBIT,
        INTERVAL,
        ORDERED
    }

    public enum Structure {
        INTERCEPT,
        SLOPE,
        NESTED,
        CROSSED
    }

    public final double[] x = new double[ROWS];
    public final double[] latent = new double[ROWS];
    public final double[] offsets = new double[ROWS];
    public final double[] weights = new double[ROWS];

    /** 16 levels, and either 3 within each of those or 10 across them. The rows are in no order. */
    public final double[] a = new double[ROWS];

    public final double[] b = new double[ROWS];

    private final Shown shown;
    private final Structure structure;

    public Panels(Shown shown, Structure structure, boolean weighted, boolean offset) {
        this.shown = shown;
        this.structure = structure;
        Random random = new Random(12);
        double[][] effects = new double[3][48];
        Arrays.stream(effects).forEach(own -> Arrays.setAll(own, _ -> 0.7 * random.nextGaussian()));
        for (int i = 0; i < ROWS; i++) {
            int first = random.nextInt(16);
            int second = structure == Structure.NESTED ? 3 * first + random.nextInt(3) : random.nextInt(10);
            a[i] = first;
            b[i] = second;
            x[i] = 0.3 + random.nextGaussian();
            offsets[i] = (offset ? 0.5 : 0) * random.nextGaussian();
            weights[i] = random.nextInt(4) == 0 && weighted ? 2 : 1;
            double more = switch (structure) {
                case INTERCEPT -> 0;
                case SLOPE -> effects[1][first] * x[i];
                case NESTED, CROSSED -> effects[2][second];
            };
            latent[i] = 0.2 + 0.5 * x[i] + offsets[i] + effects[0][first] + more + random.nextGaussian();
        }
    }

    public Regressors regressors() {
        Regressors fixed = Regressors.intercept().with("x", Column.of(x));
        fixed = Arrays.stream(offsets).allMatch(value -> value == 0) ? fixed : fixed.offset(Column.of(offsets));
        RandomEffects first = RandomEffects.of("a", Column.of(a));
        return switch (structure) {
            case INTERCEPT -> fixed.random(first);
            case SLOPE -> fixed.random(first.with("x", Column.of(x)));
            case NESTED, CROSSED -> fixed.random(first).random(RandomEffects.of("b", Column.of(b)));
        };
    }

    public Model model() {
        Model model = Model.of(equation(shown, latent, regressors()));
        return Arrays.stream(weights).allMatch(w -> w == 1) ? model : model.frequencyWeights(Column.of(weights));
    }

    /** An ordered response is cut at -1, 0 and 1, and an interval at the whole numbers. */
    public static Equation equation(Shown shown, double[] latent, Regressors x) {
        return switch (shown) {
            case LINEAR -> Linear.of(Column.of(latent), x);
            case PROBIT -> Probit.of(map(latent, y -> y > 0 ? 1 : 0), x);
            case TOBIT -> Tobit.of(Column.of(latent), x).lower(0);
            case INTERVAL -> IntervalRegression.of(map(latent, Math::floor), map(latent, Math::ceil), x);
            case ORDERED -> OrderedProbit.of(map(latent, Panels::level), x);
        };
    }

    private static double level(double y) {
        return Math.clamp(Math.ceil(y) + 1, 0, 3);
    }

    public static Column map(double[] values, DoubleUnaryOperator function) {
        return Column.of(Arrays.stream(values).map(function).toArray());
    }

    /** Of the parameters in the order of some names. */
    public ToDoubleFunction<double[]> logLikelihood(List<String> names) {
        return values -> {
            Map<String, Double> named = new HashMap<>();
            names.forEach(name -> named.put(name, values[names.indexOf(name)]));
            Point at = new Point(named);
            return structure == Structure.CROSSED
                    ? at.laplace()
                    : IntStream.range(0, 16).mapToDouble(at::group).sum();
        };
    }

    private final class Point {
        private final double[] means = new double[ROWS];
        private final double[] cuts = {Double.NEGATIVE_INFINITY, 0, 0, 0, Double.POSITIVE_INFINITY};
        private final double sigma;
        private final double first;
        private final double second;
        private final double rho;

        Point(Map<String, Double> named) {
            Arrays.setAll(means, i -> named.getOrDefault("y~(Intercept)", 0.0) + named.get("y~x") * x[i] + offsets[i]);
            IntStream.rangeClosed(1, 3).forEach(k -> cuts[k] = named.getOrDefault("cut(y," + k + ")", 0.0));
            sigma = named.getOrDefault("sigma(y)", 1.0);
            first = named.get("sd(y~(Intercept)|a)");
            second = named.getOrDefault("sd(y~(Intercept)|b)", named.getOrDefault("sd(y~x|a)", 0.0));
            rho = named.getOrDefault("cor(y~(Intercept),y~x|a)", 0.0);
        }

        private double row(int i, double effect) {
            double y = latent[i];
            double mean = means[i] + effect;
            return weights[i]
                    * switch (shown) {
                        case LINEAR -> logDensity((y - mean) / sigma) - Math.log(sigma);
                        case PROBIT -> logMass(Double.NEGATIVE_INFINITY, y > 0 ? mean : -mean);
                        case TOBIT ->
                            y > 0
                                    ? logDensity((y - mean) / sigma) - Math.log(sigma)
                                    : logMass(Double.NEGATIVE_INFINITY, -mean / sigma);
                        case INTERVAL -> logMass((Math.floor(y) - mean) / sigma, (Math.ceil(y) - mean) / sigma);
                        case ORDERED -> logMass(cuts[(int) level(y)] - mean, cuts[(int) level(y) + 1] - mean);
                    };
        }

        private double sum(int[] rows, IntToDoubleFunction effect) {
            double sum = 0;
            for (int i : rows) {
                sum += row(i, effect.applyAsDouble(i));
            }
            return sum;
        }

        double group(int level) {
            int[] rows = IntStream.range(0, ROWS).filter(i -> a[i] == level).toArray();
            return logMean(u -> switch (structure) {
                case SLOPE ->
                    logMean(v -> sum(rows, i -> first * u + second * (rho * u + Math.sqrt(1 - rho * rho) * v) * x[i]));
                case NESTED ->
                    IntStream.range(0, 3)
                            .mapToObj(k -> Arrays.stream(rows)
                                    .filter(i -> b[i] % 3 == k)
                                    .toArray())
                            .mapToDouble(own -> logMean(v -> sum(own, _ -> first * u + second * v)))
                            .sum();
                default -> sum(rows, _ -> first * u);
            });
        }

        double laplace() {
            double step = 1e-3;
            double[] u = new double[26];
            double height = 0;
            for (int round = 0; round < 8; round++) {
                Matrix precision = Matrix.identity(u.length);
                double[] gradient = Vectors.times(-1, u);
                height = -0.5 * Vectors.dot(u, u);
                for (int i = 0; i < ROWS; i++) {
                    double[] z = new double[u.length];
                    z[(int) a[i]] = first;
                    z[16 + (int) b[i]] = second;
                    double effect = Vectors.dot(z, u);
                    double[] near = {row(i, effect - step), row(i, effect), row(i, effect + step)};
                    height += near[1];
                    gradient = Vectors.plus(gradient, (near[2] - near[0]) / (2 * step), z);
                    precision.addOuterProduct((2 * near[1] - near[0] - near[2]) / (step * step), z);
                }
                Cholesky factor = Cholesky.require(precision);
                height -= 0.5 * factor.logDeterminant();
                u = Vectors.plus(u, 1, factor.solve(gradient));
            }
            return height;
        }
    }

    /** log E exp f(u), for a standard normal u. */
    public static double logMean(DoubleUnaryOperator f) {
        double sum = 0;
        for (double u : GRID) {
            sum += SPACING * Math.exp(f.applyAsDouble(u) + logDensity(u));
        }
        return Math.log(sum);
    }

    public static double logDensity(double z) {
        return -0.5 * (z * z + Math.log(2 * Math.PI));
    }

    public static double logMass(double low, double high) {
        return Math.log(Naive.NORMAL.probability(low, high));
    }

    /** A fit is at the maximum of a log-likelihood, whose curvature its covariance inverts, along some random directions. */
    public static void assertNearMaximum(ToDoubleFunction<double[]> logLikelihood, Fit fit, int directions) {
        Checks.assertOk(fit);
        double[] at = fit.coefficients();
        double height = logLikelihood.applyAsDouble(at);
        assertEquals(height, fit.logLikelihood(), 3e-3);
        Matrix axes = Matrix.ofRows(Checks.choleskyColumns(fit.covariance())).transpose();
        Random random = new Random(3);
        double length = 0.05;
        for (int d = 0; d < directions; d++) {
            double[] unit =
                    DoubleStream.generate(random::nextGaussian).limit(at.length).toArray();
            double[] step = axes.times(Vectors.times(length / Math.sqrt(Vectors.dot(unit, unit)), unit));
            double above = logLikelihood.applyAsDouble(Vectors.plus(at, 1, step));
            double below = logLikelihood.applyAsDouble(Vectors.plus(at, -1, step));
            assertEquals(0, (above - below) / (2 * length), 5e-3, "slope");
            assertEquals(-1, (above - 2 * height + below) / (length * length), 0.01, "curvature");
        }
    }
}
