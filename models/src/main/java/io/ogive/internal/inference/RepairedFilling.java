package io.ogive.internal.inference;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Eigen;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.Optional;

/**
 * Makes a two-way clustered filling positive semidefinite by raising its negative eigenvalues to zero (Cameron, Gelbach and
 * Miller 2011, section 2.3). They are taken relative to the information, so that no column's units change the result.
 */
public final class RepairedFilling {
    public static final String WARNING =
            "the two-way clustered covariance was not positive semidefinite, so its negative"
                    + " eigenvalues were set to zero and the errors are rough; this is common with few clusters, or with dummies for them";

    /** Of the largest eigenvalue, what rounding can leave of one that is zero. */
    private static final double ROUNDING = 1e-10;

    private RepairedFilling() {}

    /** Empty if the filling needs no repair, or the information is not positive definite. */
    public static Optional<Matrix> of(Matrix filling, Matrix information) {
        Cholesky factor = Cholesky.of(information);
        if (factor == null || !filling.isFinite()) {
            return Optional.empty();
        }
        Matrix whitening = SingularSandwich.whitening(factor, information.rows);
        Eigen eigen = new Eigen(whitening.transpose().sandwich(filling));
        double[] values = eigen.values();
        if (values[eigen.least()] >= -ROUNDING * Vectors.maxAbs(values)) {
            return Optional.empty();
        }
        Matrix directions = information.times(whitening).times(eigen.vectors());
        Matrix repaired = new Matrix(filling.rows, filling.rows);
        for (int k = 0; k < values.length; k++) {
            repaired.addOuterProduct(Math.max(0, values[k]), directions.column(k));
        }
        return Optional.of(repaired);
    }
}
