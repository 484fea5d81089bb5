package io.ogive;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;

import io.ogive.internal.runtime.Call;
import io.ogive.kernel.BadInputException;
import java.lang.foreign.MemorySegment;

/** A view of a caller's doubles. Two views of the same memory are equal, by which a system knows its own responses. */
record SegmentColumn(MemorySegment values) implements Column {
    SegmentColumn {
        if (values.byteSize() % Double.BYTES != 0) {
            throw new BadInputException("a column has " + values.byteSize() + " bytes, which are not whole doubles");
        }
        Object array = values.heapBase().orElse(null);
        if (array != null && !(array instanceof double[] || array instanceof byte[])) {
            throw new BadInputException("a column holds doubles, but this segment is a view of "
                    + array.getClass().getSimpleName() + "; implement Column to convert the values");
        }
    }

    @Override
    public long size() {
        return values.byteSize() / Double.BYTES;
    }

    @Override
    public void read(long from, int count, double[] into) {
        Call.stopIfInterrupted();
        if (!values.scope().isAlive()) {
            throw new BadInputException("a column's arena is closed; keep it open for as long as the model is used");
        }
        if (!values.isAccessibleBy(Thread.currentThread())) {
            throw new BadInputException(
                    "a column's arena is confined to another thread; call from that thread, or use a shared arena");
        }
        MemorySegment.copy(values, JAVA_DOUBLE_UNALIGNED, from * Double.BYTES, into, 0, count);
    }
}
