package io.ogive.testing;

import static io.ogive.testing.Naive.NORMAL;

import io.ogive.Column;
import io.ogive.ExponentialDuration;
import io.ogive.Linear;
import io.ogive.Model;
import io.ogive.OrderedProbit;
import io.ogive.Probit;
import io.ogive.Regressors;
import io.ogive.Tobit;
import java.util.Random;

/** A model for each class of a mixture, with its textbook density. Parameters are in the order that a fit reports. */
public enum Family {
    LINEAR,
    TOBIT,
    PROBIT,
    ORDERED,
    EXPONENTIAL,
    /** A Tobit {@code t} on x, and then a linear {@code y} on z. */
    SYSTEM;

    private static final double FOLLOW_UP = 4;

    /** One row: two regressors, a response, and a second response or an event flag. */
    public record Row(int unit, double x, double z, double y, double second) {}

    /** Two classes that the data tell apart. */
    public double[][] classes() {
        return switch (this) {
            case LINEAR, TOBIT -> new double[][] {{2, 1, 0.7}, {0.5, -1, 1}};
            case PROBIT -> new double[][] {{1.5, 1.5}, {-1.5, -1}};
            case ORDERED -> new double[][] {{1.5, -2, -0.5}, {-1, 0, 1.5}};
            case EXPONENTIAL -> new double[][] {{1, 1}, {-1, -0.5}};
            case SYSTEM -> new double[][] {{1, 1, 2, 1, 1, 0.8, 0.6}, {0.5, -1, -1, -0.5, 0.8, 1, -0.4}};
        };
    }

    Row draw(Random random, int unit, double[] theta) {
        double x = 1.5 * random.nextGaussian();
        double z = random.nextGaussian();
        double e = random.nextGaussian();
        double mean = theta[0] + theta[1] * x;
        return switch (this) {
            case LINEAR -> new Row(unit, x, z, mean + theta[2] * e, 0);
            case TOBIT -> new Row(unit, x, z, Math.max(0, mean + theta[2] * e), 0);
            case PROBIT -> new Row(unit, x, z, mean + e > 0 ? 1 : 0, 0);
            case ORDERED -> {
                double latent = theta[0] * x + e;
                yield new Row(unit, x, z, latent < theta[1] ? 0 : latent < theta[2] ? 1 : 2, 0);
            }
            case EXPONENTIAL -> {
                double time = -Math.log(random.nextDouble()) / Math.exp(mean);
                yield new Row(unit, x, z, Math.min(time, FOLLOW_UP), time < FOLLOW_UP ? 1 : 0);
            }
            case SYSTEM -> {
                double other = theta[6] * e + Math.sqrt(1 - theta[6] * theta[6]) * random.nextGaussian();
                yield new Row(unit, x, z, Math.max(0, mean + theta[4] * e), theta[2] + theta[3] * z + theta[5] * other);
            }
        };
    }

    Model model(Typed data) {
        Column y = data.column(Row::y);
        Regressors x = Regressors.intercept().with("x", data.column(Row::x));
        return switch (this) {
            case LINEAR -> Model.of(Linear.of(y, x));
            case TOBIT -> Model.of(Tobit.of(y, x).lower(0));
            case PROBIT -> Model.of(Probit.of(y, x));
            case ORDERED -> Model.of(OrderedProbit.of(y, x));
            case EXPONENTIAL -> Model.of(ExponentialDuration.of(y, data.column(Row::second), x));
            case SYSTEM ->
                Model.of(
                        Tobit.of(y, x).lower(0).named("t"),
                        Linear.of(
                                data.column(Row::second), Regressors.intercept().with("z", data.column(Row::z))));
        };
    }

    public double logDensity(Row row, double[] theta) {
        double mean = theta[0] + theta[1] * row.x;
        return switch (this) {
            case LINEAR -> normal(row.y, mean, theta[2]);
            case TOBIT -> censored(row.y, mean, theta[2]);
            case PROBIT -> Math.log(NORMAL.cumulativeProbability(row.y > 0 ? mean : -mean));
            case ORDERED ->
                Math.log(NORMAL.probability(
                        row.y == 0 ? Double.NEGATIVE_INFINITY : theta[(int) row.y] - theta[0] * row.x,
                        row.y == 2 ? Double.POSITIVE_INFINITY : theta[(int) row.y + 1] - theta[0] * row.x));
            case EXPONENTIAL -> row.second * mean - row.y * Math.exp(mean);
            case SYSTEM -> {
                double residual = row.second - theta[2] - theta[3] * row.z;
                yield normal(residual, 0, theta[5])
                        + censored(
                                row.y,
                                mean + theta[6] * theta[4] * residual / theta[5],
                                theta[4] * Math.sqrt(1 - theta[6] * theta[6]));
            }
        };
    }

    public static double normal(double y, double mean, double sigma) {
        return NORMAL.logDensity((y - mean) / sigma) - Math.log(sigma);
    }

    public static double censored(double y, double mean, double sigma) {
        return y > 0 ? normal(y, mean, sigma) : Math.log(NORMAL.cumulativeProbability(-mean / sigma));
    }
}
