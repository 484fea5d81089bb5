package io.ogive.internal.hypothesis;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.CovarianceForm;
import io.ogive.internal.linalg.GramSchmidt;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;

/**
 * The quadratic form u'V⁻u, by Gram-Schmidt from left to right, over the elements of u that vary given the earlier ones.
 *
 * @param rank the number of such elements
 */
record Whitening(double sumOfSquares, int rank) {
    /** From so many elements on, a blocked factorisation is far faster than Gram-Schmidt, and is tried first. */
    private static final int MANY = 64;

    /** Leaves out the share of some leading elements, which makes a score test Neyman's C(α). */
    static Whitening of(double[] u, Matrix variance, int leading) {
        return of(u, Matrix.identity(u.length).toRows(), CovarianceForm.of(variance), leading);
    }

    /** The same where each element of u is a combination, with a row of weights, of parameters that have a covariance. */
    static Whitening of(double[] u, double[][] weights, CovarianceForm covariance, int leading) {
        Cholesky factor = u.length >= MANY && leading == 0 ? covariance.factor(Matrix.ofRows(weights)) : null;
        if (factor != null) {
            return new Whitening(Vectors.dot(u, factor.solve(u)), u.length);
        }
        // Each row of weights carries its element of u at its end.
        GramSchmidt rows = new GramSchmidt(row -> covariance.times(Arrays.copyOf(row, row.length - 1)));
        double sum = 0;
        int rank = 0;
        for (int c = 0; c < u.length; c++) {
            int last = weights[c].length;
            double[] row = Arrays.copyOf(weights[c], last + 1);
            row[last] = u[c];
            double[] residual = rows.residual(row);
            double left = covariance.variance(Arrays.copyOf(residual, last)).orElse(0);
            if (left > 0) {
                double score = rows.add(residual, left)[last];
                sum += c >= leading ? score * score : 0;
                rank += c >= leading ? 1 : 0;
            }
        }
        return new Whitening(sum, rank);
    }
}
