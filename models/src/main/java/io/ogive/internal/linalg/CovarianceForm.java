package io.ogive.internal.linalg;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A covariance V as the variances w'Vw of linear combinations, with a check on their rounding.
 *
 * <p>Regressors such as a timestamp and its square give coefficients whose errors nearly cancel in a combination. If its standard
 * deviation is κ times smaller than the sum of its terms', it loses a factor of κ² in accuracy when it comes from V, but only κ
 * when it comes from a root B of V = BB'.
 */
public final class CovarianceForm {
    /** A sum below this share of what cancelled in it has under three digits left. */
    private static final double ROUNDING = 1e-13;

    private static final double WELL_CONDITIONED = 1e-7;

    /** V, or B'. */
    private final Matrix matrix;

    private final boolean root;
    private final double[] sds;

    private CovarianceForm(Matrix matrix, boolean root) {
        this.matrix = matrix;
        this.root = root;
        sds = new double[matrix.columns];
        for (int i = 0; i < sds.length; i++) {
            sds[i] = Math.sqrt(root ? Vectors.dot(matrix.column(i), matrix.column(i)) : Math.abs(matrix.get(i, i)));
        }
    }

    /** V may be NaN for parameters that no combination uses. */
    public static CovarianceForm of(Matrix covariance) {
        return new CovarianceForm(covariance, false);
    }

    public static CovarianceForm ofRoot(Matrix root) {
        return new CovarianceForm(root.transpose(), true);
    }

    /** The same for some of the parameters, in a given order. */
    public CovarianceForm select(int[] parameters) {
        if (Arrays.equals(parameters, Vectors.range(0, sds.length))) {
            return this;
        }
        return new CovarianceForm(matrix.select(root ? Vectors.range(0, matrix.rows) : parameters, parameters), root);
    }

    /**
     * The factor of WVW', for a row of weights in each combination. It is null unless the combinations are far enough from
     * dependent, and from cancelling, that this product keeps half of its digits.
     */
    public @Nullable Cholesky factor(Matrix weights) {
        Matrix product = matrix.times(weights.transpose());
        Matrix variance = (root ? product.transpose() : weights).times(product).symmetrized();
        double[] perCancelled = new double[weights.rows];
        for (int j = 0; j < weights.columns; j++) {
            for (int i = 0; i < weights.rows; i++) {
                perCancelled[i] += Math.abs(weights.get(i, j)) * sds[j];
            }
        }
        Arrays.setAll(perCancelled, i -> 1 / perCancelled[i]);
        return Cholesky.of(variance.scaled(perCancelled).plusDiagonal(-WELL_CONDITIONED)) == null
                ? null
                : Cholesky.of(variance);
    }

    /** Vw. */
    public double[] times(double[] weights) {
        double[] product = matrix.times(weights);
        if (!root) {
            return product;
        }
        double[] result = new double[weights.length];
        for (int i = 0; i < result.length; i++) {
            result[i] = Vectors.dot(matrix.column(i), product);
        }
        return result;
    }

    /** w'Vw, or nothing if it is lost in the rounding of its terms. It is NaN if one of them is. */
    public OptionalDouble variance(double[] weights) {
        double[] product = matrix.times(weights);
        double variance = root ? Vectors.dot(product, product) : 0;
        double cancelled = 0;
        for (int i = 0; i < weights.length; i++) {
            if (weights[i] != 0) {
                variance += root ? 0 : weights[i] * product[i];
                cancelled += Math.abs(weights[i]) * sds[i];
            }
        }
        boolean lost = root ? Math.sqrt(variance) < ROUNDING * cancelled : variance < ROUNDING * cancelled * cancelled;
        return lost ? OptionalDouble.empty() : OptionalDouble.of(variance);
    }
}
