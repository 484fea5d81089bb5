package io.ogive.internal.algorithm;

import io.ogive.internal.linalg.Matrix;

/**
 * The coordinates β/σᵖ and 1/σᵖ, where θ holds β and then τ = log σ. A straight line there is β + dβ/(1 - p dτ) and
 * τ - log(1 - p dτ)/p here.
 */
public record ScaledChart(double power) implements Chart {
    /** A censored regression's log-likelihood is concave in these (Olsen 1978). */
    public static final Chart OLSEN = new ScaledChart(1);

    /** A truncated regression's is concave in these, the natural parameters of its exponential family. */
    public static final Chart NATURAL = new ScaledChart(2);

    @Override
    public Matrix information(Evaluation at) {
        Matrix information = at.information().copy();
        int last = at.score.length - 1;
        for (int i = 0; i <= last; i++) {
            information.setSymmetric(i, last, information.get(i, last) - power * at.score[i]);
        }
        return information;
    }

    @Override
    public double[] move(double[] theta, double[] step) {
        int last = theta.length - 1;
        double[] moved = new double[theta.length];
        for (int i = 0; i < last; i++) {
            moved[i] = theta[i] + step[i] / (1 - power * step[last]);
        }
        moved[last] = theta[last] - StrictMath.log1p(-power * step[last]) / power;
        return moved;
    }
}
