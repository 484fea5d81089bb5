package io.ogive.internal.pass;

import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.SweepLoops;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One thread's columns for a Gibbs sweep, in the precision of its loops. Equations are counted among those that apply. */
final class SweepScratch {
    final SweepLoops loops;

    /**
     * The errors and then the regressors of the cut points, as a matrix with a stride of {@link Columns#ROWS} and as its
     * columns.
     */
    final MemorySegment matrix;

    final MemorySegment[] column;

    /** Where each of those stands among the rows of {@link MomentSums}. */
    final int[] positions;

    /** The error at each cell's bound. */
    final MemorySegment[] gap;

    final double[] products;

    final MemorySegment zeros;
    final MemorySegment centre;
    final MemorySegment lower;
    final MemorySegment width;
    final MemorySegment draw;
    final MemorySegment spare;

    /** Of the last block, in its {@link LatentState}. */
    int blockIndex;

    /** Keeps the compiler from dropping the reads that only fill the cache. */
    long touched;

    private final long columnBytes;

    SweepScratch(SweepLoops loops, int valueBytes, Layout layout, SegmentAllocator allocator) {
        this.loops = loops;
        columnBytes = (long) Columns.ROWS * valueBytes;
        matrix = allocate(allocator, layout.equations + layout.linear - layout.coefficients);
        column = columns(matrix);
        positions = new int[column.length];
        gap = columns(allocate(allocator, layout.equations));
        int widest =
                IntStream.range(0, layout.equations).map(layout::columns).max().orElseThrow();
        products = new double[Math.max(widest, column.length) * column.length];
        zeros = allocate(allocator, 1).fill((byte) 0);
        centre = allocate(allocator, 1);
        lower = allocate(allocator, 1);
        width = allocate(allocator, 1);
        draw = allocate(allocator, 1);
        spare = allocate(allocator, 1);
    }

    /** out = c. */
    void fill(double c, MemorySegment out, int n) {
        loops.add(0, zeros, 0, zeros, c, out, n);
    }

    private MemorySegment allocate(SegmentAllocator allocator, int columns) {
        return allocator.allocate(columns * columnBytes, Columns.ALIGNMENT);
    }

    private MemorySegment[] columns(MemorySegment matrix) {
        MemorySegment[] columns = new MemorySegment[(int) (matrix.byteSize() / columnBytes)];
        Arrays.setAll(columns, c -> matrix.asSlice(c * columnBytes, columnBytes));
        return columns;
    }
}
