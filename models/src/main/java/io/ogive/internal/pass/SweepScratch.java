package io.ogive.internal.pass;

import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.SweepLoops;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Arrays;

/** One thread's columns for a Gibbs sweep, in the precision of its loops. Equations are counted among those that apply. */
final class SweepScratch {
    final SweepLoops loops;

    /** The errors as a matrix with a stride of {@link Columns#ROWS}, and as its columns. */
    final MemorySegment errors;

    final MemorySegment[] error;

    /** The error at each cell's bound. */
    final MemorySegment[] gap;

    /** The regressors of the cut points, likewise, with their positions in θ. */
    final MemorySegment cuts;

    final MemorySegment[] cut;
    final int[] cutPositions;
    final double[] products;

    final MemorySegment zeros;
    final MemorySegment centre;
    final MemorySegment lower;
    final MemorySegment width;
    final MemorySegment draw;

    /** Of the last block, in its {@link LatentState}. */
    int blockIndex;

    /** Keeps the compiler from dropping the reads that only fill the cache. */
    long touched;

    private final long columnBytes;

    SweepScratch(SweepLoops loops, int valueBytes, int equations, SegmentAllocator allocator) {
        this.loops = loops;
        columnBytes = (long) Columns.ROWS * valueBytes;
        errors = allocate(allocator, equations);
        error = columns(errors);
        gap = columns(allocate(allocator, equations));
        cuts = allocate(allocator, 2 * equations);
        cut = columns(cuts);
        cutPositions = new int[cut.length];
        products = new double[cut.length];
        zeros = allocate(allocator, 1).fill((byte) 0);
        centre = allocate(allocator, 1);
        lower = allocate(allocator, 1);
        width = allocate(allocator, 1);
        draw = allocate(allocator, 1);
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
