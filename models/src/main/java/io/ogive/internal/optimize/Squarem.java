package io.ogive.internal.optimize;

import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.FixedPoint.State;
import org.jspecify.annotations.Nullable;

/**
 * Squared extrapolation (Varadhan and Roland 2008, scheme 3). With r the first of two EM steps and v the second less the
 * first, it leaps to θ + 2αr + α²v with α = |r|/|v|, and steadies the leap with one more step. A leap that does worse
 * than the two plain steps is dropped, so the likelihood never falls.
 */
public final class Squarem implements FixedPoint.Step {
    /** The longest leap allowed grows by this factor when it is used, and shrinks by it when a leap fails. */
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
        State leap = null;
        if (alpha > 1) {
            leap = steadied(Vectors.plus(Vectors.plus(state.theta(), 2 * alpha, r), alpha * alpha, v), second);
        }
        if (alpha > 1 && leap == null) {
            longest = Math.max(1, alpha / GROWTH);
        } else if (alpha == longest) {
            longest *= GROWTH;
        }
        path.step(leap == null ? "em" : "squarem");
        return leap == null ? second : leap;
    }

    /** Null if the leap fails. Where the model gives no likelihood, it must leave a shorter step to take. */
    private @Nullable State steadied(double[] leap, State rival) {
        try {
            double[] next = em.model.isFeasible(leap) ? em.maximize(em.at(leap)) : leap;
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
