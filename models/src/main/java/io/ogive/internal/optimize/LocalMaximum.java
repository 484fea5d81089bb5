package io.ogive.internal.optimize;

import io.ogive.Status;
import io.ogive.internal.linalg.Vectors;

/**
 * Where a search ended: at an interior maximum if the status is OK, else at a boundary or in failure.
 *
 * @param search what the model keeps of the first search that ended here
 * @param degenerate whether the likelihood is unbounded or spurious here, so that its value is no evidence
 * @param starts how many starts ended here
 */
public record LocalMaximum<S>(S search, Stop stop, Status status, boolean degenerate, int starts) {
    /** Points within this squared Mahalanobis distance, which is half a standard error, share a local maximum. */
    public static final double SAME_WITHIN = 0.25;

    private static final double SAME_LOG_LIKELIHOOD = 1e-4;

    public double[] theta() {
        return stop.theta();
    }

    /** -∞ where it is not finite. */
    public double logLikelihood() {
        return Double.isFinite(stop.logLikelihood()) ? stop.logLikelihood() : Double.NEGATIVE_INFINITY;
    }

    public boolean isInterior() {
        return status == Status.OK;
    }

    /** Whether (x - θ)'I(x - θ) is within {@link #SAME_WITHIN}, for the observed information I. */
    public boolean isNear(double[] x, double unit) {
        Evaluation at = stop.observed();
        double[] offset = Vectors.minus(x, theta());
        return at != null && Vectors.dot(offset, at.information().times(offset)) < SAME_WITHIN * unit;
    }

    /** The test of sameness where labels can switch, so that one maximum has many θ. */
    public boolean hasLogLikelihood(double value, double unit) {
        return Math.abs(logLikelihood() - value) < SAME_LOG_LIKELIHOOD * unit;
    }
}
