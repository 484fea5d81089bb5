package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import java.lang.foreign.MemorySegment;

/**
 * Tests whether the rows in which one equation is absent are unrelated to each other equation's error. With u that one's
 * generalised residual, and m the indicator of absence less its mean, z = Σum/√(Σu²m²) over the rows that have u.
 */
public final class AbsencePass implements Pass {
    /** For each equation, the sums of 1, u and u², first over its rows and then over those that lack the other. */
    private static final int SUMS = 6;

    private final RowRanges ranges;
    private final int equations;
    private final int absent;
    private final boolean samplingWeights;

    public AbsencePass(Predictor predictor, int absent, boolean samplingWeights) {
        this.absent = absent;
        this.samplingWeights = samplingWeights;
        ranges = new RowRanges(predictor);
        equations = predictor.layout.equations;
    }

    /** Each equation's z; zero where all its rows, or none, lack the other. */
    public double[] statistics(PassRunner runner) {
        double[] sums = runner.run(this);
        double[] z = new double[equations];
        for (int j = 0; j < equations; j++) {
            int all = SUMS * j;
            int lacking = all + SUMS / 2;
            double share = sums[lacking] / sums[all];
            double variance = (1 - 2 * share) * sums[lacking + 2] + share * share * sums[all + 2];
            z[j] = share > 0 && share < 1 ? (sums[lacking + 1] - share * sums[all + 1]) / Math.sqrt(variance) : 0;
        }
        return z;
    }

    @Override
    public int size() {
        return SUMS * equations;
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        int n = block.rows;
        MemorySegment lacking = w.affine(-1, w.applying(block, absent), 1, n);
        for (int j = 0; j < equations; j++) {
            int mark = w.mark();
            MemorySegment residual = ranges.cells(block, j, w).mean(w);
            MemorySegment square =
                    w.multiply(1, residual, samplingWeights ? w.weighted(block, residual) : residual, 0, n);
            int next = SUMS * j;
            for (MemorySegment column : new MemorySegment[] {w.applying(block, j), residual, square}) {
                sums[next] += w.sum(block, column);
                sums[next++ + SUMS / 2] += w.sum(block, w.multiply(1, lacking, column, 0, n));
            }
            w.release(mark);
        }
    }
}
