package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Response;
import io.ogive.kernel.internal.normal.NormalCells;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;

/**
 * One equation's standardised {@link NormalCells} in a block, with the derivatives D of their ends h = (bound - x'β)/σ by its own
 * parameters: the coefficients, the free cut points and any log σ. It gathers the rows' derivatives by those ends.
 */
final class EquationCells {
    final NormalCells cells;
    final int ends;

    /** The number of its own parameters. */
    final int size;

    /** The rows' score by each end. */
    final MemorySegment[] score;

    /** The rows' Hessian by two ends, at the sum of their indices. */
    final MemorySegment[] hessian;

    /** For each end, D as a matrix with the block's stride, and as columns. */
    private final MemorySegment[] matrices;

    private final MemorySegment[][] columns;
    private final Block block;
    private final Workspace w;

    /** The room is a matrix with two columns for each of its parameters. */
    EquationCells(Predictor predictor, NormalCells cells, Block block, int j, MemorySegment room, Workspace w) {
        this.cells = cells;
        this.block = block;
        this.w = w;
        int n = block.rows;
        Layout layout = predictor.layout;
        ends = cells.ends.length;
        size = positions(layout, j).length;
        score = zeros(ends);
        hessian = zeros(2 * ends - 1);
        matrices = new MemorySegment[ends];
        columns = new MemorySegment[ends][size];
        int mark = w.mark();
        MemorySegment perSd = w.constant(-1 / predictor.sd(j), n);
        for (int e = 0; e < ends; e++) {
            matrices[e] = Columns.slice(room, block.stride, e * size, size);
            for (int c = 0; c < size; c++) {
                columns[e][c] = Columns.slice(matrices[e], block.stride, c, 1);
                w.loops.affine(0, w.ones, 0, columns[e][c], n);
            }
            w.loops.weigh(block.regressors(j), block.stride, layout.columns(j), perSd, matrices[e], n);
            for (int row = 0; row < n && layout.freeCuts(j) > 0; row++) {
                // Level k lies between the cut points k - 1 and k, of which cut point 0 is not free.
                int cut = block.code(j, row) == Response.NO_CELL ? 0 : block.code(j, row) - 1 + e;
                if (cut >= 1 && cut <= layout.freeCuts(j)) {
                    Columns.set(columns[e][layout.columns(j) + cut - 1], row, 1);
                }
            }
            if (layout.logSdPosition(j) >= 0) {
                w.loops.affine(-1, cells.ends[e], 0, columns[e][size - 1], n);
            }
        }
        w.release(mark);
    }

    /** Where an equation's own parameters stand in θ. */
    static int[] positions(Layout layout, int j) {
        int columns = layout.columns(j);
        int[] positions = new int[columns + layout.freeCuts(j) + (layout.logSdPosition(j) < 0 ? 0 : 1)];
        for (int c = 0; c < positions.length; c++) {
            positions[c] = c < columns
                    ? layout.firstCoefficient(j) + c
                    : c < columns + layout.freeCuts(j)
                            ? layout.cutPosition(j, c - columns + 1)
                            : layout.logSdPosition(j);
        }
        return positions;
    }

    private MemorySegment[] zeros(int count) {
        MemorySegment[] zeros = new MemorySegment[count];
        for (int i = 0; i < count; i++) {
            zeros[i] = w.constant(0, block.rows);
        }
        return zeros;
    }

    /** Writes Σₑ xₑ Dₑ for one parameter, given a column x for each end from an index on. */
    void chain(MemorySegment[] byEnd, int first, int parameter, MemorySegment out) {
        w.loops.multiply(1, byEnd[first], columns[0][parameter], 0, out, block.rows);
        if (ends == 2) {
            w.loops.multiplyAdd(1, byEnd[first + 1], columns[1][parameter], out, out, block.rows);
        }
    }

    /** Adds Dₑ'x, with the rows' weights, to the sums from an index on. */
    void addProducts(int end, MemorySegment x, double[] sums, int first) {
        int mark = w.mark();
        w.loops.dots(matrices[end], block.stride, size, w.weighted(block, x), sums, first, block.rows);
        w.release(mark);
    }
}
