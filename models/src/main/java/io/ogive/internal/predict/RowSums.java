package io.ogive.internal.predict;

/** Arithmetic on arrays with a value for each row of a chunk. */
final class RowSums {
    private RowSums() {}

    /** Four running sums, so that no addition waits for the one before it. */
    static double dot(double[] x, double[] y) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        int row = 0;
        for (; row + 3 < x.length; row += 4) {
            a += x[row] * y[row];
            b += x[row + 1] * y[row + 1];
            c += x[row + 2] * y[row + 2];
            d += x[row + 3] * y[row + 3];
        }
        for (; row < x.length; row++) {
            a += x[row] * y[row];
        }
        return (a + b) + (c + d);
    }

    static double[] product(double[] x, double[] y) {
        double[] product = new double[x.length];
        for (int row = 0; row < product.length; row++) {
            product[row] = x[row] * y[row];
        }
        return product;
    }

    static void add(double factor, double[] x, double[] sum) {
        for (int row = 0; row < sum.length; row++) {
            sum[row] += factor * x[row];
        }
    }

    /** False if any is NaN. */
    static boolean isConstant(double[] x) {
        for (double value : x) {
            if (value != x[0]) {
                return false;
            }
        }
        return true;
    }
}
