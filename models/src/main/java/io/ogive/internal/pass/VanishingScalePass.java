package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Cell;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Objects;

/**
 * Finds the rows that show a value and whose σ is next to nothing beside the equation's typical one. The statistic is their
 * number, and then the sum of their regressors of log σ.
 */
public record VanishingScalePass(Predictor predictor, int equation) implements Pass {
    /** A millionth. Such a row outweighs the others by 1e12, which leaves the Hessian few digits of them. */
    public static final double LEAST_LOG_SCALE = -13.8;

    @Override
    public int size() {
        return 1 + predictor.layout.columns(predictor.layout.scaleTerm(equation));
    }

    @Override
    public boolean visits(Block block) {
        return block.pattern.cell(equation) == Cell.POINT;
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        MemorySegment log = Objects.requireNonNull(predictor.logScale(block, equation, w));
        MemorySegment z = block.regressors(predictor.layout.scaleTerm(equation));
        int n = block.rows;
        for (int row = 0;
                (row = w.loops.firstOutside(log, LEAST_LOG_SCALE, Double.POSITIVE_INFINITY, row, n)) < n;
                row++) {
            sums[0]++;
            for (int c = 1; c < sums.length; c++) {
                sums[c] += Columns.get(z, (c - 1L) * block.stride + row);
            }
        }
    }
}
