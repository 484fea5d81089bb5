package io.ogive.kernel.internal.simd;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;

/** The layout of the columns that {@link Loops} works on. */
public final class Columns {
    /** Rows in a full block: 4 KB a column, so that a pass's work on a block stays in cache. */
    public static final int ROWS = 512;

    /** Bytes in a cache line and in the widest vector. */
    public static final int ALIGNMENT = 64;

    private static final int WIDEST = ALIGNMENT / Double.BYTES;

    private Columns() {}

    /** The length of a column of so many rows: whole vectors, so that no loop needs a mask. */
    public static int padded(int rows) {
        return (rows + WIDEST - 1) & -WIDEST;
    }

    /** One column of {@link #ROWS} rows. */
    public static MemorySegment allocate(SegmentAllocator allocator) {
        return allocate(allocator, 1);
    }

    /** A matrix with a stride of {@link #ROWS}. */
    public static MemorySegment allocate(SegmentAllocator allocator, int columns) {
        return allocate(allocator, ROWS, columns);
    }

    /** A matrix with any stride. */
    public static MemorySegment allocate(SegmentAllocator allocator, int stride, int columns) {
        return allocator.allocate((long) columns * stride * Double.BYTES, ALIGNMENT);
    }

    /** Some adjacent columns of a matrix. */
    public static MemorySegment slice(MemorySegment matrix, int stride, int first, int count) {
        return matrix.asSlice((long) first * stride * Double.BYTES, (long) count * stride * Double.BYTES);
    }

    public static double get(MemorySegment column, long row) {
        return column.getAtIndex(JAVA_DOUBLE, row);
    }

    public static void set(MemorySegment column, long row, double value) {
        column.setAtIndex(JAVA_DOUBLE, row, value);
    }

    public static void fill(MemorySegment column, double value, int n) {
        for (int row = 0; row < n; row++) {
            set(column, row, value);
        }
    }

    /** The sum of two, four or eight neighbours, in pairs. */
    static double sumOfLanes(double[] values, int at, int lanes) {
        double sum = values[at] + values[at + 1];
        if (lanes > 2) {
            sum += values[at + 2] + values[at + 3];
        }
        if (lanes > 4) {
            sum += (values[at + 4] + values[at + 5]) + (values[at + 6] + values[at + 7]);
        }
        return sum;
    }
}
