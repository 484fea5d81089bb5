package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Cell;
import java.lang.foreign.MemorySegment;

/**
 * Counts the columns of blocks that floats cannot serve. A sweep finds an interval's upper end from its lower one, and keeps a
 * latent value as its distance from its bound. Both lose their digits where that bound is very far from the row's mean, as when
 * -99999999 stands for an open end.
 */
public record DistantBoundsPass(Predictor anchor) implements Pass {
    /** In standard deviations. Floats are 3e-5 apart here, a third of a posterior's standard deviation at 1e8 rows. */
    private static final double DISTANT = 256;

    @Override
    public int size() {
        return 1;
    }

    @Override
    public boolean visits(Block block) {
        return block.pattern.dimensions() > 1 || block.pattern.has(Cell.BETWEEN);
    }

    @Override
    public void add(Block block, Workspace w, double[] count) {
        for (int j : anchor.groups().get(block.pattern.group)) {
            if (block.pattern.cell(j) != Cell.POINT) {
                int mark = w.mark();
                MemorySegment gap =
                        w.multiply(1 / anchor.sd(j), w.applying(block, j), anchor.gap(block, j, 1, w), 0, block.rows);
                count[0] += w.loops.firstOutside(gap, -DISTANT, DISTANT, 0, block.rows) < block.rows ? 1 : 0;
                w.release(mark);
            }
        }
    }
}
