package io.ogive.internal.term;

import io.ogive.internal.linalg.GramSchmidt;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;

/**
 * An orthonormal basis for some regressors, built from left to right so that of two collinear columns the later is
 * dropped, as in R and Stata.
 *
 * @param kept the regressors that are not combinations of earlier ones
 * @param rotation a row for each regressor and a column for each basis vector; triangular in the kept rows
 */
@SuppressWarnings("ArrayRecordComponent")
public record Basis(int[] kept, Matrix rotation) {
    /** The rounding error of a cross-product, with a margin. It drops a column that is explained to 7 digits. */
    private static final double GRAM_ERROR = 1e-14;

    public static Basis identity(int columns) {
        return new Basis(Vectors.range(0, columns), Matrix.identity(columns));
    }

    /**
     * Gram-Schmidt in the inner product of X'X/n.
     *
     * @param noise for each column, the residual size that the rounding of its own values explains
     */
    public static Basis of(Matrix gram, double[] noise) {
        int k = gram.rows;
        int[] kept = new int[k];
        GramSchmidt vectors = new GramSchmidt(gram::times);
        int rank = 0;
        for (int c = 0; c < k; c++) {
            double[] residual = new double[k];
            residual[c] = 1;
            residual = vectors.residual(residual);
            double squaredLength = vectors.squaredLength(residual);
            double cancelled = 0;
            double inherited = 0;
            for (int i = 0; i <= c; i++) {
                cancelled += Math.abs(residual[i]) * Math.sqrt(gram.get(i, i));
                inherited += Math.abs(residual[i]) * noise[i];
            }
            if (squaredLength > GRAM_ERROR * cancelled * cancelled + inherited * inherited) {
                vectors.add(residual, squaredLength);
                kept[rank++] = c;
            }
        }
        Matrix rotation = new Matrix(k, rank);
        for (int j = 0; j < rank; j++) {
            rotation.setColumn(j, vectors.basis().get(j));
        }
        return new Basis(Arrays.copyOf(kept, rank), rotation);
    }

    /** The coordinates in this basis of a combination of the kept regressors. */
    public double[] coordinates(double[] weights) {
        double[] x = weights.clone();
        for (int j = x.length - 1; j >= 0; j--) {
            x[j] /= rotation.get(kept[j], j);
            for (int i = 0; i < j; i++) {
                x[i] -= rotation.get(kept[i], j) * x[j];
            }
        }
        return x;
    }
}
