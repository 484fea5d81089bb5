package io.ogive.internal.hypothesis;

import io.ogive.internal.linalg.CovarianceForm;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * The quadratic form u'V⁻u, by Gram-Schmidt from left to right, over the elements of u that vary given the earlier ones.
 *
 * @param rank the number of such elements
 */
record Whitening(double sumOfSquares, int rank) {
    /** Leaves out the share of some leading elements, which makes a score test Neyman's C(α). */
    static Whitening of(double[] u, Matrix variance, int leading) {
        return of(u, Matrix.identity(u.length).toRows(), CovarianceForm.of(variance), leading);
    }

    /** The same where each element of u is a combination, with a row of weights, of parameters that have a covariance. */
    static Whitening of(double[] u, double[][] weights, CovarianceForm covariance, int leading) {
        List<Double> scores = new ArrayList<>();
        List<double[]> basis = new ArrayList<>();
        double sum = 0;
        int rank = 0;
        for (int c = 0; c < u.length; c++) {
            double[] residual = weights[c];
            double value = u[c];
            // The second round removes what rounding left of the earlier elements.
            for (int round = 0; round < 2; round++) {
                double[] products = covariance.times(residual);
                for (int k = 0; k < basis.size(); k++) {
                    double slope = Vectors.dot(basis.get(k), products);
                    residual = Vectors.plus(residual, -slope, basis.get(k));
                    value -= slope * scores.get(k);
                }
            }
            double left = covariance.variance(residual).orElse(0);
            if (left > 0) {
                basis.add(Vectors.times(1 / Math.sqrt(left), residual));
                scores.add(value / Math.sqrt(left));
                if (c >= leading) {
                    sum += value * value / left;
                    rank++;
                }
            }
        }
        return new Whitening(sum, rank);
    }
}
