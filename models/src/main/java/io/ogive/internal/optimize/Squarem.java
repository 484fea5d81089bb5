package io.ogive.internal.optimize;

import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.FixedPoint.State;
import org.jspecify.annotations.Nullable;

/**
 * Squared extrapolation (Varadhan and Roland 2008, scheme 3). With r the first of two EM steps and v the second less
 * the first, it extrapolates to θ + 2αr + α²v with α = |r|/|v|, and stabilises that point with one more EM step. A
 * point that is worse than the two plain steps is dropped, so the likelihood never falls.
 */
public final class Squarem implements FixedPoint.Step {
    /** The bound on α grows by this factor when α reaches it, and shrinks by it when an extrapolation fails. */
    private static final double GROWTH = 4;

    private final FixedPoint em;
    private double longest = 1;

    public Squarem(FixedPoint em) {
        this.em = em;
    }

    @Override
    public State from(State state, double[] plain, Path path) {
        State first = em.advance(state, plain);
        State second = em.advance(first, em.maximize(first));
        double[] r = Vectors.minus(first.theta(), state.theta());
        double[] v = Vectors.minus(Vectors.minus(second.theta(), first.theta()), r);
        double alpha = Math.min(longest, Math.sqrt(Vectors.dot(r, r) / Vectors.dot(v, v)));
        State extrapolated = null;
        if (alpha > 1) {
            extrapolated =
                    stabilized(Vectors.plus(Vectors.plus(state.theta(), 2 * alpha, r), alpha * alpha, v), second);
        }
        if (alpha > 1 && extrapolated == null) {
            longest = Math.max(1, alpha / GROWTH);
        } else if (alpha == longest) {
            longest *= GROWTH;
        }
        path.step(extrapolated == null ? "em" : "squarem");
        return extrapolated == null ? second : extrapolated;
    }

    /** Null if the extrapolation fails. With no likelihood, success means that the next EM step is shorter. */
    private @Nullable State stabilized(double[] extrapolated, State rival) {
        try {
            double[] next = em.model.isFeasible(extrapolated) ? em.maximize(em.at(extrapolated)) : extrapolated;
            if (!em.model.isFeasible(next)) {
                return null;
            }
            State landed = em.at(next);
            boolean better = Double.isNaN(rival.expectation().logLikelihood())
                    ? landed.gain(em.maximize(landed)) <= rival.gain(em.maximize(rival))
                    : !em.isLower(landed, rival);
            return better ? landed : null;
        } catch (SingularMatrixException singular) {
            return null;
        }
    }
}
