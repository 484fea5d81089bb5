package io.ogive.internal.optimize;

import org.jspecify.annotations.Nullable;

/**
 * Where a search ended, and why.
 *
 * @param observed the evaluation there with the observed information, if Newton's method itself ended the search
 */
@SuppressWarnings("ArrayRecordComponent")
public record Stop(
        Reason reason,
        double[] theta,
        double logLikelihood,
        @Nullable Evaluation observed) {

    public Stop(Reason reason, double[] theta, double logLikelihood) {
        this(reason, theta, logLikelihood, null);
    }

    /** Why a search ended. */
    public enum Reason {
        /** The method met its stopping rule. */
        CONVERGED,
        /** The likelihood rises ever more slowly toward a limit at infinity. */
        DIVERGING,
        /** A parameter reached the edge of its space. */
        EDGE,
        ITERATION_LIMIT,
        /** No step raises the likelihood, or it can no longer be computed. */
        STALLED,
        /** The method has done its part, and another takes over. */
        HANDED_OVER
    }
}
