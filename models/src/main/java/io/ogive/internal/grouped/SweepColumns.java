package io.ogive.internal.grouped;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import org.jspecify.annotations.Nullable;

/** Columns of floats or of doubles, and the loops that go between a column's rows and their levels. A null z is a column of ones. */
record SweepColumns(boolean floats) {
    /** A matrix with a stride of {@link Columns#ROWS}. */
    MemorySegment allocate(SegmentAllocator allocator, long columns) {
        return allocator.allocate(columns * bytes(), Columns.ALIGNMENT);
    }

    MemorySegment column(MemorySegment matrix, long index) {
        return matrix.asSlice(index * bytes(), bytes());
    }

    private long bytes() {
        return (long) Columns.ROWS * (floats ? Float.BYTES : Double.BYTES);
    }

    double get(MemorySegment column, int row) {
        return floats ? column.getAtIndex(JAVA_FLOAT, row) : column.getAtIndex(JAVA_DOUBLE, row);
    }

    void set(MemorySegment column, int row, double value) {
        if (floats) {
            column.setAtIndex(JAVA_FLOAT, row, (float) value);
        } else {
            column.setAtIndex(JAVA_DOUBLE, row, value);
        }
    }

    /** Writes values into a column, and leaves them as it has rounded them. */
    MemorySegment store(double[] values, int n, MemorySegment column) {
        for (int i = 0; i < n; i++) {
            set(column, i, values[i]);
            values[i] = get(column, i);
        }
        return column;
    }

    void read(MemorySegment column, double[] into, int first, int n) {
        for (int i = 0; i < n; i++) {
            into[first + i] = get(column, i);
        }
    }

    /** out = x + z × the value of each row's level. */
    void gather(MemorySegment x, double @Nullable [] z, double[] byLevel, int[] levels, MemorySegment out) {
        for (int i = 0; i < levels.length; i++) {
            double value = byLevel[levels[i]];
            set(out, i, get(x, i) + (z == null ? value : z[i] * value));
        }
    }

    /** out = the sum of the values of each row's two levels. */
    void gatherBoth(double[] first, int[] firstLevels, double[] second, int[] secondLevels, MemorySegment out) {
        for (int i = 0; i < firstLevels.length; i++) {
            set(out, i, first[firstLevels[i]] + second[secondLevels[i]]);
        }
    }

    /** Adds zx to the sum of each row's level. */
    void scatter(MemorySegment x, double @Nullable [] z, int[] levels, double[] sums) {
        for (int i = 0; i < levels.length; i++) {
            sums[levels[i]] += z == null ? get(x, i) : z[i] * get(x, i);
        }
    }

    /** Adds ax, and the value of each row's level of one factor, to the sum of its level of another. */
    void carry(double a, MemorySegment x, double[] byLevel, int[] from, int[] to, double[] sums) {
        for (int i = 0; i < from.length; i++) {
            sums[to[i]] += a * get(x, i) + byLevel[from[i]];
        }
    }

    /** Lowers each level's least value to that of its rows. */
    void least(MemorySegment x, int[] levels, double[] least) {
        for (int i = 0; i < levels.length; i++) {
            least[levels[i]] = Math.min(least[levels[i]], get(x, i));
        }
    }
}
