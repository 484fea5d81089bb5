package io.ogive.kernel.internal.simd;

import java.lang.foreign.MemorySegment;

/**
 * The arithmetic of a Gibbs sweep, on columns that are all floats or all doubles. One thread owns an instance.
 *
 * <p>Columns are native and padded to whole cache lines. A matrix is a run of columns, {@code stride} values apart. An output
 * may be one of the inputs, unless a method says otherwise.
 */
public interface SweepLoops {

    /** out = a x + b y + c. */
    void add(double a, MemorySegment x, double b, MemorySegment y, double c, MemorySegment out, int n);

    /** out = x y. */
    void multiply(MemorySegment x, MemorySegment y, MemorySegment out, int n);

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
     * Standard normal draws on [a, ∞), into a column that is not an input.
     *
     * @param tags the rows' {@code Counters.tag}s, as longs. Draws in doubles depend on the key and these; in floats,
     *     on the key and the row's index in the column
     */
    void drawAbove(long key, MemorySegment tags, MemorySegment a, MemorySegment out, int n);

    /** The same on [a, a + width]. */
    void drawBetween(long key, MemorySegment tags, MemorySegment a, MemorySegment width, MemorySegment out, int n);
}
