package io.ogive.internal.linalg;

import java.util.Optional;

/** Square matrices B with BB' = V, for a covariance V that may be singular. */
public final class CovarianceRoots {
    /** A variable with a smaller share of its variance left is a combination of the others. */
    private static final double EXPLAINED = 1e-15;

    /** An element of the Schur complement above this, on the scale of correlations, shows that V is indefinite. */
    private static final double INDEFINITE = 1e-9;

    private CovarianceRoots() {}

    /** By Cholesky's method with pivots (Higham 1990). Empty unless V is finite and positive semidefinite. */
    public static Optional<Matrix> of(Matrix covariance) {
        int n = covariance.rows;
        // Pivots are needed only where the plain factorisation fails: one that completes is backward stable.
        Cholesky definite = n >= Matrix.NATIVE_FROM ? Cholesky.of(covariance) : null;
        if (definite != null) {
            return Optional.of(definite.lower());
        }
        double[] variances = covariance.diagonal();
        Matrix rest = covariance.copy();
        Matrix root = new Matrix(n, n);
        for (int column = 0; column < n; column++) {
            int pivot = -1;
            double most = EXPLAINED;
            for (int i = 0; i < n; i++) {
                if (variances[i] > 0 && rest.get(i, i) > most * variances[i]) {
                    pivot = i;
                    most = rest.get(i, i) / variances[i];
                }
            }
            if (pivot < 0) {
                break;
            }
            double[] loadings = Vectors.times(1 / Math.sqrt(rest.get(pivot, pivot)), rest.column(pivot));
            root.setColumn(column, loadings);
            rest.addOuterProduct(-1, loadings);
            rest.set(pivot, pivot, 0);
        }
        for (int j = 0; j < n; j++) {
            for (int i = 0; i <= j; i++) {
                if (!(Math.abs(rest.get(i, j)) <= INDEFINITE * Math.sqrt(variances[i] * variances[j]))) {
                    return Optional.empty();
                }
            }
        }
        return Optional.of(root);
    }

    /** Updates a lower triangular root of V to one of V + xx', by Givens rotations. It overwrites x. */
    public static void add(Matrix root, double[] x) {
        for (int j = 0; j < x.length; j++) {
            double length = Math.hypot(root.get(j, j), x[j]);
            if (length > 0) {
                double cosine = root.get(j, j) / length;
                double sine = x[j] / length;
                for (int i = j; i < x.length; i++) {
                    double old = root.get(i, j);
                    root.set(i, j, cosine * old + sine * x[i]);
                    x[i] = cosine * x[i] - sine * old;
                }
            }
        }
    }
}
