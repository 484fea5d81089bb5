package io.ogive.kernel.internal.simd;

import java.lang.foreign.MemorySegment;

/**
 * How the vector loops reach a column. A segment's class, bounds and lifetime would be checked at every load, and the
 * compiler must learn all three from profiles. So, with native access, a loop checks each column once, and then addresses
 * it within one constant segment that spans all memory. Whoever runs a loop keeps its columns alive until it returns.
 */
final class Addresses {
    private static final boolean DIRECT = Addresses.class.getModule().isNativeAccessEnabled();

    @SuppressWarnings("restricted")
    private static final MemorySegment ALL =
            DIRECT ? MemorySegment.NULL.reinterpret(Long.MAX_VALUE) : MemorySegment.NULL;

    private Addresses() {}

    /** The segment through which to reach a column. */
    static MemorySegment space(MemorySegment column) {
        return DIRECT ? ALL : column;
    }

    /** Where in that segment the column starts, once it is seen to have so many doubles. */
    static long origin(MemorySegment column, long doubles) {
        if (!DIRECT) {
            return 0;
        }
        if (doubles * Double.BYTES > column.byteSize()
                || !column.isNative()
                || !column.scope().isAlive()) {
            throw new IllegalArgumentException("a column is too short, on the heap, or freed");
        }
        return column.address();
    }

    /** The same for so many floats, with their padding. */
    static long floatOrigin(MemorySegment column, int floats) {
        return origin(column, FloatColumns.padded(floats) / 2);
    }

    static long floatBytes(int floats) {
        return (long) floats * Float.BYTES;
    }

    static long bytes(int doubles) {
        return (long) doubles * Double.BYTES;
    }
}
