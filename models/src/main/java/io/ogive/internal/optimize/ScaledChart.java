package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;

/**
 * The coordinates β/σᵖ and 1/σᵖ, where θ holds β and then τ = log σ. A straight line there is β + dβ/(1 - p dτ) and
 * τ - log(1 - p dτ)/p here.
 */
public record ScaledChart(double power) implements Chart {
    /** The share of the way to 1/σ = 0 that one step may go. */
    private static final double FURTHEST = 0.75;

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

    /** Shortening the whole step instead would stall β as well, and jam the search against 1/σ = 0. */
    @Override
    public double[] confine(double[] step, Matrix information, double[] score) {
        int last = step.length - 1;
        if (!(power * step[last] > FURTHEST)) {
            return step;
        }
        int[] slopes = Vectors.range(0, last);
        double[] rest = Vectors.select(Vectors.plus(score, -FURTHEST / power, information.column(last)), slopes);
        double[] confined = Arrays.copyOf(
                Direction.of(information.select(slopes, slopes), rest).step(), last + 1);
        confined[last] = FURTHEST / power;
        return Vectors.dot(confined, score) > 0 ? confined : step;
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
