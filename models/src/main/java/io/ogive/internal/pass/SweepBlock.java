package io.ogive.internal.pass;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Design;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.Response;
import io.ogive.internal.family.Slot;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.FloatColumns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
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
     * @param codes null unless the equation's cell differs by row
     */
    record EquationColumns(
            MemorySegment regressors,
            MemorySegment bound,
            @Nullable MemorySegment offset,
            @Nullable MemorySegment width,
            @Nullable Codes codes) {}

    /**
     * Each row's code, in the forms that arithmetic can use.
     *
     * @param side -1 below the bound, 0 at it, and otherwise 1
     * @param reach {@link #UNBOUNDED} where the equation does not apply, and otherwise 0; null if it applies throughout
     * @param level null for an equation without free cut points
     */
    record Codes(
            MemorySegment side,
            @Nullable MemorySegment reach,
            @Nullable MemorySegment level) {}

    /** In standard deviations, a bound with no probability below it. It is finite, so that a width can be added. */
    static final double UNBOUNDED = -1e30;

    final Block block;
    final int[] applying;

    /** The equation of the chosen alternative, or -1. */
    final int chosen;

    /** Values from one column to the next. */
    final int stride;

    /** Filled by {@link #prepare}. */
    final EquationColumns[] equations;

    private final Cell[] cells;
    private final boolean floats;
    private final SegmentAllocator allocator;

    /** By chain and equation; empty for a block that keeps none. */
    private final MemorySegment[][] latent;

    /** Whether {@link #latent} has any rows, without the cache miss of asking it. */
    private final boolean keeps;

    private boolean prepared;
    private long firstTag;

    /**
     * @param cells by equation that applies
     * @param allocator safe to use from several threads
     */
    SweepBlock(Block block, int[] applying, Cell[] cells, int chains, boolean floats, SegmentAllocator allocator) {
        this.block = block;
        this.applying = applying;
        this.cells = cells;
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
        return cells[k];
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
        if (prepared) {
            return;
        }
        firstTag = block.tags.get(JAVA_LONG, 0);
        // Backwards, since shared regressors are rounded with their first equation, and the others' bounds need them.
        for (int k = applying.length - 1; k >= 0; k--) {
            int mark = w.mark();
            equations[k] = block.codes == null ? ofPattern(k, anchor, w) : byRow(k, anchor, w);
            w.release(mark);
        }
        prepared = true;
    }

    private EquationColumns ofPattern(int k, Predictor anchor, Workspace w) {
        int j = applying[k];
        EquationColumns doubles = new EquationColumns(
                block.regressors(j),
                block.slot(j, Slot.BOUND),
                anchor.design(j).hasOffset() ? block.slot(j, Slot.OFFSET) : null,
                cell(k) == Cell.BETWEEN && !anchor.isCategorical(j) ? block.slot(j, Slot.WIDTH) : null,
                null);
        return floats ? round(doubles, j, anchor, w) : doubles;
    }

    /** All equations apply in such a block. Where one does not in a row, its regressors are zero, and so is its bound here. */
    private EquationColumns byRow(int j, Predictor anchor, Workspace w) {
        int n = block.rows;
        Design design = anchor.design(j);
        MemorySegment bound = block.slot(j, Slot.BOUND);
        long bytes = (long) stride * (floats ? Float.BYTES : Double.BYTES);
        // Two columns of floats take the place of the bounds.
        boolean reused = floats && design.varies(Slot.BOUND) && 2 * bytes <= bound.byteSize();
        SegmentAllocator room = reused ? SegmentAllocator.slicingAllocator(bound) : allocator;
        if (isAnchored(design)) {
            bound = keep(w.multiply(1, w.applying(block, j), anchor.gap(block, j, 1, w), 0, n), room, w);
        }
        MemorySegment width = null;
        Codes codes = null;
        if (cell(j) == Cell.BY_ROW) {
            MemorySegment reach = byCell(j, design, cell -> cell == Cell.ABSENT ? UNBOUNDED : 0, w);
            codes = new Codes(
                    keep(byCell(j, design, cell -> cell == Cell.POINT ? 0 : cell.side(), w), room, w),
                    w.loops.firstOutside(reach, 0, 0, 0, n) < n ? keep(reach, allocator, w) : null,
                    anchor.layout.freeCuts(j) > 0 ? keep(w.codes(block, j), allocator, w) : null);
            MemorySegment open = byCell(j, design, cell -> cell == Cell.BETWEEN ? 0 : Double.POSITIVE_INFINITY, w);
            if (!anchor.isCategorical(j) && w.loops.firstOutside(open, 1, Double.POSITIVE_INFINITY, 0, n) < n) {
                width = keep(w.add(1, open, 1, block.slot(j, Slot.WIDTH), n), allocator, w);
            }
        }
        MemorySegment x = block.regressors(j);
        int columns = anchor.layout.columns(j);
        if (floats && anchor.owner(j) == j) {
            for (int c = 0; c < columns; c++) {
                round(Columns.slice(x, block.stride, c, 1), x, c, w);
            }
        }
        return new EquationColumns(x, bound, null, width, codes);
    }

    private MemorySegment byCell(int j, Design design, ToDoubleFunction<Cell> value, Workspace w) {
        double[] table = IntStream.range(Response.NO_CELL, design.response().codes())
                .mapToObj(design.response()::cell)
                .mapToDouble(value)
                .toArray();
        return w.byCode(block, j, table);
    }

    /** A lasting copy of a column, in the sweep's precision. */
    private MemorySegment keep(MemorySegment doubles, SegmentAllocator room, Workspace w) {
        long bytes = (long) stride * (floats ? Float.BYTES : Double.BYTES);
        MemorySegment copy = room.allocate(bytes, Columns.ALIGNMENT);
        return floats ? round(doubles, copy, 0, w) : copy.copyFrom(doubles.asSlice(0, bytes));
    }

    /** A float column ends no later than the double one that it comes from, so none is overwritten before it is read. */
    private EquationColumns round(EquationColumns doubles, int j, Predictor anchor, Workspace w) {
        int columns = anchor.layout.columns(j);
        boolean anchored = isAnchored(anchor.design(j));
        MemorySegment gap = anchored ? anchor.gap(block, j, 1, w) : doubles.bound;
        MemorySegment x = doubles.regressors;
        long bytes = (columns + (doubles.width == null ? 1L : 2L)) * stride * Float.BYTES;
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
                null);
    }

    private MemorySegment round(MemorySegment doubles, MemorySegment matrix, long column, Workspace w) {
        MemorySegment out = matrix.asSlice(column * stride * Float.BYTES, (long) stride * Float.BYTES);
        w.rounding.round(doubles, out, block.rows);
        return out;
    }
}
