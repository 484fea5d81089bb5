package io.ogive.internal.grouped;

import java.util.stream.IntStream;

/**
 * The sparse K of an {@link EffectPrecision}. The rows of one level have their entries in the same columns.
 *
 * @param firsts where each level's columns start, and then their number
 * @param values for each of a level's rows, the entries of all levels
 */
@SuppressWarnings("ArrayRecordComponent")
record Couplings(int[] firsts, int[] columns, double[][] values) {
    Couplings(int size, int[] firsts, int[] columns) {
        this(firsts, columns, new double[size][columns.length]);
    }

    int levels() {
        return firsts.length - 1;
    }

    /** The most columns that a level has. */
    int longest() {
        return IntStream.range(0, levels())
                .map(level -> firsts[level + 1] - firsts[level])
                .max()
                .orElse(0);
    }

    /** Multiplies a level's rows by the inverse of its lower triangular root. */
    void divide(int level, double[] roots) {
        int size = values.length;
        for (int a = 0; a < size; a++) {
            int at = (level * size + a) * size;
            for (int slot = firsts[level]; slot < firsts[level + 1]; slot++) {
                double sum = values[a][slot];
                for (int b = 0; b < a; b++) {
                    sum -= roots[at + b] * values[b][slot];
                }
                values[a][slot] = sum / roots[at + a];
            }
        }
    }

    /** y -= Kx. */
    void subtractTimes(double[] x, double[] y) {
        for (int row = 0; row < levels() * values.length; row++) {
            y[row] -= dot(values[row % values.length], x, row / values.length);
        }
    }

    private double dot(double[] own, double[] x, int level) {
        double sum = 0;
        for (int slot = firsts[level]; slot < firsts[level + 1]; slot++) {
            sum += own[slot] * x[columns[slot]];
        }
        return sum;
    }

    /** y -= K'x. */
    void subtractTransposeTimes(double[] x, double[] y) {
        for (int row = 0; row < levels() * values.length; row++) {
            int level = row / values.length;
            subtract(x[row], values[row % values.length], firsts[level], firsts[level + 1], y, 0);
        }
    }

    /** Takes a multiple of some entries from their columns of a vector that starts within y. */
    void subtract(double multiple, double[] own, int from, int to, double[] y, int first) {
        for (int slot = from; slot < to; slot++) {
            y[first + columns[slot]] -= multiple * own[slot];
        }
    }
}
