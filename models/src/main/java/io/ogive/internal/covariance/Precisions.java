package io.ogive.internal.covariance;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.kernel.internal.scalar.Gauss;
import java.io.Serializable;
import java.util.List;

/**
 * The inverse covariance of each group of equations that apply together, with zeros for the others. An equation that
 * does not apply is integrated out, not imputed (Ruud 1991, equations 3.22 and 3.23).
 */
public final class Precisions implements Serializable {
    private final Matrix[] inverses;
    private final double[] logNormalizers;

    public Precisions(Matrix covariance, List<int[]> groups) {
        inverses = new Matrix[groups.size()];
        logNormalizers = new double[inverses.length];
        for (int g = 0; g < inverses.length; g++) {
            int[] applying = groups.get(g);
            Cholesky factor = Cholesky.require(covariance.select(applying, applying));
            Matrix inverse = factor.inverse();
            inverses[g] = new Matrix(covariance.rows, covariance.rows);
            for (int b = 0; b < applying.length; b++) {
                for (int a = 0; a < applying.length; a++) {
                    inverses[g].set(applying[a], applying[b], inverse.get(a, b));
                }
            }
            logNormalizers[g] = -0.5 * factor.logDeterminant() - applying.length * Gauss.LOG_ROOT_TWO_PI;
        }
    }

    public Matrix of(int group) {
        return inverses[group];
    }

    /** The log density of one row of a group at zero. */
    public double logNormalizer(int group) {
        return logNormalizers[group];
    }

    /** The normal log-likelihood of a group's errors, given their weight and their cross-product. */
    public double logLikelihood(int group, double weight, Matrix products) {
        return weight * logNormalizers[group] - 0.5 * inverses[group].traceOfProduct(products);
    }
}
