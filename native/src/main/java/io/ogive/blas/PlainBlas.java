package io.ogive.blas;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** The stand-in for OpenBLAS: textbook loops that give the same bits on every machine. */
final class PlainBlas implements Blas {
    static final Blas INSTANCE = new PlainBlas();

    private PlainBlas() {}

    @Override
    public String name() {
        return "plain Java";
    }

    @Override
    public void crossProduct(
            int rows, int stride, MemorySegment a, int aColumns, MemorySegment b, int bColumns, MemorySegment c) {
        for (long j = 0; j < bColumns; j++) {
            for (long i = 0; i < aColumns; i++) {
                c.setAtIndex(JAVA_DOUBLE, j * aColumns + i, dot(rows, a, i * stride, b, j * stride));
            }
        }
    }

    private static double dot(int rows, MemorySegment a, long aStart, MemorySegment b, long bStart) {
        double sum = 0;
        for (int row = 0; row < rows; row++) {
            sum += a.getAtIndex(JAVA_DOUBLE, aStart + row) * b.getAtIndex(JAVA_DOUBLE, bStart + row);
        }
        return sum;
    }

    @Override
    public void product(
            int rows, int stride, MemorySegment a, int aColumns, MemorySegment b, int bColumns, MemorySegment c) {
        for (long j = 0; j < bColumns; j++) {
            for (int row = 0; row < rows; row++) {
                c.setAtIndex(JAVA_DOUBLE, j * stride + row, 0);
            }
            for (long i = 0; i < aColumns; i++) {
                double weight = b.getAtIndex(JAVA_DOUBLE, j * aColumns + i);
                if (weight != 0) {
                    addScaled(rows, weight, a, i * stride, c, j * stride);
                }
            }
        }
    }

    private static void addScaled(int rows, double weight, MemorySegment a, long aStart, MemorySegment c, long cStart) {
        for (int row = 0; row < rows; row++) {
            double term = weight * a.getAtIndex(JAVA_DOUBLE, aStart + row);
            c.setAtIndex(JAVA_DOUBLE, cStart + row, c.getAtIndex(JAVA_DOUBLE, cStart + row) + term);
        }
    }

    @Override
    public boolean cholesky(int order, double[] a) {
        for (int j = 0; j < order; j++) {
            for (int i = 0; i <= j; i++) {
                double rest = a[j * order + i];
                for (int k = 0; k < i; k++) {
                    rest -= a[i * order + k] * a[j * order + k];
                }
                if (i == j && !(rest > 0)) {
                    return false;
                }
                a[j * order + i] = i == j ? Math.sqrt(rest) : rest / a[i * order + i];
            }
        }
        return true;
    }

    @Override
    public void choleskySolve(int order, double[] r, int columns, double[] b) {
        for (int start = 0; start < order * columns; start += order) {
            for (int i = 0; i < order; i++) {
                double rest = b[start + i];
                for (int k = 0; k < i; k++) {
                    rest -= r[i * order + k] * b[start + k];
                }
                b[start + i] = rest / r[i * order + i];
            }
            for (int i = order - 1; i >= 0; i--) {
                b[start + i] /= r[i * order + i];
                for (int k = 0; k < i; k++) {
                    b[start + k] -= r[i * order + k] * b[start + i];
                }
            }
        }
    }

    @Override
    public double[] multiply(int rows, int inner, int columns, double[] a, double[] b) {
        double[] c = new double[Math.multiplyExact(rows, columns)];
        for (int j = 0; j < columns; j++) {
            for (int k = 0; k < inner; k++) {
                double weight = b[j * inner + k];
                if (weight != 0) {
                    for (int i = 0; i < rows; i++) {
                        c[j * rows + i] += a[k * rows + i] * weight;
                    }
                }
            }
        }
        return c;
    }

    /** Gauss-Jordan elimination on [A B]. */
    @Override
    public double[] solve(int order, double[] a, int columns, double[] b) {
        double[] both = Arrays.copyOf(a, order * (order + columns));
        System.arraycopy(b, 0, both, order * order, order * columns);
        for (int k = 0; k < order; k++) {
            int pivot = k;
            for (int i = k + 1; i < order; i++) {
                pivot = Math.abs(both[k * order + i]) > Math.abs(both[k * order + pivot]) ? i : pivot;
            }
            double reciprocal = 1 / both[k * order + pivot];
            both[k * order + pivot] = both[k * order + k];
            for (int start = (k + 1) * order; start < both.length; start += order) {
                double scaled = reciprocal * both[start + pivot];
                both[start + pivot] = both[start + k];
                for (int i = 0; i < order; i++) {
                    both[start + i] -= both[k * order + i] * scaled;
                }
                both[start + k] = scaled;
            }
        }
        return Arrays.copyOfRange(both, order * order, both.length);
    }

    @Override
    public double[] eigen(int order, double[] a) {
        return Jacobi.eigen(order, a);
    }
}
