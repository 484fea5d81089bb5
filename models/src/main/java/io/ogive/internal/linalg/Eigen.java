package io.ogive.internal.linalg;

/** The eigenvalues and vectors of a symmetric matrix by Jacobi's rotations, which keep small eigenvalues accurate. */
public final class Eigen {
    private static final int SWEEP_LIMIT = 50;

    private final Matrix a;
    private final Matrix vectors;

    public Eigen(Matrix symmetric) {
        a = symmetric.copy();
        vectors = Matrix.identity(a.rows);
        boolean rotated = true;
        for (int sweep = 0; sweep < SWEEP_LIMIT && rotated; sweep++) {
            rotated = false;
            for (int q = 1; q < a.rows; q++) {
                for (int p = 0; p < q; p++) {
                    if (Math.abs(a.get(p, q)) > 1e-16 * Math.sqrt(Math.abs(a.get(p, p) * a.get(q, q)))) {
                        rotate(p, q);
                        rotated = true;
                    }
                }
            }
        }
    }

    /** The eigenvalues, in no order. */
    public double[] values() {
        return a.diagonal();
    }

    /** The unit eigenvectors, a column for each of {@link #values}. */
    public Matrix vectors() {
        return vectors.copy();
    }

    /** The index of the least eigenvalue. */
    public int least() {
        int least = 0;
        for (int i = 1; i < a.rows; i++) {
            least = a.get(i, i) < a.get(least, least) ? i : least;
        }
        return least;
    }

    private void rotate(int p, int q) {
        double offDiagonal = a.get(p, q);
        double ratio = (a.get(q, q) - a.get(p, p)) / (2 * offDiagonal);
        double tangent = Math.copySign(1, ratio) / (Math.abs(ratio) + Math.hypot(ratio, 1));
        double cosine = 1 / Math.sqrt(1 + tangent * tangent);
        double first = a.get(p, p) - tangent * offDiagonal;
        double second = a.get(q, q) + tangent * offDiagonal;
        turnColumns(vectors, p, q, cosine, tangent * cosine);
        turnColumns(a, p, q, cosine, tangent * cosine);
        for (int i = 0; i < a.rows; i++) {
            a.set(p, i, a.get(i, p));
            a.set(q, i, a.get(i, q));
        }
        a.set(p, p, first);
        a.set(q, q, second);
        a.setSymmetric(p, q, 0);
    }

    private static void turnColumns(Matrix m, int p, int q, double cosine, double sine) {
        for (int i = 0; i < m.rows; i++) {
            double left = m.get(i, p);
            double right = m.get(i, q);
            m.set(i, p, cosine * left - sine * right);
            m.set(i, q, sine * left + cosine * right);
        }
    }
}
