package io.ogive.internal.linalg;

/**
 * The eigenvalues and vectors of a symmetric matrix. Scale it to a unit diagonal first: a large matrix's eigenvalues
 * are accurate only relative to the largest.
 */
public final class Eigen {
    private final double[] values;
    private final Matrix vectors;

    public Eigen(Matrix symmetric) {
        vectors = symmetric.copy();
        values = symmetric.blasFor(symmetric.rows, symmetric).eigen(symmetric.rows, vectors.values);
    }

    /** The eigenvalues, in no order. */
    public double[] values() {
        return values.clone();
    }

    /** The unit eigenvectors, a column for each of {@link #values}. */
    public Matrix vectors() {
        return vectors.copy();
    }

    /** The index of the least eigenvalue. */
    public int least() {
        int least = 0;
        for (int i = 1; i < values.length; i++) {
            least = values[i] < values[least] ? i : least;
        }
        return least;
    }
}
