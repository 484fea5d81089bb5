package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Slot;
import io.ogive.internal.linalg.Matrix;
import java.lang.foreign.MemorySegment;

/**
 * Sums the cross-products of [Z X r] over the rows in which two equations apply, where Z and X are the first's and the second's
 * regressors, and r is the first's observed response: its value, or its level's number.
 */
public record PairProductsPass(Layout layout, int first, boolean categorical, int second) implements Pass {
    public Matrix run(PassRunner runner) {
        return Matrix.copyOf(order(), order(), runner.run(this), 0).mirrorUpper();
    }

    private int order() {
        return layout.columns(first) + layout.columns(second) + 1;
    }

    @Override
    public int size() {
        return order() * order();
    }

    @Override
    public boolean visits(Block block) {
        return block.pattern.applies(first) && block.pattern.applies(second);
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        int n = block.rows;
        int z = layout.columns(first);
        int x = layout.columns(second);
        Workspace.Wide room = w.wide(order());
        long bytes = (long) block.stride * Double.BYTES;
        MemorySegment.copy(block.regressors(first), 0, room.left(), 0, z * bytes);
        MemorySegment.copy(block.regressors(second), 0, room.left(), z * bytes, x * bytes);
        MemorySegment.copy(
                categorical ? w.codes(block, first) : block.slot(first, Slot.BOUND),
                0,
                room.left(),
                (z + x) * bytes,
                bytes);
        MemorySegment both =
                w.weighted(block, w.multiply(1, w.applying(block, first), w.applying(block, second), 0, n));
        room.products().addWeightedUpper(room.left(), both, order(), block.stride, n, sums, 0, order());
    }
}
