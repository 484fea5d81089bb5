package io.ogive.kernel.internal.normal;

/** Cholesky factors of the small matrices that describe one box. */
final class Triangles {
    private Triangles() {}

    /** The lower factor. Its diagonal is zero or NaN from the first row at which the matrix is not positive definite. */
    static double[][] factor(double[][] matrix) {
        double[][] factor = new double[matrix.length][matrix.length];
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j <= i; j++) {
                double rest = matrix[i][j] - dot(factor[i], factor[j], j);
                factor[i][j] = i == j ? Math.sqrt(rest) : rest / factor[j][j];
            }
        }
        return factor;
    }

    /** L⁻¹b. */
    static double[] forward(double[][] factor, double[] b) {
        double[] x = new double[b.length];
        for (int i = 0; i < x.length; i++) {
            x[i] = (b[i] - dot(factor[i], x, i)) / factor[i][i];
        }
        return x;
    }

    /** (LL')⁻¹b. */
    static double[] solve(double[][] factor, double[] b) {
        double[] x = forward(factor, b);
        for (int i = x.length - 1; i >= 0; i--) {
            x[i] /= factor[i][i];
            for (int j = 0; j < i; j++) {
                x[j] -= factor[i][j] * x[i];
            }
        }
        return x;
    }

    /** (LL')⁻¹. */
    static double[][] inverse(double[][] factor) {
        double[][] inverse = new double[factor.length][];
        for (int i = 0; i < factor.length; i++) {
            double[] unit = new double[factor.length];
            unit[i] = 1;
            inverse[i] = solve(factor, unit);
        }
        return inverse;
    }

    /** Over the first elements. */
    static double dot(double[] x, double[] y, int count) {
        double sum = 0;
        for (int k = 0; k < count; k++) {
            sum += x[k] * y[k];
        }
        return sum;
    }
}
