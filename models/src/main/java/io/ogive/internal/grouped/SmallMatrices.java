package io.ogive.internal.grouped;

/** In-place arithmetic on the matrices of single levels, which lie by row one after another in one array. Nothing allocates. */
final class SmallMatrices {
    private SmallMatrices() {}

    /** Overwrites the lower triangle of I + A with its Cholesky factor L, for an A that is positive semidefinite. */
    static void factorPlusIdentity(double[] a, int at, int order) {
        for (int i = 0; i < order; i++) {
            for (int j = 0; j <= i; j++) {
                double sum = a[at + i * order + j];
                for (int k = 0; k < j; k++) {
                    sum -= a[at + i * order + k] * a[at + j * order + k];
                }
                // Rounding may leave a little less than the identity.
                a[at + i * order + j] = i == j ? Math.sqrt(1 + Math.max(0, sum)) : sum / a[at + j * order + j];
            }
        }
    }

    /** x = L⁻¹x, for an x whose elements are {@code step} apart. */
    static void solveLower(double[] l, int at, int order, double[] x, int first, int step) {
        for (int i = 0; i < order; i++) {
            double sum = x[first + i * step];
            for (int k = 0; k < i; k++) {
                sum -= l[at + i * order + k] * x[first + k * step];
            }
            x[first + i * step] = sum / l[at + i * order + i];
        }
    }

    /** x = L⁻ᵀx. */
    static void solveUpper(double[] l, int at, int order, double[] x, int first, int step) {
        for (int i = order - 1; i >= 0; i--) {
            double sum = x[first + i * step];
            for (int k = i + 1; k < order; k++) {
                sum -= l[at + k * order + i] * x[first + k * step];
            }
            x[first + i * step] = sum / l[at + i * order + i];
        }
    }

    /** log det L. */
    static double logDeterminant(double[] l, int at, int order) {
        double product = 1;
        for (int i = 0; i < order; i++) {
            product *= l[at + i * order + i];
        }
        return order == 0 ? 0 : StrictMath.log(product);
    }

    /** Adds a multiple of the lower triangle of xx' to a matrix that starts within some sums. */
    static void addOuter(double factor, double[] x, int first, int order, double[] sums, int at) {
        for (int i = 0; i < order; i++) {
            double multiple = factor * x[first + i];
            for (int j = 0; j <= i; j++) {
                sums[at + i * order + j] += multiple * x[first + j];
            }
        }
    }
}
