package io.ogive.internal.algorithm;

import io.ogive.internal.linalg.Matrix;

/**
 * The coordinates β/σ and 1/σ, in which a censored regression's log-likelihood is concave (Olsen 1978). θ holds β and
 * then τ = log σ. A straight line there is β + dβ/(1 - dτ) and τ - log(1 - dτ) here.
 */
public final class OlsenChart implements Chart {

    @Override
    public Matrix information(Evaluation at) {
        Matrix information = at.information().copy();
        int last = at.score.length - 1;
        for (int i = 0; i <= last; i++) {
            information.setSymmetric(i, last, information.get(i, last) - at.score[i]);
        }
        return information;
    }

    @Override
    public double[] move(double[] theta, double[] step) {
        int last = theta.length - 1;
        double[] moved = new double[theta.length];
        for (int i = 0; i < last; i++) {
            moved[i] = theta[i] + step[i] / (1 - step[last]);
        }
        moved[last] = theta[last] - StrictMath.log1p(-step[last]);
        return moved;
    }
}
