package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Matrix;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** A likelihood with some parameters held where they are: their score is zero, so Newton's method leaves them alone. */
public record HeldLikelihood(Likelihood inner, IntPredicate isHeld) implements Likelihood.Derived {
    @Override
    public Evaluation evaluate(double[] theta, Curvature curvature) {
        Evaluation at = inner.evaluate(theta, curvature);
        double[] score = at.score.clone();
        Arrays.setAll(score, p -> isHeld.test(p) ? 0 : score[p]);
        return new Evaluation(at.logLikelihood, score, () -> {
            Matrix information = at.information().copy();
            for (int p = 0; p < information.rows; p++) {
                for (int q = 0; isHeld.test(p) && q < information.rows; q++) {
                    information.setSymmetric(p, q, p == q ? weight() : 0);
                }
            }
            return information;
        });
    }
}
