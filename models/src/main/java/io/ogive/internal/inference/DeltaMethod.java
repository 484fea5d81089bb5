package io.ogive.internal.inference;

import io.ogive.Result;
import io.ogive.internal.linalg.CovarianceForm;
import io.ogive.internal.linalg.CovarianceRoots;
import io.ogive.internal.linalg.Matrix;
import java.util.Arrays;
import java.util.Optional;

/**
 * The covariance JΣJ' of the reported parameters, as its factors.
 *
 * @param internal Σ, which is well conditioned however the regressors are scaled
 */
public record DeltaMethod(Matrix jacobian, Matrix internal) {

    /** The most accurate form that a result's covariance has. */
    public static CovarianceForm formOf(Result result) {
        return result.covarianceRoot()
                .map(root -> CovarianceForm.ofRoot(Matrix.ofRows(root)))
                .orElseGet(() -> CovarianceForm.of(Matrix.ofRows(result.covariance())));
    }

    /** J times a root of Σ, with zeros to make it square where constraints leave fewer internal parameters. */
    public Optional<double[][]> root() {
        return CovarianceRoots.of(internal).map(root -> {
            double[][] rows = jacobian.times(root).toRows();
            Arrays.setAll(rows, i -> Arrays.copyOf(rows[i], Math.max(rows.length, rows[i].length)));
            return rows;
        });
    }
}
