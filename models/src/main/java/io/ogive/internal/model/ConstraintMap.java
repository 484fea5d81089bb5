package io.ogive.internal.model;

import io.ogive.internal.linalg.Matrix;

/**
 * A linear restriction: the full θ is Tθ. The columns of T are orthonormal, so T' both takes a full point back and turns a
 * full score into a restricted one. The parameters after the coefficients pass through unchanged.
 */
public final class ConstraintMap {
    /** The number of coefficients that are left. */
    public final int coefficients;

    /** The number of parameters that are left. */
    public final int size;

    /** The columns of T for the coefficients. */
    final Matrix span;

    private final Matrix map;
    private final Matrix transposed;

    ConstraintMap(Matrix span, int fullCoefficients) {
        this.span = span;
        coefficients = span.columns;
        size = coefficients + span.rows - fullCoefficients;
        map = new Matrix(span.rows, size);
        for (int p = 0; p < size; p++) {
            if (p < coefficients) {
                map.setColumn(p, span.column(p));
            } else {
                map.set(p - coefficients + fullCoefficients, p, 1);
            }
        }
        transposed = map.transpose();
    }

    /** T. */
    public Matrix matrix() {
        return map.copy();
    }

    public double[] full(double[] theta) {
        return map.times(theta);
    }

    /** T'x, for a point that obeys the restriction or for a score. */
    public double[] restricted(double[] full) {
        return transposed.times(full);
    }

    /** T'JT, for an information matrix or a score's covariance. */
    public Matrix restricted(Matrix full) {
        return transposed.sandwich(full);
    }

    /** The place among the restricted parameters of one that passes through. */
    int position(int full) {
        return full - map.rows + size;
    }
}
