package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.Response;
import io.ogive.internal.family.Slot;
import io.ogive.kernel.internal.normal.NormalCells;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;

/** The range in which an equation's error lies in each row, whatever the rows' codes. */
final class RowRanges implements Serializable {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private final Predictor predictor;

    /** By equation, then by code as {@link Workspace#byCode} wants: what the code adds to the row's bound, for each end. */
    private final double[][] belowBound;

    private final double[][] aboveBound;

    /**
     * New columns. An end may be infinite, and both are where the equation does not apply.
     *
     * @param width zero where the row shows a value, and infinite where an end is
     */
    record Ends(MemorySegment lower, MemorySegment upper, MemorySegment width) {}

    RowRanges(Predictor predictor) {
        this.predictor = predictor;
        int equations = predictor.layout.equations;
        belowBound = new double[equations][];
        aboveBound = new double[equations][];

        for (int j = 0; j < equations; j++) {
            Response response = predictor.design(j).response();
            belowBound[j] = new double[response.codes() - Response.NO_CELL];
            aboveBound[j] = new double[belowBound[j].length];
            for (int code = Response.NO_CELL; code < response.codes(); code++) {
                Cell cell = response.cell(code);
                belowBound[j][code - Response.NO_CELL] =
                        cell == Cell.ABSENT || cell == Cell.BELOW ? -INFINITY : cut(j, code - 1);
                aboveBound[j][code - Response.NO_CELL] =
                        cell == Cell.ABSENT || cell == Cell.ABOVE ? INFINITY : cut(j, code);
            }
        }
    }

    private double cut(int j, int level) {
        return predictor.isCategorical(j) ? predictor.layout.cut(predictor.theta, j, level) : 0;
    }

    /** The cells of the standardised error, in new columns. */
    NormalCells cells(Block block, int j, Workspace w) {
        Ends ends = of(block, j, w);
        return new NormalCells(ends.lower, ends.upper, ends.width, predictor.sd(j), block.rows, w);
    }

    Ends of(Block block, int j, Workspace w) {
        int n = block.rows;
        MemorySegment lower = w.byCode(block, j, belowBound[j]);
        MemorySegment upper = w.byCode(block, j, aboveBound[j]);
        MemorySegment width = w.add(1, upper, -1, lower, n);
        int mark = w.mark();
        MemorySegment gap = predictor.mean(block, j, w);
        w.loops.add(1, block.slot(j, Slot.BOUND), -1, gap, gap, n);
        w.accumulate(1, gap, lower, n);
        w.accumulate(1, gap, upper, n);
        if (!predictor.isCategorical(j)) {
            w.accumulate(1, block.slot(j, Slot.WIDTH), upper, n);
            w.accumulate(1, block.slot(j, Slot.WIDTH), width, n);
        }
        w.release(mark);
        return new Ends(lower, upper, width);
    }
}
