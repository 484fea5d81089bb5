package io.ogive.internal.sampling;

import io.ogive.internal.covariance.CovarianceMap;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import java.util.function.ToDoubleFunction;

/** Moves the parameters of a small covariance matrix given the cross-products of its vectors, by a slice in each in turn. */
final class ScatterDraw {
    /** A slice starts about as wide as three standard deviations of a log σ or an atanh ρ. */
    private static final double WIDTH = 2.5;

    private ScatterDraw() {}

    /** Changes the parameters in place. */
    static void move(
            double[] parameters,
            CovarianceMap map,
            ToDoubleFunction<double[]> logPrior,
            Matrix scatter,
            double count,
            RandomStream random) {
        for (int p = 0; p < parameters.length; p++) {
            int position = p;
            double[] trial = parameters.clone();
            parameters[p] += random.slice(
                    change -> {
                        trial[position] = parameters[position] + change;
                        return logPrior.applyAsDouble(trial) + logLikelihood(trial, map, scatter, count);
                    },
                    WIDTH / Math.sqrt(count));
        }
    }

    private static double logLikelihood(double[] parameters, CovarianceMap map, Matrix scatter, double count) {
        if (scatter.rows == 1) {
            return -count * parameters[0] - 0.5 * scatter.get(0, 0) * StrictMath.exp(-2 * parameters[0]);
        }
        Cholesky factor = Cholesky.of(map.covariance(parameters));
        return factor == null
                ? Double.NEGATIVE_INFINITY
                : -0.5 * (count * factor.logDeterminant() + factor.inverse().traceOfProduct(scatter));
    }
}
