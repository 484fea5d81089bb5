package io.ogive.internal.data;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import io.ogive.Column;
import java.lang.foreign.MemorySegment;

/** A view of a caller's doubles. Two views of the same memory are equal, by which a system knows its own responses. */
public record SegmentColumn(MemorySegment values) implements Column {

    @Override
    public long size() {
        return values.byteSize() / Double.BYTES;
    }

    @Override
    public void read(long from, int count, double[] into) {
        MemorySegment.copy(values, JAVA_DOUBLE_UNALIGNED, from * Double.BYTES, into, 0, count);
    }
}
