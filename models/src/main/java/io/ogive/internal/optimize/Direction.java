package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * An ascent step J⁻¹s, for an information matrix J and a score s.
 *
 * @param criterion s'J⁻¹s (Ruud 1991, equation 4.9): about the squared distance to the maximum, in standard errors
 * @param ridged whether J was not positive definite, and had its diagonal raised
 */
@SuppressWarnings("ArrayRecordComponent")
public record Direction(double[] step, double criterion, boolean ridged) {
    private static final double LEAST_RIDGE = 1e-10;
    private static final double MOST_RIDGE = 1e30;

    public static Direction of(Matrix information, double[] score) {
        Cholesky factor = Cholesky.of(information);
        boolean ridged = factor == null;
        if (ridged) {
            factor = withRidge(information);
        }
        double[] step = factor == null ? score : factor.solve(score);
        return new Direction(step, Vectors.dot(step, score), ridged);
    }

    /** Factors J + λ diag|J| (Marquardt 1963), with twice the least λ that works so that it is not nearly singular. */
    private static @Nullable Cholesky withRidge(Matrix information) {
        double[] diagonal = information.diagonal();
        double floor = Math.max(1e-8 * Vectors.maxAbs(diagonal), Double.MIN_NORMAL);
        Matrix ridge = new Matrix(diagonal.length, diagonal.length);
        for (int i = 0; i < diagonal.length; i++) {
            ridge.set(i, i, Math.max(Math.abs(diagonal[i]), floor));
        }
        for (double size = LEAST_RIDGE; size < MOST_RIDGE; size *= 4) {
            if (Cholesky.of(information.plus(size, ridge)) != null) {
                return Cholesky.of(information.plus(2 * size, ridge));
            }
        }
        return null;
    }
}
