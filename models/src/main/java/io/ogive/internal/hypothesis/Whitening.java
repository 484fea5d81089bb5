package io.ogive.internal.hypothesis;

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
    /** A variance below this share of what cancelled in it has under three digits left. */
    private static final double ROUNDING = 1e-13;

    /** Leaves out the share of some leading elements, which makes a score test Neyman's C(α). */
    static Whitening of(double[] u, Matrix variance, int leading) {
        List<double[]> basis = new ArrayList<>();
        double sum = 0;
        int rank = 0;
        for (int c = 0; c < u.length; c++) {
            double[] residual = new double[u.length];
            residual[c] = 1;
            // The second round removes what rounding left of the earlier elements.
            for (int round = 0; round < 2; round++) {
                double[] products = variance.times(residual);
                for (double[] earlier : basis) {
                    residual = Vectors.plus(residual, -Vectors.dot(earlier, products), earlier);
                }
            }
            double left = Vectors.dot(residual, variance.times(residual));
            double cancelled = 0;
            for (int i = 0; i <= c; i++) {
                cancelled += Math.abs(residual[i]) * Math.sqrt(Math.abs(variance.get(i, i)));
            }
            if (left > ROUNDING * cancelled * cancelled) {
                basis.add(Vectors.times(1 / Math.sqrt(left), residual));
                if (c >= leading) {
                    double z = Vectors.dot(basis.getLast(), u);
                    sum += z * z;
                    rank++;
                }
            }
        }
        return new Whitening(sum, rank);
    }
}
