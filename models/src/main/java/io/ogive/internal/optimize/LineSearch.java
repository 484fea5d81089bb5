package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Shortens an uphill step until it raises the log-likelihood. */
final class LineSearch {
    /** Armijo's share of the promised gain. */
    private static final double SUFFICIENT = 1e-4;

    /** Internal parameters are of order one. A much longer step may gain, and yet land where all is flat. */
    private static final double LONGEST = 2;

    private static final int TRIAL_LIMIT = 40;

    /** An accepted point. */
    @SuppressWarnings("ArrayRecordComponent")
    record Landing(double[] theta, Evaluation evaluation) {}

    private LineSearch() {}

    /** A change in the log-likelihood that rounding alone can explain. */
    static double noise(double logLikelihood, double rounding) {
        return 1e-13 * (Math.abs(logLikelihood) + rounding);
    }

    /** Null if no share of the step does. */
    static @Nullable Landing along(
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
                    // The values cannot tell, but the slopes can: the trapezoid rule (Hager and Zhang 2005).
                    gain = 0.5 * length * (slope + Vectors.dot(at.score, step));
                }
                if (gain >= SUFFICIENT * length * slope) {
                    return new Landing(point, at);
                }
                shrink = Math.max(0.1, Math.min(0.5, 0.5 * length * slope / (length * slope - gain)));
            }
            length *= shrink;
        }
        return null;
    }
}
