package io.ogive.internal.plan;

import io.ogive.Fit;
import io.ogive.Status;

/**
 * The boundary at which random effects have a singular covariance, as with a variance of zero. Unlike others it is attained, so the
 * log-likelihood there is a maximum that a likelihood ratio can use.
 */
public final class SingularEffects {
    /** Ends a fit's problem there, which is all that a saved fit says of its boundary. */
    public static final String ADVICE = ", so the data support fewer random effects";

    private SingularEffects() {}

    public static boolean isOnlyFaultOf(Fit fit) {
        return fit.status() == Status.BOUNDARY && fit.problem().orElse("").contains(ADVICE);
    }
}
