package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/** The result of an E-step at θ₀: the expected complete-data log-likelihood Q(θ | θ₀). */
public interface Expectation {

    /** The observed-data log-likelihood at θ₀, or NaN if this E-step does not give it. */
    double logLikelihood();

    /** Maximises Q from a point along the directions of one conditional step, into a new array. */
    double[] maximize(int step, double[] theta);

    /**
     * The last step in a model whose pinned variances are free, scaled back (Liu, Rubin and Wu 1998). It gains more than the
     * plain step, where the model {@link CompleteData#expands}.
     */
    default double[] maximizeExpanded(double[] theta) {
        throw new UnsupportedOperationException("this model has no parameter expansion");
    }

    /** Q as a function of θ, with its exact Hessian, for an M-step under constraints; null for a model that takes none. */
    default @Nullable Likelihood objective() {
        return null;
    }

    /** The gradient of Q at θ₀, which is the observed-data score (Ruud 1991, section 4). */
    double[] score();

    /** Minus the Hessian of Q at θ₀, without terms that vanish at a fixed point: the complete-data information. */
    Matrix information();
}
