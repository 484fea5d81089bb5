package io.ogive.kernel.internal.normal;

import io.ogive.kernel.internal.scalar.Counters;
import java.lang.foreign.MemorySegment;

/**
 * A Gibbs sampler for each box in a column (Geweke 1991; Smith Ramírez 2007, section 1.2), with the rows in the lanes. Its
 * state is new columns of the scratch.
 */
public final class BoxChain {
    private static final int LEAST_BURN_IN = 4;
    private static final int MOST_BURN_IN = 2_000;

    /** The current draw of each coordinate. */
    public final MemorySegment[] state;

    private final Box box;
    private final double[][] precision;
    private final MemorySegment tags;
    private final long key;
    private final Scratch s;

    /**
     * Starts each coordinate at its own truncated mean.
     *
     * @param precision the inverse of the box's correlation matrix
     */
    public BoxChain(Box box, double[][] precision, MemorySegment tags, long key, Scratch scratch) {
        this.box = box;
        this.precision = precision;
        this.tags = tags;
        this.key = key;
        s = scratch;
        state = new MemorySegment[box.size()];
        for (int k = 0; k < state.length; k++) {
            box.marginalMoments(k, s);
            state[k] = s.affine(1, s.ranges.mean, 0, box.rows());
        }
    }

    /**
     * The burn-in. Each sweep shrinks the distance from the mean by about 1 - 1/v, for the largest variance inflation
     * factor v.
     */
    public int burnIn() {
        double inflation = 1;
        for (int k = 0; k < state.length; k++) {
            inflation = Math.max(inflation, precision[k][k]);
        }
        return box.isProduct() ? 0 : (int) Math.min(MOST_BURN_IN, LEAST_BURN_IN + 8 * (inflation - 1));
    }

    /** Draws each coordinate given the others. A sweep's uniforms depend on its number alone, which may be negative. */
    public void sweep(long number) {
        s.checkCancelled();
        int n = box.rows();
        for (int k = 0; k < state.length; k++) {
            int mark = s.mark();
            double perSd = Math.sqrt(precision[k][k]);
            MemorySegment centre = s.constant(0, n);
            for (int j = 0; j < state.length; j++) {
                s.accumulate(j == k ? 0 : -precision[k][j] / precision[k][k], state[j], centre, n);
            }
            MemorySegment width = box.width()[k];
            Box range = Box.range(
                    s.add(perSd, box.lower()[k], -perSd, centre, n),
                    width == null ? null : s.affine(perSd, width, 0, n),
                    n);
            MemorySegment uniform = s.uniformsOf(Counters.key(Counters.key(key, k), number), tags, n);
            s.loops.add(1, centre, 1 / perSd, range.quantile(0, uniform, s), state[k], n);
            s.release(mark);
        }
    }
}
