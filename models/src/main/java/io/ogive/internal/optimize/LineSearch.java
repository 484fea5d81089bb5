package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Backtracks along an ascent step until it raises the log-likelihood. */
public final class LineSearch {
    /** Armijo's constant: the least fraction of the gain that the slope predicts. */
    private static final double SUFFICIENT = 1e-4;

    /** Internal parameters are of order one. A much longer step may gain, and yet end where the likelihood is flat. */
    private static final double LONGEST = 2;

    private static final int TRIAL_LIMIT = 40;
    private static final double NOISE = 1e-13;

    /** An accepted point. */
    @SuppressWarnings("ArrayRecordComponent")
    record Iterate(double[] theta, Evaluation evaluation) {}

    private LineSearch() {}

    /** A change in the log-likelihood that rounding alone can explain. */
    static double noise(double logLikelihood, double rounding) {
        return NOISE * (Math.abs(logLikelihood) + rounding);
    }

    /** The {@link Likelihood#rounding} that amounts to some error of the log-likelihood. */
    public static double roundingOf(double error) {
        return error / NOISE;
    }

    /** Null if no fraction of the step raises it. */
    static @Nullable Iterate along(
            Likelihood likelihood, Curvature curvature, Chart chart, double[] theta, Evaluation from, double[] step) {
        double slope = Vectors.dot(from.score, step);
        double noise = noise(from.logLikelihood, likelihood.rounding(theta));
        double length = Math.min(1, (LONGEST + Vectors.maxAbs(theta)) / Vectors.maxAbs(step));
        for (int trial = 0; trial < TRIAL_LIMIT; trial++) {
            double[] point = chart.move(theta, Vectors.times(length, step));
            Evaluation at = Vectors.isFinite(point) ? likelihood.evaluate(point, curvature) : Evaluation.INFEASIBLE;
            double shrink = 0.25;
            if (at.isFinite()) {
                double gain = at.logLikelihood - from.logLikelihood;
                if (Math.abs(gain) <= noise) {
                    // The gain is within rounding, so estimate it from the slopes by the trapezoid rule (Hager and
                    // Zhang 2005).
                    gain = 0.5 * length * (slope + Vectors.dot(at.score, step));
                }
                if (gain >= SUFFICIENT * length * slope) {
                    return new Iterate(point, at);
                }
                shrink = Math.max(0.1, Math.min(0.5, 0.5 * length * slope / (length * slope - gain)));
            }
            length *= shrink;
        }
        return null;
    }
}
