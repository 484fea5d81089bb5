package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Matrix;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An E-step whose Q has no closed-form maximum, so that the whole M-step is one search.
 *
 * @param atOrigin Q at the point of the E-step, with minus its Hessian
 * @param search finds the maximum of Q from a point
 */
public record NumericalExpectation(
        double logLikelihood,
        Evaluation atOrigin,
        UnaryOperator<double[]> search,
        @Nullable Likelihood objective) implements Expectation {
    public NumericalExpectation(double logLikelihood, Evaluation atOrigin, UnaryOperator<double[]> search) {
        this(logLikelihood, atOrigin, search, null);
    }

    @Override
    public double[] maximize(int step, double[] theta) {
        return search.apply(theta);
    }

    @Override
    public double[] score() {
        return atOrigin.score;
    }

    @Override
    public Matrix information() {
        return atOrigin.information();
    }
}
