package io.ogive;

import io.ogive.internal.family.ConstantColumn;
import java.lang.foreign.MemorySegment;

/**
 * One number for each row of the data. A fit reads its columns a chunk at a time, on the calling thread, and keeps its own
 * packed copy; the factories here copy nothing. Implement it to compute values on the fly.
 */
public interface Column {
    /** The size of a column that fits any number of rows. */
    long ANY_SIZE = -1;

    /** The number of rows, or {@link #ANY_SIZE}. */
    long size();

    /** Writes {@code count} values, from row {@code from} on, to the start of an array. */
    void read(long from, int count, double[] into);

    /** A view of an array, which must not change while a call reads it. */
    static Column of(double[] values) {
        return of(MemorySegment.ofArray(values));
    }

    /** A view of doubles in the platform's byte order: on the heap, or confined, shared or mapped, at any alignment. */
    static Column of(MemorySegment values) {
        return new SegmentColumn(values);
    }

    /** The same value in every row. */
    static Column constant(double value) {
        return new ConstantColumn(value);
    }
}
