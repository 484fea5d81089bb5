package io.ogive.internal.plan;

import io.ogive.Fit;
import io.ogive.Status;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The boundary at which random effects have a singular covariance, as with a variance of zero. Unlike others it is attained, so the
 * log-likelihood there is a maximum that a likelihood ratio can use.
 */
public final class SingularEffects {
    private SingularEffects() {}

    /** A search converges to it, as it does to no other boundary, and leaves the effects' parameters without errors. */
    public static boolean isOnlyFaultOf(Fit fit) {
        List<ParameterId> ids = ParameterNames.read(fit);
        double[] errors = fit.standardErrors();
        return fit.status() == Status.BOUNDARY
                && fit.converged()
                && IntStream.range(0, errors.length)
                        .anyMatch(p -> Double.isNaN(errors[p])
                                && (ids.get(p) instanceof ParameterId.GroupSd
                                        || ids.get(p) instanceof ParameterId.GroupCorrelation));
    }
}
