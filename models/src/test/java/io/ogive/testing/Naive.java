package io.ogive.testing;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** Textbook log-likelihoods that share no code with Ogive. Parameters are the intercept, the slopes and then any σ. */
public final class Naive {
    public static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    private Naive() {}

    public static double predictor(double[] beta, double[] x) {
        double sum = beta[0];
        for (int c = 0; c < x.length; c++) {
            sum += beta[c + 1] * x[c];
        }
        return sum;
    }

    public static ToDoubleFunction<double[]> probit(Data data) {
        return beta -> Arrays.stream(data.byRow(i -> logCdf((data.y()[i] > 0 ? 1 : -1) * predictor(beta, data.x()[i]))))
                .sum();
    }

    public static ToDoubleFunction<double[]> tobit(Data data) {
        return tobit(data, 0, Double.POSITIVE_INFINITY);
    }

    public static ToDoubleFunction<double[]> tobit(Data data, double lower, double upper) {
        return theta -> Arrays.stream(data.byRow(i -> {
                    double y = data.y()[i];
                    double mean = predictor(theta, data.x()[i]);
                    double sigma = theta[theta.length - 1];
                    if (y <= lower) {
                        return logCdf((lower - mean) / sigma);
                    }
                    return y >= upper
                            ? logCdf((mean - upper) / sigma)
                            : NORMAL.logDensity((y - mean) / sigma) - Math.log(sigma);
                }))
                .sum();
    }

    private static double logCdf(double z) {
        return Math.log(NORMAL.cumulativeProbability(z));
    }
}
