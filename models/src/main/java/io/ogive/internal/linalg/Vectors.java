package io.ogive.internal.linalg;

/** Arithmetic on parameter vectors. No method changes its arguments. */
public final class Vectors {
    private Vectors() {}

    /** x + a y. */
    public static double[] plus(double[] x, double a, double[] y) {
        double[] result = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            result[i] = x[i] + a * y[i];
        }
        return result;
    }

    public static double[] minus(double[] x, double[] y) {
        return plus(x, -1, y);
    }

    public static double[] times(double a, double[] x) {
        double[] result = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            result[i] = a * x[i];
        }
        return result;
    }

    public static double dot(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    public static double maxAbs(double[] x) {
        double largest = 0;
        for (double value : x) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    public static boolean isFinite(double[] x) {
        return Double.isFinite(maxAbs(x));
    }

    /** The same values with zero for each NaN, which is how a start leaves a coefficient out. */
    public static double[] zeroForNaN(double[] x) {
        double[] result = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            result[i] = Double.isNaN(x[i]) ? 0 : x[i];
        }
        return result;
    }

    public static double[] select(double[] x, int[] indices) {
        double[] result = new double[indices.length];
        for (int i = 0; i < indices.length; i++) {
            result[i] = x[indices[i]];
        }
        return result;
    }

    /** The integers from {@code from} up to, but without, {@code to}. */
    public static int[] range(int from, int to) {
        int[] indices = new int[to - from];
        for (int i = 0; i < indices.length; i++) {
            indices[i] = from + i;
        }
        return indices;
    }
}
