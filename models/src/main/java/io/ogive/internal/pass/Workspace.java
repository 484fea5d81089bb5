package io.ogive.internal.pass;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import io.ogive.blas.Blas;
import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Design;
import io.ogive.internal.family.EquationRows;
import io.ogive.internal.family.Response;
import io.ogive.internal.family.RowTerms;
import io.ogive.internal.runtime.Call;
import io.ogive.kernel.internal.normal.CellPairs;
import io.ogive.kernel.internal.normal.DoubleSweepLoops;
import io.ogive.kernel.internal.normal.ExactBoxes;
import io.ogive.kernel.internal.normal.MatrixScratch;
import io.ogive.kernel.internal.normal.Scratch;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Machine;
import io.ogive.kernel.internal.simd.Products;
import io.ogive.kernel.internal.simd.Rounding;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One thread's scratch space for passes. All its columns come back before the next block. */
public final class Workspace extends Scratch {
    public final Products products;
    final ExactBoxes boxes;
    final CellPairs pairs;
    final MatrixScratch matrices;
    final Blas blas;
    public final RowTerms terms;
    final RowTerms otherTerms;
    final Residuals residuals;
    final EquationRows rows;

    final Rounding rounding = new Rounding();

    /** The thread whose interrupt ends the pass. */
    Thread caller = Thread.currentThread();

    /** For each equation, what grouped effects add to its linear predictor in the current block, or null. */
    public final @Nullable MemorySegment[] shifts;

    /** A column on the heap. */
    public final double[] values = new double[Columns.ROWS];

    private final short[] rowCodes = new short[Columns.ROWS];
    private final int equations;
    private final Machine machine;
    private final SegmentAllocator allocator;
    private @Nullable Wide wide;
    private @Nullable SweepScratch floatSweep;
    private @Nullable SweepScratch doubleSweep;

    /** Two matrices, and room for their cross-product. */
    record Wide(int columns, MemorySegment left, MemorySegment right, Products products) {}

    Workspace(Dataset data, Machine machine, SegmentAllocator allocator) {
        super(machine.loops(), allocator);
        this.machine = machine;
        this.allocator = allocator;
        equations = data.designs().size();
        shifts = new MemorySegment[equations];
        int widest = 0;
        for (Design design : data.designs()) {
            widest = Math.max(widest, Math.max(design.mean.columns(), design.scale.columns()));
        }
        products = new Products(machine, allocator, widest);
        boxes = new ExactBoxes(this);
        pairs = new CellPairs(this);
        matrices = new MatrixScratch(this, machine.matrixLoops(), allocator);
        blas = machine.blas();
        terms = new RowTerms(equations);
        otherTerms = new RowTerms(equations);
        residuals = new Residuals(equations);
        rows = new EquationRows(this, terms, otherTerms);
    }

    @Override
    public void checkCancelled() {
        Call.stopIfInterrupted(caller);
    }

    /** Readies it for another block. */
    public void clear() {
        reset();
        Arrays.fill(shifts, null);
    }

    /** Copies a column to the heap. */
    public static double[] read(MemorySegment column, double[] into, int first, int n) {
        MemorySegment.copy(column, JAVA_DOUBLE, 0, into, first, n);
        return into;
    }

    /** Room for matrices wider than any equation's. */
    Wide wide(int columns) {
        if (wide == null || wide.columns < columns) {
            wide = new Wide(
                    columns,
                    Columns.allocate(allocator, columns),
                    Columns.allocate(allocator, columns),
                    new Products(machine, allocator, columns));
        }
        return wide;
    }

    /** The columns and loops of a Gibbs sweep in one precision. */
    SweepScratch sweep(boolean floats, Layout layout) {
        if (floats) {
            if (floatSweep == null) {
                floatSweep = new SweepScratch(machine.floatLoops(allocator), Float.BYTES, layout, allocator);
            }
            return floatSweep;
        }
        if (doubleSweep == null) {
            doubleSweep = new SweepScratch(new DoubleSweepLoops(this), Double.BYTES, layout, allocator);
        }
        return doubleSweep;
    }

    /** A column of 1 where an equation of the block's pattern applies, and else 0. It is not to be changed. */
    MemorySegment applying(Block block, int equation) {
        if (block.codes == null) {
            return ones;
        }
        MemorySegment applying = codes(block, equation);
        loops.affine(1, applying, -Response.NO_CELL, applying, block.rows);
        loops.clamp(applying, 0, 1, applying, block.rows);
        return applying;
    }

    /** A new column of each row's code. */
    MemorySegment codes(Block block, int equation) {
        if (block.codes == null) {
            return constant(block.pattern.level(equation), block.rows);
        }
        MemorySegment.copy(
                block.codes, JAVA_SHORT, (long) equation * block.stride * Short.BYTES, rowCodes, 0, block.rows);
        for (int row = 0; row < block.rows; row++) {
            values[row] = rowCodes[row];
        }
        return copyOfValues(block.rows);
    }

    /** A new column of what a table holds for each row's code. Its first entry is for {@link Response#NO_CELL}. */
    MemorySegment byCode(Block block, int equation, double[] table) {
        if (block.codes == null) {
            return constant(table[block.pattern.level(equation) - Response.NO_CELL], block.rows);
        }
        MemorySegment.copy(
                block.codes, JAVA_SHORT, (long) equation * block.stride * Short.BYTES, rowCodes, 0, block.rows);
        lookUp(table, block.rows);
        return copyOfValues(block.rows);
    }

    private void lookUp(double[] table, int n) {
        for (int row = 0; row < n; row++) {
            values[row] = table[rowCodes[row] - Response.NO_CELL];
        }
    }

    /** A new column of the first {@link #values}. */
    public MemorySegment copyOfValues(int n) {
        MemorySegment column = take();
        MemorySegment.copy(values, 0, column, JAVA_DOUBLE, 0, n);
        return column;
    }

    /** A column times the block's weights; the column itself if there are none. */
    public MemorySegment weighted(Block block, MemorySegment x) {
        MemorySegment weights = block.weights;
        return weights == null ? x : multiply(1, weights, x, 0, block.rows);
    }

    /** The weighted sum of a column. */
    public double sum(Block block, MemorySegment x) {
        MemorySegment weights = block.weights;
        return dot(x, weights == null ? ones : weights, block.rows);
    }
}
