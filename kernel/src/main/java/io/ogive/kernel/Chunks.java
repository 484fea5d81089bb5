package io.ogive.kernel;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Loops;
import io.ogive.kernel.internal.simd.Machine;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * Walks a caller's arrays or segments a block at a time, through native columns of its own. The loops then see one
 * kind of segment, aligned and padded, whatever the caller has.
 */
final class Chunks implements AutoCloseable {
    /** Below this many values, loading the vector kernel costs more than it saves. */
    private static final long LARGE = 4_096;

    private static final String[] ARGUMENTS = {"mean", "sd", "lower", "upper"};

    final Arena arena;
    final Machine machine;
    final Loops loops;

    /** Rows in the current chunk. */
    int rows;

    /** The first row of the current chunk. */
    long start;

    private final long total;

    Chunks(Kernel kernel, long total) {
        this.total = total;
        machine = Machine.of(kernel, total >= LARGE);
        loops = machine.loops();
        arena = Arena.ofConfined();
    }

    /** The number of doubles in a segment. */
    static long length(String name, MemorySegment values) {
        return length(name, values, Double.BYTES);
    }

    /** The number of doubles or floats, which have so many bytes each. */
    static long length(String name, MemorySegment values, int bytes) {
        if (values.byteSize() % bytes != 0) {
            throw new BadInputException(name + " has " + values.byteSize() + " bytes, which are not whole "
                    + (bytes == Float.BYTES ? "floats" : "doubles"));
        }
        return values.byteSize() / bytes;
    }

    /**
     * Checks that an argument has a value for each row, or one for all, and is either the output itself or apart from it. With
     * any other overlap, writing one chunk could change the arguments of a later one.
     */
    void expect(String name, MemorySegment values, int bytes, MemorySegment out) {
        long length = length(name, values, bytes);
        if (length != total && length != 1) {
            throw new BadInputException(name + " has " + length + " values, but the output has " + total);
        }
        boolean inPlace = values.address() == out.address() && values.byteSize() == out.byteSize();
        if (!inPlace && values.asOverlappingSlice(out).isPresent()) {
            throw new BadInputException(name + " overlaps the output; they must be the same memory, or share none");
        }
    }

    /** The same for the four arguments of a truncated normal. */
    void expect(MemorySegment[] arguments, int bytes, MemorySegment out) {
        for (int i = 0; i < arguments.length; i++) {
            expect(ARGUMENTS[i], arguments[i], bytes, out);
        }
    }

    boolean next() {
        start += rows;
        rows = (int) Math.min(Columns.ROWS, total - start);
        return rows > 0;
    }

    MemorySegment column() {
        return Columns.allocate(arena);
    }

    void read(MemorySegment values, MemorySegment column) {
        if (values.byteSize() > Double.BYTES) {
            MemorySegment.copy(values, start * Double.BYTES, column, 0, (long) rows * Double.BYTES);
        } else if (start == 0) {
            Columns.fill(column, values.get(JAVA_DOUBLE_UNALIGNED, 0), rows);
        }
    }

    void write(MemorySegment column, MemorySegment out) {
        MemorySegment.copy(column, 0, out, start * Double.BYTES, (long) rows * Double.BYTES);
    }

    /** The uniforms of a seed for the rows of the current chunk. */
    void uniforms(long seed, MemorySegment column) {
        for (int row = 0; row < rows; row++) {
            column.setAtIndex(JAVA_LONG, row, Counters.tag(start + row));
        }
        loops.uniforms(Counters.key(seed, 0), column, column, rows);
    }

    /** Refuses the first value of the current chunk that is NaN or outside [low, high]. */
    void require(MemorySegment column, double low, double high, String rule) {
        int row = loops.firstOutside(column, low, high, 0, rows);
        if (row < rows) {
            throw refusal(rule + ", but is " + Columns.get(column, row), row);
        }
    }

    /** Adds to a complaint where a row of the current chunk lies in the caller's values. */
    BadInputException refusal(String complaint, int row) {
        return new BadInputException(complaint + " at index " + (start + row));
    }

    @Override
    public void close() {
        arena.close();
    }
}
