package io.ogive.internal.covariance;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;

/**
 * The Cholesky factor of {@link PartialCorrelations} where all pairs meet, with its derivatives. Row j has the elements
 * cₘ tanh zₘ, where cₘ is the product of sech z over the earlier ones, so a parameter moves one row alone.
 */
final class VineFactor {
    private final int equations;
    private final int[][] position;
    private final double[][] rows;
    private final double[][] tanh;

    /** By row and then by its parameter, the row's derivative. */
    private final double[][][] slopes;

    VineFactor(int[][] position, double[] z) {
        this.position = position;
        equations = position.length;
        rows = new double[equations][equations];
        tanh = new double[equations][equations];
        slopes = new double[equations][][];
        for (int j = 0; j < equations; j++) {
            slopes[j] = new double[j][equations];
            double unexplained = 1;
            for (int m = 0; m < j; m++) {
                double cosh = StrictMath.cosh(z[position[m][j]]);
                tanh[j][m] = StrictMath.tanh(z[position[m][j]]);
                rows[j][m] = unexplained * tanh[j][m];
                slopes[j][m][m] = unexplained / (cosh * cosh);
                unexplained /= cosh;
            }
            rows[j][j] = unexplained;
            for (int m = 0; m < j; m++) {
                for (int k = m + 1; k <= j; k++) {
                    slopes[j][m][k] = -tanh[j][m] * rows[j][k];
                }
            }
        }
    }

    Matrix jacobian() {
        int pairs = equations * (equations - 1) / 2;
        Matrix jacobian = new Matrix(pairs, pairs);
        for (int j = 0; j < equations; j++) {
            for (int m = 0; m < j; m++) {
                for (int i = 0; i < equations; i++) {
                    if (i != j) {
                        jacobian.set(position[i][j], position[m][j], Vectors.dot(slopes[j][m], rows[i]));
                    }
                }
            }
        }
        return jacobian;
    }

    Matrix hessian(double[] weights) {
        Matrix hessian = new Matrix(weights.length, weights.length);
        for (int j = 0; j < equations; j++) {
            double[] others = new double[equations];
            for (int i = 0; i < equations; i++) {
                others = i == j ? others : Vectors.plus(others, weights[position[i][j]], rows[i]);
            }
            for (int m = 0; m < j; m++) {
                double t = tanh[j][m];
                double own = -2 * t * slopes[j][m][m] * others[m];
                for (int k = m + 1; k <= j; k++) {
                    own += (2 * t * t - 1) * rows[j][k] * others[k];
                    if (k < j) {
                        hessian.setSymmetric(position[m][j], position[k][j], -t * Vectors.dot(slopes[j][k], others));
                    }
                }
                hessian.set(position[m][j], position[m][j], own);
                addEarlierRows(j, m, weights, hessian);
            }
        }
        return hessian;
    }

    private void addEarlierRows(int j, int m, double[] weights, Matrix hessian) {
        for (int i = 0; i < j; i++) {
            for (int k = 0; k < i; k++) {
                hessian.setSymmetric(
                        position[m][j],
                        position[k][i],
                        weights[position[i][j]] * Vectors.dot(slopes[j][m], slopes[i][k]));
            }
        }
    }
}
