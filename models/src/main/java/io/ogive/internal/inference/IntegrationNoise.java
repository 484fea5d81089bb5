package io.ogive.internal.inference;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Expectation;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * The error of a simulated likelihood at one point, from repeats with other random shifts.
 *
 * @param logLikelihood the standard deviation of the log-likelihood
 * @param score the covariance of the score
 */
public record IntegrationNoise(double logLikelihood, Matrix score) {
    /** Gives the error to about a fifth of itself. */
    private static final int REPEATS = 12;

    public static IntegrationNoise over(IntFunction<Expectation> repeats) {
        return ofLikelihoods(repeat -> {
            Expectation at = repeats.apply(repeat);
            return new Evaluation(at.logLikelihood(), at.score(), at::information);
        });
    }

    public static IntegrationNoise ofLikelihoods(IntFunction<Evaluation> repeats) {
        double[][] values = new double[REPEATS][];
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            Evaluation at = repeats.apply(repeat);
            double[] score = at.score;
            values[repeat] = Arrays.copyOf(score, score.length + 1);
            values[repeat][score.length] = at.logLikelihood;
        }
        int last = values[0].length - 1;
        double[] mean = new double[last + 1];
        for (double[] value : values) {
            mean = Vectors.plus(mean, 1.0 / REPEATS, value);
        }
        Matrix covariance = new Matrix(last + 1, last + 1);
        for (double[] value : values) {
            covariance.addOuterProduct(1.0 / (REPEATS - 1), Vectors.minus(value, mean));
        }
        int[] scores = Vectors.range(0, last);
        return new IntegrationNoise(Math.sqrt(covariance.get(last, last)), covariance.select(scores, scores));
    }
}
