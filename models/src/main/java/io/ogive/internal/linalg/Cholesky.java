package io.ogive.internal.linalg;

import io.ogive.blas.Blas;
import org.jspecify.annotations.Nullable;

/** The factor R of a positive definite matrix A = R'R. */
public final class Cholesky {
    /** Below this order a native call and its copies cost more than the factorisation. */
    private static final int NATIVE_FROM = 32;

    private final Matrix factor;
    private final Blas blas;

    private Cholesky(Matrix factor, Blas blas) {
        this.factor = factor;
        this.blas = blas;
    }

    /** The library that suits a factorisation of some order. */
    public static Blas blasFor(int order) {
        return order >= NATIVE_FROM ? Blas.preferred() : Blas.plain();
    }

    /** Null if the matrix is not finite and positive definite. */
    public static @Nullable Cholesky of(Matrix symmetric) {
        Blas blas = blasFor(symmetric.rows);
        Matrix factor = symmetric.copy();
        return symmetric.isFinite() && blas.cholesky(factor.rows, factor.values) ? new Cholesky(factor, blas) : null;
    }

    /** For a matrix that is positive definite by construction. */
    public static Cholesky require(Matrix symmetric) {
        Cholesky cholesky = of(symmetric);
        if (cholesky == null) {
            throw new SingularMatrixException();
        }
        return cholesky;
    }

    public double[] solve(double[] b) {
        double[] x = b.clone();
        blas.choleskySolve(factor.rows, factor.values, 1, x);
        return x;
    }

    public Matrix solve(Matrix b) {
        Matrix x = b.copy();
        blas.choleskySolve(factor.rows, factor.values, x.columns, x.values);
        return x;
    }

    public Matrix inverse() {
        int order = factor.rows;
        if (order >= NATIVE_FROM) {
            return solve(Matrix.identity(order)).symmetrized();
        }
        // WW' for the triangular W = R⁻¹ takes a third of the work of solving for the identity.
        double[] r = factor.values;
        double[] w = new double[order * order];
        Matrix inverse = new Matrix(order, order);
        for (int j = 0; j < order; j++) {
            double reciprocal = 1 / r[j + j * order];
            for (int k = 0; k < j; k++) {
                addMultiple(-r[k + j * order] * reciprocal, w, k * order, w, j * order, k + 1);
            }
            w[j + j * order] = reciprocal;
            for (int k = 0; k <= j; k++) {
                addMultiple(w[k + j * order], w, j * order, inverse.values, k * order, k + 1);
            }
        }
        return inverse.mirrorUpper();
    }

    private static void addMultiple(double multiple, double[] x, int xFirst, double[] sum, int first, int count) {
        for (int i = 0; i < count; i++) {
            sum[first + i] += multiple * x[xFirst + i];
        }
    }

    /** R⁻¹z, which has covariance A⁻¹ when z is standard normal. */
    public double[] solveFactor(double[] z) {
        double[] x = z.clone();
        for (int j = x.length - 1; j >= 0; j--) {
            x[j] /= factor.get(j, j);
            for (int i = 0; i < j; i++) {
                x[i] -= factor.get(i, j) * x[j];
            }
        }
        return x;
    }

    /** R', which is lower triangular. */
    Matrix lower() {
        Matrix lower = new Matrix(factor.rows, factor.rows);
        for (int j = 0; j < factor.rows; j++) {
            for (int i = 0; i <= j; i++) {
                lower.set(j, i, factor.get(i, j));
            }
        }
        return lower;
    }

    /** The element (i, j) of R. */
    public double get(int i, int j) {
        return i <= j ? factor.get(i, j) : 0;
    }

    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < factor.rows; i++) {
            sum += 2 * StrictMath.log(factor.get(i, i));
        }
        return sum;
    }
}
