package io.ogive.blas;

import java.lang.foreign.MemorySegment;

/**
 * The dense linear algebra that Ogive needs. Matrices are stored by column, and a stride counts the doubles from the
 * start of one column to the start of the next. Segments are native.
 */
public interface Blas {

    /** OpenBLAS where it loads, else plain Java after one logged line that says why. */
    static Blas preferred() {
        return BlasProvider.PREFERRED;
    }

    /** Plain Java, which starts at once and so wins on small problems. */
    static Blas plain() {
        return PlainBlas.INSTANCE;
    }

    /** The library and its version, for reports. */
    String name();

    /** Sets the dense {@code aColumns × bColumns} matrix {@code c} to A'B, where A and B share a stride. */
    void crossProduct(
            int rows, int stride, MemorySegment a, int aColumns, MemorySegment b, int bColumns, MemorySegment c);

    /** Sets {@code c} to AB, where B is dense and {@code aColumns × bColumns}, and C has the stride of A. */
    void product(int rows, int stride, MemorySegment a, int aColumns, MemorySegment b, int bColumns, MemorySegment c);

    /**
     * Overwrites the upper triangle of a symmetric matrix with the R of A = R'R.
     *
     * @return false if the matrix is not positive definite, and then its contents are undefined
     */
    boolean cholesky(int order, double[] a);

    /** Overwrites the dense {@code order × columns} matrix {@code b} with (R'R)⁻¹B. */
    void choleskySolve(int order, double[] r, int columns, double[] b);

    /** AB, for a dense A of {@code rows × inner} and B of {@code inner × columns}. Plain Java skips the zeros of B. */
    double[] multiply(int rows, int inner, int columns, double[] a, double[] b);

    /** A⁻¹B by elimination with row pivots, for a B of {@code order × columns}; not finite if A is singular. */
    double[] solve(int order, double[] a, int columns, double[] b);

    /** Overwrites a symmetric matrix with its unit eigenvectors, and returns their eigenvalues, in no order. */
    double[] eigen(int order, double[] a);
}
