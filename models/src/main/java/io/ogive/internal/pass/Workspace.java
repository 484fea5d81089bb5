package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Design;
import io.ogive.kernel.internal.Columns;
import io.ogive.kernel.internal.Loops;
import io.ogive.kernel.internal.Machine;
import io.ogive.kernel.internal.Products;
import io.ogive.kernel.internal.Ranges;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.List;

/** One thread's scratch space. Columns are handed out like a stack, and all come back before the next block. */
public final class Workspace {
    final Loops loops;
    final Ranges ranges;
    final Products products;
    final MemorySegment ones;
    final RowTerms terms;
    final RowTerms otherTerms;
    final Residuals residuals;

    private final SegmentAllocator allocator;
    private final List<MemorySegment> pool = new ArrayList<>();
    private final double[] scalar = new double[1];
    private int taken;

    Workspace(Dataset data, Machine machine, SegmentAllocator allocator) {
        this.allocator = allocator;
        int widest = 0;
        for (Design design : data.designs()) {
            widest = Math.max(widest, design.columns());
        }
        loops = machine.loops();
        ranges = new Ranges(loops, allocator);
        products = new Products(machine, allocator, widest);
        ones = Columns.allocate(allocator);
        Columns.fill(ones, 1, Columns.ROWS);
        terms = new RowTerms(data.designs().size());
        otherTerms = new RowTerms(data.designs().size());
        residuals = new Residuals(data.designs().size());
    }

    /** A column with undefined contents. */
    MemorySegment take() {
        if (taken == pool.size()) {
            pool.add(Columns.allocate(allocator));
        }
        return pool.get(taken++);
    }

    /** The state of the stack, for {@link #release}. */
    int mark() {
        return taken;
    }

    /** Takes back the columns that were handed out since a mark. */
    void release(int mark) {
        taken = mark;
    }

    void reset() {
        taken = 0;
    }

    /** A new column a x + c. */
    MemorySegment affine(double a, MemorySegment x, double c, int n) {
        MemorySegment out = take();
        loops.affine(a, x, c, out, n);
        return out;
    }

    /** A new column a x + b y. */
    MemorySegment add(double a, MemorySegment x, double b, MemorySegment y, int n) {
        MemorySegment out = take();
        loops.add(a, x, b, y, out, n);
        return out;
    }

    /** A new column a x y + c. */
    MemorySegment multiply(double a, MemorySegment x, MemorySegment y, double c, int n) {
        MemorySegment out = take();
        loops.multiply(a, x, y, c, out, n);
        return out;
    }

    /** A new column a x y + z. */
    MemorySegment multiplyAdd(double a, MemorySegment x, MemorySegment y, MemorySegment z, int n) {
        MemorySegment out = take();
        loops.multiplyAdd(a, x, y, z, out, n);
        return out;
    }

    MemorySegment constant(double value, int n) {
        return affine(value, ones, 0, n);
    }

    /** A column times the block's weights; the column itself if there are none. */
    MemorySegment weighted(Block block, MemorySegment x) {
        MemorySegment weights = block.weights;
        return weights == null ? x : multiply(1, weights, x, 0, block.rows);
    }

    double dot(MemorySegment x, MemorySegment y, int n) {
        scalar[0] = 0;
        loops.dots(x, 0, 1, y, scalar, 0, n);
        return scalar[0];
    }

    /** The weighted sum of a column. */
    double sum(Block block, MemorySegment x) {
        MemorySegment weights = block.weights;
        return dot(x, weights == null ? ones : weights, block.rows);
    }
}
