package io.ogive.internal.pass;

import io.ogive.internal.data.Pattern;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The coordinates z = Ce in which a block's cells are ranges. They are the errors themselves, except in a choice.
 *
 * @param contrasts C, or null for the identity
 * @param covariance of z
 * @param toScores C' var(z)⁻¹, which turns z into the complete-data score v of the linear predictors
 * @param precision var(v)
 */
@SuppressWarnings("ArrayRecordComponent")
record BoxShape(double @Nullable [][] contrasts, double[][] covariance, Matrix toScores, Matrix precision)
        implements Serializable {
    static BoxShape ofErrors(Matrix covariance) {
        Matrix precision = Cholesky.require(covariance).inverse();
        return new BoxShape(null, covariance.toRows(), precision, precision);
    }

    static BoxShape ofChoice(Pattern pattern, Matrix covariance) {
        Geometry geometry = new Geometry(pattern, covariance);
        Matrix contrasts = new Matrix(geometry.contrasts.length, covariance.rows);
        for (int k = 0; k < contrasts.rows; k++) {
            for (int h = 0; h < geometry.hidden.length; h++) {
                contrasts.set(k, geometry.hidden[h], geometry.contrasts[k][h]);
            }
        }
        Matrix toScores = contrasts.transpose().times(Matrix.ofRows(geometry.precision));
        return new BoxShape(
                contrasts.toRows(),
                geometry.correlation,
                toScores,
                toScores.times(contrasts).symmetrized());
    }
}
