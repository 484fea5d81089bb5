package io.ogive.internal.grouped;

import io.ogive.blas.Blas;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.SingularMatrixException;
import java.util.Arrays;

/** A Schur complement that is held whole, and is exact. */
final class DenseSchur implements SchurComplement {
    private final EffectLoadings loadings;
    private final Couplings couplings;
    private final int order;
    private final Blas blas;

    /** The upper triangle by column, and then its Cholesky factor. */
    private final double[] root;

    private final double[] inverse;

    DenseSchur(EffectLoadings loadings, Couplings couplings, int order) {
        this.loadings = loadings;
        this.couplings = couplings;
        this.order = order;
        blas = Cholesky.blasFor(order);
        root = new double[order * order];
        inverse = new double[root.length];
    }

    @Override
    public void factor(double[] information) {
        setIdentity(root);
        for (int e = loadings.firstEntry[1]; e < loadings.values.length; e++) {
            for (int f = loadings.firstEntry[1]; f <= e; f++) {
                addRows(e, f, information);
            }
        }
        for (int level = 0; level < couplings.levels(); level++) {
            for (double[] values : couplings.values()) {
                subtractOuterProduct(
                        values, couplings.firsts()[level], couplings.firsts()[level + 1]);
            }
        }
        if (!blas.cholesky(order, root)) {
            throw new SingularMatrixException();
        }
    }

    private void setIdentity(double[] matrix) {
        Arrays.fill(matrix, 0);
        for (int i = 0; i < order; i++) {
            matrix[i * order + i] = 1;
        }
    }

    /** A later entry of a row has a later position. */
    private void addRows(int e, int f, double[] information) {
        int leading = loadings.firstEffect[1];
        int[] later = loadings.positions[e];
        int[] earlier = loadings.positions[f];
        double[] x = loadings.values[e];
        double[] y = loadings.values[f];
        for (int row = 0; row < information.length; row++) {
            root[(later[row] - leading) * order + earlier[row] - leading] += information[row] * x[row] * y[row];
        }
    }

    private void subtractOuterProduct(double[] values, int from, int to) {
        for (int slot = from; slot < to; slot++) {
            couplings.subtract(
                    values[slot], values, from, slot + 1, root, couplings.columns()[slot] * order);
        }
    }

    @Override
    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < order; i++) {
            sum += 2 * StrictMath.log(root[i * order + i]);
        }
        return sum;
    }

    @Override
    public double[] solve(double[] b) {
        double[] x = b.clone();
        blas.choleskySolve(order, root, 1, x);
        return x;
    }

    @Override
    public void invert() {
        setIdentity(inverse);
        blas.choleskySolve(order, root, order, inverse);
    }

    @Override
    public double inverse(int i, int j) {
        return inverse[i * order + j];
    }

    @Override
    public void timesInverse(int[] columns, double[] values, int first, int count, double[] out) {
        for (int i = 0; i < count; i++) {
            int at = columns[first + i] * order;
            double own = values[first + i];
            double sum = inverse[at + columns[first + i]] * own;
            for (int j = 0; j < i; j++) {
                double element = inverse[at + columns[first + j]];
                sum += element * values[first + j];
                out[j] += element * own;
            }
            out[i] = sum;
        }
    }
}
