package io.ogive.testing;

import io.ogive.Column;
import io.ogive.Equation;
import io.ogive.IntervalRegression;
import io.ogive.Linear;
import io.ogive.Model;
import io.ogive.OrderedProbit;
import io.ogive.Probit;
import io.ogive.Regressors;
import io.ogive.Tobit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A simulated system beside its textbook likelihood. Equation j is named yj, and has a regressor x and an offset of its
 * own. The arrays are by equation and then row, and a test may change them before it asks for the model.
 */
public final class Mixed {
    public enum Kind {
        LINEAR,
        TOBIT,
        PROBIT,
        ORDERED,
        INTERVAL
    }

    private static final double INFINITY = Double.POSITIVE_INFINITY;
    private static final double LOWER = -0.3;
    private static final double UPPER = 1.2;
    private static final double[] CUTS = {-0.6, 0.2, 1};

    public final double[][] latent;
    public final double[][] x;
    public final double[][] offset;
    public final double[][] applies;

    /** A regressor of log σ, which is null until {@link #heteroskedastic}. */
    public final double[][] z;

    public final int rows;
    private final Kind[] kinds;
    private boolean offsets = true;

    /** The errors load on one factor, so that two equations' correlation is the product of their loadings. */
    public Mixed(long seed, int rows, double[] loadings, Kind... kinds) {
        this.rows = rows;
        this.kinds = kinds;
        latent = new double[kinds.length][rows];
        x = new double[kinds.length][rows];
        offset = new double[kinds.length][rows];
        applies = new double[kinds.length][rows];
        z = new double[kinds.length][];
        Random random = new Random(seed);
        for (int i = 0; i < rows; i++) {
            double factor = random.nextGaussian();
            for (int j = 0; j < kinds.length; j++) {
                x[j][i] = random.nextGaussian();
                offset[j][i] = 0.2 * random.nextGaussian();
                applies[j][i] = 1;
                double error = loadings[j] * factor + Math.sqrt(1 - loadings[j] * loadings[j]) * random.nextGaussian();
                latent[j][i] = 0.2 + 0.7 * x[j][i] + offset[j][i] + error;
            }
        }
    }

    /** Correlations of moderate size and both signs. */
    public static Mixed of(long seed, int rows, Kind... kinds) {
        double[] loadings = new double[kinds.length];
        Arrays.setAll(loadings, j -> j % 3 == 2 ? -0.6 : 0.7);
        return new Mixed(seed, rows, loadings, kinds);
    }

    /** Applies an equation only where the first one's latent value has a given sign. */
    public Mixed selected(int equation, int sign) {
        Arrays.setAll(applies[equation], i -> sign * latent[0][i] > 0 ? 1 : 0);
        return this;
    }

    /** Multiplies some equations' errors by exp(0.3 (z - 1)), for a z whose mean is 1. */
    public Mixed heteroskedastic(int... equations) {
        for (int j : equations) {
            Random random = new Random(100 + j);
            z[j] = IntStream.range(0, rows)
                    .mapToDouble(i -> 1 + 0.5 * x[j][i] + random.nextGaussian())
                    .toArray();
            for (int i = 0; i < rows; i++) {
                double mean = 0.2 + 0.7 * x[j][i] + offset[j][i];
                latent[j][i] = mean + (latent[j][i] - mean) * Math.exp(0.3 * (z[j][i] - 1));
            }
        }
        return this;
    }

    /** Leaves the offsets out of the model, though not out of the latent values. */
    public Mixed withoutOffsets() {
        Arrays.setAll(offset, _ -> new double[rows]);
        offsets = false;
        return this;
    }

    public Column column(IntToDoubleFunction value) {
        return Column.of(IntStream.range(0, rows).mapToDouble(value).toArray());
    }

    public Regressors regressors(int j) {
        Regressors mean = Regressors.intercept().with("x", Column.of(x[j]));
        mean = offsets ? mean.offset(Column.of(offset[j])) : mean;
        return z[j] == null ? mean : mean.het("z", Column.of(z[j]));
    }

    public Equation equation(int j) {
        return equation(j, regressors(j));
    }

