package io.ogive.internal.pass;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Design;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.Slot;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.FloatColumns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import org.jspecify.annotations.Nullable;

/**
 * A block as a Gibbs sweep reads it, with each chain's latent values. Equations are counted among those that apply.
 *
 * <p>The first sweep in floats rounds the block in place, so sampling needs no second copy of the data. Each bound becomes
 * the residual at an anchor near the posterior, computed in doubles. The rounding of a regressor then meets only the small
 * distance from that anchor, however large Xβ is beside σ.
 */
final class SweepBlock {
    /**
     * @param bound less the offset, the error at the cell's bound when θ is the anchor
     * @param width of a range whose width the data give
     */
    record EquationColumns(
            MemorySegment regressors,
            MemorySegment bound,
            @Nullable MemorySegment offset,
            @Nullable MemorySegment width,
            @Nullable MemorySegment side) {}

    final Block block;
    final int[] applying;

    /** The equation of the chosen alternative, or -1. */
    final int chosen;

    /** Values from one column to the next. */
    final int stride;

    /** Filled by {@link #prepare}. */
    final EquationColumns[] equations;

    private final boolean floats;
    private final SegmentAllocator allocator;

    /** By chain and equation; empty for a block that keeps none. */
    private final MemorySegment[][] latent;

    /** Whether {@link #latent} has any rows, without the cache miss of asking it. */
    private final boolean keeps;

    private boolean prepared;
    private long firstTag;

    /** The allocator must be safe to use from several threads. */
    SweepBlock(Block block, int[] applying, int chains, boolean floats, SegmentAllocator allocator) {
        this.block = block;
        this.applying = applying;
        this.floats = floats;
        this.allocator = allocator;
        int m = applying.length;
        stride = floats && block.stride > 0 ? FloatColumns.padded(block.rows) : block.stride;
        equations = new EquationColumns[m];
        int largest = -1;
        int censored = 0;
        for (int k = 0; k < m; k++) {
            largest = cell(k) == Cell.LARGEST || cell(k) == Cell.LARGEST_ABOVE ? k : largest;
            censored += cell(k) == Cell.POINT ? 0 : 1;
        }
        chosen = largest;
        keeps = block.pattern.dimensions() > 1;
        latent = new MemorySegment[keeps ? chains : 0][m];
        long bytes = (long) stride * (floats ? Float.BYTES : Double.BYTES);
        if (keepsLatentValues()) {
            SegmentAllocator columns =
                    SegmentAllocator.slicingAllocator(allocator.allocate(bytes * censored * chains, Columns.ALIGNMENT));
            for (MemorySegment[] chain : latent) {
                for (int k = 0; k < m; k++) {
                    chain[k] = columns.allocate(cell(k) == Cell.POINT ? 0 : bytes);
                }
            }
        }
    }

    /** A probit's index is on the scale of its error, so it does without the column of residuals, and its anchor is zero. */
    static boolean isAnchored(Design design) {
        return design.response().hasUnits() || design.hasOffset();
    }

    Cell cell(int k) {
        return block.pattern.cell(applying[k]);
    }

    /** A row with one censored value needs none, since that value is drawn afresh from its exact distribution. */
    boolean keepsLatentValues() {
        return keeps;
    }

    MemorySegment latent(int chain, int k) {
        return latent[chain][k];
    }

    /** The key of this block's draws. Floats hash a row's index in its block, where doubles hash its tag. */
    long key(long ofSweep) {
        return floats ? Counters.key(ofSweep, firstTag) : ofSweep;
    }

    /** Reads a field of each object through which a sweep reaches the first equation. Another thread may be preparing them. */
    long touch() {
        EquationColumns first = equations[0];
        return block.rows + (first == null ? 0 : first.regressors.byteSize() + first.bound.byteSize());
    }

    /** Finds the columns, the first time that it is called. */
    void prepare(Predictor anchor, Workspace w) {
        for (int k = 0; k < applying.length && !prepared; k++) {
            int j = applying[k];
            EquationColumns doubles = new EquationColumns(
                    block.regressors(j),
                    block.slot(j, Slot.BOUND),
                    anchor.design(j).hasOffset() ? block.slot(j, Slot.OFFSET) : null,
                    cell(k) == Cell.BETWEEN && !anchor.isCategorical(j) ? block.slot(j, Slot.WIDTH) : null,
                    block.side(j));
            firstTag = block.tags.get(JAVA_LONG, 0);
            equations[k] = floats ? round(doubles, j, anchor, w) : doubles;
        }
        prepared = true;
    }

    /** A float column ends no later than the double one that it comes from, so none is overwritten before it is read. */
    private EquationColumns round(EquationColumns doubles, int j, Predictor anchor, Workspace w) {
        int columns = anchor.layout.columns(j);
        boolean anchored = isAnchored(anchor.design(j));
        MemorySegment gap = anchored ? anchor.gap(block, j, 1, w) : doubles.bound;
        MemorySegment x = doubles.regressors;
        long bytes = (columns + (doubles.width == null && doubles.side == null ? 1L : 2L)) * stride * Float.BYTES;
        MemorySegment all = bytes <= x.byteSize() ? x : allocator.allocate(bytes, Columns.ALIGNMENT);
        for (int c = 0; c < columns; c++) {
            round(Columns.slice(x, block.stride, c, 1), all, c, w);
        }
        return new EquationColumns(
                all.asSlice(0, bytes),
                // A bound that is not anchored is a shared column of zeros, which reads the same as floats.
                anchored ? round(gap, all, columns, w) : gap,
                null,
                doubles.width == null ? null : round(doubles.width, all, columns + 1, w),
                doubles.side == null ? null : round(doubles.side, all, columns + 1, w));
    }

    private MemorySegment round(MemorySegment doubles, MemorySegment matrix, long column, Workspace w) {
        MemorySegment out = matrix.asSlice(column * stride * Float.BYTES, (long) stride * Float.BYTES);
        w.rounding.round(doubles, out, block.rows);
        return out;
    }
}
