package io.ogive.internal.sampling;

import io.ogive.Column;
import io.ogive.Regressors;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.DoubleStream;

/** Parameters drawn from {@link #PRIOR} by its definition, each when it is first asked for, and rows drawn given them. */
final class Truth {
    static final int ROWS = 24;

    private static final double MEAN = 0.2;
    private static final double SD = 0.6;
    private static final double SCALE = 0.8;
    private static final double LKJ = 2;

    static final PriorSpec PRIOR = PriorSpec.of(false)
            .withNormal("*", new PriorSpec.Normal(MEAN, SD))
            .withHalfCauchy("*", SCALE)
            .withLkj(LKJ);

    final Map<String, Double> values = new HashMap<>();
    final Random random;

    Truth(Random random) {
        this.random = random;
    }

    double coefficient(String name) {
        return values.computeIfAbsent(name, _ -> MEAN + SD * random.nextGaussian());
    }

    double sigma(String equation) {
        return values.computeIfAbsent(
                "sigma(" + equation + ")", _ -> SCALE * Math.tan(Math.PI / 2 * random.nextDouble()));
    }

    /** Independent normals that must be in order are their order statistics. */
    double[] cuts(String equation, int count) {
        double[] cuts = DoubleStream.generate(() -> MEAN + SD * random.nextGaussian())
                .limit(count)
                .sorted()
                .toArray();
        for (int k = 0; k < count; k++) {
            values.put("cut(" + equation + "," + (k + 1) + ")", cuts[k]);
        }
        return cuts;
    }

    /** Standard normal errors by equation and row. Their correlations are drawn by rejection from the cube. */
    double[][] errors(String... equations) {
        int size = equations.length;
        while (true) {
            Matrix correlation = Matrix.identity(size);
            for (int j = 0; j < size; j++) {
                for (int i = 0; i < j; i++) {
                    correlation.setSymmetric(i, j, random.nextDouble(-1, 1));
                    values.put("rho(" + equations[i] + "," + equations[j] + ")", correlation.get(i, j));
                }
            }
            Cholesky factor = Cholesky.of(correlation);
            if (factor != null && Math.log(random.nextDouble()) < (LKJ - 1) * factor.logDeterminant()) {
                return correlated(factor, size);
            }
        }
    }

    /** The errors of an equation whose only partner has the given ones. The determinant then gains the factor 1 - ρ². */
    double[] errorsBeside(double[] given, String partner, String equation) {
        errors(partner, equation);
        double rho = Objects.requireNonNull(values.get("rho(" + partner + "," + equation + ")"));
        return Vectors.plus(Vectors.times(rho, given), Math.sqrt(1 - rho * rho), normals());
    }

    private double[][] correlated(Cholesky upper, int size) {
        double[][] errors = new double[size][ROWS];
        for (int k = 0; k < size; k++) {
            double[] noise = normals();
            for (int j = k; j < size; j++) {
                for (int row = 0; row < ROWS; row++) {
                    errors[j][row] += upper.get(k, j) * noise[row];
                }
            }
        }
        return errors;
    }

    double[] normals() {
        return DoubleStream.generate(random::nextGaussian).limit(ROWS).toArray();
    }

    /** An equation's latent values, on one regressor that is neither centred nor of unit scale. */
    Latent latent(String equation, boolean intercept, double sigma, double[] errors) {
        double[] x = Arrays.stream(normals()).map(z -> 0.4 + 1.3 * z).toArray();
        double level = intercept ? coefficient(equation + "~(Intercept)") : 0;
        double[] y = new double[ROWS];
        Arrays.setAll(y, row -> level + coefficient(equation + "~x") * x[row] + sigma * errors[row]);
        return new Latent(y, Regressors.intercept().with("x", Column.of(x)));
    }

    @SuppressWarnings("ArrayRecordComponent")
    record Latent(double[] y, Regressors x) {
        Latent plus(double coefficient, double[] column, Regressors regressors) {
            double[] sum = new double[ROWS];
            Arrays.setAll(sum, row -> y[row] + coefficient * column[row]);
            return new Latent(sum, regressors);
        }

        /** The number of cut points below each value. */
        double[] levels(double... cuts) {
            return Arrays.stream(y)
                    .map(value -> (double)
                            Arrays.stream(cuts).filter(cut -> cut < value).count())
                    .toArray();
        }
    }
}