    public Equation equation(int j, Regressors regressors) {
        double[] y = latent[j];
        Equation equation = switch (kinds[j]) {
            case LINEAR -> Linear.of(Column.of(y), regressors);
            case TOBIT -> Tobit.of(Column.of(y), regressors).lower(LOWER).upper(UPPER);
            case PROBIT -> Probit.of(column(i -> y[i] > 0 ? 1 : 0), regressors);
            case ORDERED -> OrderedProbit.of(column(i -> level(y[i])), regressors);
            case INTERVAL ->
                IntervalRegression.of(column(i -> interval(y[i])[0]), column(i -> interval(y[i])[1]), regressors);
        };
        return equation.named("y" + j).where(Column.of(applies[j]));
    }

    public List<Equation> equations() {
        return IntStream.range(0, kinds.length).mapToObj(this::equation).toList();
    }

    public Model model() {
        return Model.of(equations());
    }

    public ToDoubleFunction<double[]> logLikelihood(List<String> names) {
        return logLikelihood(names, _ -> 1);
    }

    /** The weighted log-likelihood, as a function of the parameters that have these names. */
    public ToDoubleFunction<double[]> logLikelihood(List<String> names, IntToDoubleFunction weight) {
        return values -> {
            Map<String, Double> named =
                    IntStream.range(0, values.length).boxed().collect(Collectors.toMap(names::get, p -> values[p]));
            return IntStream.range(0, rows)
                    .filter(i -> weight.applyAsDouble(i) != 0)
                    .mapToDouble(i -> weight.applyAsDouble(i) * row(named, i))
                    .sum();
        };
    }

    private double row(Map<String, Double> named, int i) {
        List<Integer> order = new ArrayList<>();
        for (int j = 0; j < kinds.length; j++) {
            if (applies[j][i] != 0) {
                double[] cell = cell(named, j, i);
                order.add(cell[0] == cell[1] ? 0 : order.size(), j);
            }
        }
        int m = order.size();
        double[][] cells = new double[m][];
        double[][] covariance = new double[m][m];
        for (int a = 0; a < m; a++) {
            int j = order.get(a);
            double mean = named.getOrDefault("y" + j + "~(Intercept)", 0.0)
                    + named.get("y" + j + "~x") * x[j][i]
                    + offset[j][i];
            cells[a] = Arrays.stream(cell(named, j, i)).map(end -> end - mean).toArray();
            for (int b = 0; b < m; b++) {
                int k = order.get(b);
                covariance[a][b] = sd(named, j, i)
                        * sd(named, k, i)
                        * (j == k ? 1 : named.get("rho(y" + Math.min(j, k) + ",y" + Math.max(j, k) + ")"));
            }
        }
        return Math.log(NaiveBox.mass(cells, covariance));
    }

    private double sd(Map<String, Double> named, int j, int i) {
        return named.getOrDefault("sigma(y" + j + ")", 1.0)
                * (z[j] == null ? 1 : Math.exp(named.get("het(y" + j + ")~z") * z[j][i]));
    }

    private double[] cell(Map<String, Double> named, int j, int i) {
        double y = latent[j][i];
        return switch (kinds[j]) {
            case LINEAR -> new double[] {y, y};
            case TOBIT ->
                new double[] {y <= LOWER ? -INFINITY : Math.min(y, UPPER), y >= UPPER ? INFINITY : Math.max(y, LOWER)};
            case PROBIT -> y > 0 ? new double[] {0, INFINITY} : new double[] {-INFINITY, 0};
            case ORDERED ->
                new double[] {
                    named.getOrDefault("cut(y" + j + "," + level(y) + ")", -INFINITY),
                    named.getOrDefault("cut(y" + j + "," + (level(y) + 1) + ")", INFINITY)
                };
            case INTERVAL -> interval(y);
        };
    }

    private static double[] interval(double y) {
        return new double[] {
            y < -1 ? -INFINITY : Math.min(2, Math.floor(y)), y >= 2 ? INFINITY : Math.max(-1, Math.floor(y) + 1)
        };
    }

    private static int level(double y) {
        return (int) Arrays.stream(CUTS).filter(cut -> cut < y).count();
    }
}
