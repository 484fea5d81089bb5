package io.ogive.kernel.internal.simd;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;

/** The layout of the columns that {@link FloatLoops} works on. */
public final class FloatColumns {
    private static final int WIDEST = Columns.ALIGNMENT / Float.BYTES;

    private FloatColumns() {}

    /** The length of a column of so many rows: whole vectors, so that no loop needs a mask. */
    public static int padded(int rows) {
        return (rows + WIDEST - 1) & -WIDEST;
    }

    /** One column of {@link Columns#ROWS} rows. */
    public static MemorySegment allocate(SegmentAllocator allocator) {
        return allocator.allocate((long) Columns.ROWS * Float.BYTES, Columns.ALIGNMENT);
    }

    public static float get(MemorySegment column, long row) {
        return column.getAtIndex(JAVA_FLOAT, row);
    }

    public static void set(MemorySegment column, long row, double value) {
        column.setAtIndex(JAVA_FLOAT, row, (float) value);
    }

    /** A new column with one value throughout. */
    public static MemorySegment constant(SegmentAllocator allocator, double value) {
        MemorySegment column = allocate(allocator);
        for (int row = 0; row < Columns.ROWS; row++) {
            set(column, row, value);
        }
        return column;
    }

    /** The sum of four, eight or sixteen neighbours, in pairs. */
    static double sumOfLanes(float[] values, int at, int lanes) {
        double sum = 0;
        for (int i = at; i < at + lanes; i += 4) {
            sum += (values[i] + values[i + 1]) + (values[i + 2] + values[i + 3]);
        }
        return sum;
    }
}
