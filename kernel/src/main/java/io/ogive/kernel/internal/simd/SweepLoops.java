package io.ogive.kernel.internal.simd;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * The arithmetic of a Gibbs sweep, on columns that are all floats or all doubles. One thread owns an instance.
 *
 * <p>Columns are native and padded to whole cache lines. A matrix is a run of columns, {@code stride} values apart. An output
 * may be one of the inputs, unless a method says otherwise.
 */
public interface SweepLoops {

    /** out = a x + b y + c. */
    void add(double a, MemorySegment x, double b, MemorySegment y, double c, MemorySegment out, int n);

    /** out = a s (x - y) + z. */
    void addSigned(
            double a, MemorySegment s, MemorySegment x, MemorySegment y, MemorySegment z, MemorySegment out, int n);

    /** out = table[x], for whole numbers x, into a column that is not the input. One outside the table counts as 0. */
    void lookUp(MemorySegment x, double[] table, MemorySegment out, int n);

    /** out = min(0, |x - centre| - 1), which is minus the hat function of linear interpolation. */
    void notch(MemorySegment x, double centre, MemorySegment out, int n);

    /** out = y + Xw, with the weights that start at {@code weights[first]}. The output is neither y nor part of X. */
    void combine(
            MemorySegment y,
            MemorySegment x,
            int stride,
            int columns,
            double[] weights,
            int first,
            MemorySegment out,
            int n);

    /** Adds X'v to the sums that start at {@code sums[first]}, in an order that depends on the shape of X alone. */
    void dots(MemorySegment x, int stride, int columns, MemorySegment v, double[] sums, int first, int n);

    /**
     * out = X'Y by column, for the columns of Y from one up to another. Their padding may be set to zero, and that of X must be
     * finite.
     */
    default void cross(
            MemorySegment x, int stride, int columns, MemorySegment[] y, int from, int to, double[] out, int n) {
        Arrays.fill(out, 0, columns * (to - from), 0);
        for (int c = from; c < to; c++) {
            dots(x, stride, columns, y[c], out, (c - from) * columns, n);
        }
    }

    /**
     * Standard normal draws on [a, ∞), into a column that is not an input.
     *
     * @param tags the rows' {@code Counters.tag}s, as longs. Draws in doubles depend on the key and these; in floats,
     *     on the key and the row's index in the column
     */
    void drawAbove(long key, MemorySegment tags, MemorySegment a, MemorySegment out, int n);

    /** The same on [a, a + width]. */
    void drawBetween(long key, MemorySegment tags, MemorySegment a, MemorySegment width, MemorySegment out, int n);
}
