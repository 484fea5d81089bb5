package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Slot;
import java.lang.foreign.MemorySegment;

/** Sums X'r and then r'r, for one equation's regressors X and another's observed response r: its value, or its level's number. */
public record ResponseProductsPass(Layout layout, int response, boolean categorical, int equation) implements Pass {
    @Override
    public int size() {
        return layout.columns(equation) + 1;
    }

    @Override
    public boolean visits(Block block) {
        return block.pattern.applies(response) && block.pattern.applies(equation);
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        MemorySegment r =
                categorical ? w.constant(block.pattern.level(response), block.rows) : block.slot(response, Slot.BOUND);
        MemorySegment weighted = w.weighted(block, r);
        w.loops.dots(block.regressors(equation), block.stride, sums.length - 1, weighted, sums, 0, block.rows);
        sums[sums.length - 1] += w.dot(r, weighted, block.rows);
    }
}
