package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Matrix;

/** As many equations ΣΨ = 0 as parameters, with a term Ψ of mean zero for each unit. */
public interface EstimatingEquations {
    /** The log-likelihood, with ΣΨ as the score and an outer product of Ψ as the information. */
    Evaluation sums(double[] theta, Curvature outer);

    /** ΣΨs' for the likelihood's scores s, which estimates minus the equations' derivative (Bonhomme 2006). */
    Matrix withScores(double[] theta);

    /** One step of an iteration whose fixed points are the roots. */
    double[] step(double[] theta);

    /** Whether they are the likelihood's own scores, so that a root must also be a maximum. */
    boolean areScores();

    /** The likelihood of the same model. */
    Likelihood likelihood();
}
