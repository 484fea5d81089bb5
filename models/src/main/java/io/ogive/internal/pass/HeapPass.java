package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.Slot;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;

/**
 * Sums, over the uncensored rows within some distance of a censoring limit, their weight, and their distance and its square,
 * and their value.
 */
public record HeapPass(int equation, Slot limit, double reach) implements Pass {
    @Override
    public int size() {
        return 4;
    }

    @Override
    public boolean visits(Block block) {
        return block.pattern.cell(equation) == Cell.POINT || block.codes != null;
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        int n = block.rows;
        double inward = limit == Slot.CENSOR_LOWER ? 1 : -1;
        MemorySegment value = block.slot(equation, Slot.BOUND);
        MemorySegment distances = w.add(inward, value, -inward, block.slot(equation, limit), n);
        for (int row = 0; (row = w.loops.firstOutside(distances, reach, Double.POSITIVE_INFINITY, row, n)) < n; row++) {
            if (block.code(equation, row) != Cell.POINT.code()) {
                continue;
            }
            double weight = block.weights == null ? 1 : Columns.get(block.weights, row);
            double distance = Columns.get(distances, row);
            sums[0] += weight;
            sums[1] += weight * distance;
            sums[2] += weight * distance * distance;
            sums[3] += weight * Columns.get(value, row);
        }
    }
}
