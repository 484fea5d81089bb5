package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;

/**
 * A reparameterisation φ(θ) for Newton's method, expressed in θ. A step is the same to first order in any coordinates,
 * but in φ it follows a curve in θ, and the Hessian gains the term Σₖ sₖ ∂²θₖ/∂φ∂φ' for the score s.
 */
public interface Chart {
    Chart FLAT = new Chart() {};

    /** Minus the Hessian in these coordinates, pulled back to θ. */
    default Matrix information(Evaluation at) {
        return at.information();
    }

    /** The best step, for a quadratic model, that stays well inside these coordinates' domain. */
    default double[] confine(double[] step, Matrix information, double[] score) {
        return step;
    }

    /** The end of a straight line in these coordinates whose tangent in θ is the step. It may be NaN. */
    default double[] move(double[] theta, double[] step) {
        return Vectors.plus(theta, 1, step);
    }
}
