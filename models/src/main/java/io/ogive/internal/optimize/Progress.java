package io.ogive.internal.optimize;

import org.jspecify.annotations.Nullable;

/**
 * Reads the sequence of a search's convergence criteria.
 *
 * <p>A small criterion alone does not show a maximum: under separation it also goes to zero, while the coefficients go
 * to infinity. The rate tells them apart. Near a maximum Newton's method squares the criterion at each step; on the way
 * to a limit at infinity it divides it by about e.
 */
final class Progress {
    /** Within 1e-7 standard errors of the maximum. */
    private static final double TOLERANCE = 1e-14;

    /** So small that only rounding is left. */
    private static final double NEGLIGIBLE = 1e-24;

    /** Where rounding stops all progress, this is close enough: within 0.0003 standard errors. */
    static final double ACCEPTABLE = 1e-7;

    private static final int PATIENCE = 6;

    /** A criterion that falls linearly to this shows divergence. Much lower, the Hessian is all rounding error. */
    private static final double DIVERGED_BELOW = 1e-10;

    private static final int STEADY_STEPS = 5;

    private final boolean newton;
    private final double unit;
    private double previous = Double.NaN;
    private double best = Double.POSITIVE_INFINITY;
    private int steady;
    private int idle;

    /** Only Newton's own steps have the rate that shows divergence. */
    Progress(boolean newton, double unit) {
        this.newton = newton;
        this.unit = unit;
    }

    /** Why the search should end at a point with this criterion; null if it should go on. */
    Stop.@Nullable Reason judge(double rawCriterion) {
        double criterion = rawCriterion / unit;
        double ratio = criterion / previous;
        previous = criterion;
        steady = ratio > 0.05 && ratio < 0.95 ? steady + 1 : 0;
        idle = criterion < best || criterion > ACCEPTABLE ? 0 : idle + 1;
        best = Math.min(best, criterion);
        if (newton && steady >= STEADY_STEPS && criterion < DIVERGED_BELOW) {
            return Stop.Reason.DIVERGING;
        }
        boolean superlinear = !newton || ratio <= 0.05 || criterion < NEGLIGIBLE;
        return (criterion < TOLERANCE && superlinear) || idle >= PATIENCE ? Stop.Reason.CONVERGED : null;
    }

    /** Why the search ends when no step can be found. */
    Stop.Reason stuck() {
        if (newton && steady >= STEADY_STEPS && previous < ACCEPTABLE) {
            return Stop.Reason.DIVERGING;
        }
        return previous < ACCEPTABLE ? Stop.Reason.CONVERGED : Stop.Reason.STALLED;
    }

    /** Why any search ends at a point, apart from its criterion; null if it may go on. */
    static Stop.@Nullable Reason barred(Path path, double[] theta) {
        if (path.hasLeftTheInterior(theta)) {
            return Stop.Reason.EDGE;
        }
        return path.isExhausted() ? Stop.Reason.ITERATION_LIMIT : null;
    }
}
