package io.ogive.bench.papers;

import io.ogive.Equation;
import io.ogive.Fit;
import io.ogive.Tobit;
import io.ogive.TruncatedRegression;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Fair's (1978) survey, and the textbook variances of its Tobit model, which owe nothing to Ogive's own. Parameters are in
 * the order of Ruud's (1991) tables: the intercept, eight slopes and σ.
 */
final class Affairs {
    static final List<String> PARAMETERS = List.of(
            "constant",
            "male",
            "age",
            "years married",
            "children",
            "religiousness",
            "education",
            "occupation",
            "rating",
            "σ");

    private static final int SIGMA = PARAMETERS.size() - 1;
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    /** The response, and then the regressors. */
    private static final double[][] ROWS = read();

    private Affairs() {}

    static Equation censored() {
        return Tobit.of(response(ROWS), regressors(ROWS)).lower(0);
    }

    /** The 150 rows with a positive response. */
    static Equation truncated() {
        double[][] kept = Arrays.stream(ROWS).filter(row -> row[0] > 0).toArray(double[][]::new);
        return TruncatedRegression.of(response(kept), regressors(kept)).lower(0);
    }

    /** Ruud's equation 6.6 for one draw a row: the diagonal of VJV - V, where J is diag(X'X, 2n)/σ². */
    static double independentNoiseVariance(Fit maximum, int parameter) {
        double[] v = maximum.covariance()[parameter];
        double sum = 2 * ROWS.length * v[SIGMA] * v[SIGMA];
        for (double[] row : ROWS) {
            sum += Math.pow(predictor(v, row), 2);
        }
        return sum / Math.pow(maximum.coefficients()[SIGMA], 2) - v[parameter];
    }

    /** What a fit's variance of a parameter holds beyond the inverse of the observed information at the maximum. */
    static double claimedNoiseVariance(Fit fit, int parameter) {
        double[] estimate = fit.coefficients();
        double[][] information = observedInformation(Maximum.ESTIMATES);
        // Eliminating every other parameter leaves the reciprocal of this one's variance.
        for (int other = 0; other <= SIGMA; other++) {
            for (int i = 0; i <= SIGMA; i++) {
                if (other != parameter && i != other) {
                    double factor = information[i][other] / information[other][other];
                    for (int j = 0; j <= SIGMA; j++) {
                        information[i][j] -= factor * information[other][j];
                    }
                }
            }
        }
        double slope = parameter == SIGMA ? estimate[SIGMA] : 1;
        return fit.covariance()[parameter][parameter] - slope * slope / information[parameter][parameter];
    }

    private static final class Maximum {
        static final double[] ESTIMATES = censored().fit().coefficients();

        private Maximum() {}
    }

    /** In β and log σ. */
    private static double[][] observedInformation(double[] estimate) {
        double sigma = estimate[SIGMA];
        double[][] information = new double[SIGMA + 1][SIGMA + 1];
        for (double[] row : ROWS) {
            double z = (row[0] - predictor(estimate, row)) / sigma;
            // The first two derivatives in z of minus the log density, or of minus log Φ.
            double slope = row[0] > 0 ? z : -NORMAL.density(z) / NORMAL.cumulativeProbability(z);
            double bend = row[0] > 0 ? 1 : slope * (slope - z);
            double[] x = row.clone();
            x[0] = 1;
            for (int i = 0; i < SIGMA; i++) {
                for (int j = 0; j < SIGMA; j++) {
                    information[i][j] += bend * x[i] * x[j] / (sigma * sigma);
                }
                information[i][SIGMA] += (bend * z + slope) * x[i] / sigma;
                information[SIGMA][i] = information[i][SIGMA];
            }
            information[SIGMA][SIGMA] += (bend * z + slope) * z;
        }
        return information;
    }

    private static double predictor(double[] beta, double[] row) {
        double sum = beta[0];
        for (int c = 1; c < SIGMA; c++) {
            sum += beta[c] * row[c];
        }
        return sum;
    }

    private static double[] response(double[][] rows) {
        return Arrays.stream(rows).mapToDouble(row -> row[0]).toArray();
    }

    private static double[][] regressors(double[][] rows) {
        return Arrays.stream(rows)
                .map(row -> Arrays.copyOfRange(row, 1, row.length))
                .toArray(double[][]::new);
    }

    private static double[][] read() {
        try (InputStream in = Objects.requireNonNull(Affairs.class.getResourceAsStream("/fair.csv"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .skip(1)
                    .map(line -> Arrays.stream(line.split(",", -1))
                            .mapToDouble(Affairs::number)
                            .toArray())
                    .toArray(double[][]::new);
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static double number(String cell) {
        return switch (cell) {
            case "male", "yes" -> 1;
            case "female", "no" -> 0;
            default -> Double.parseDouble(cell);
        };
    }
}
