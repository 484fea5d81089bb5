package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.linalg.Matrix;
import io.ogive.kernel.internal.simd.Columns;

/** Sums the cross-products of the equations' generalised residuals, given a model whose parts are the single equations. */
public record ResidualProductsPass(BoxModel margins) implements Pass {
    public Matrix run(PassRunner runner) {
        return Matrix.copyOf(margins.parts.size(), margins.parts.size(), runner.run(this), 0)
                .mirrorUpper();
    }

    @Override
    public int size() {
        return margins.parts.size() * margins.parts.size();
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        int equations = margins.parts.size();
        Workspace.Wide room = w.wide(equations);
        margins.visit(
                block,
                Columns.ROWS,
                w,
                (j, rows) -> w.loops.affine(
                        1,
                        rows.byMean.get(0),
                        0,
                        room.left().asSlice(((long) j * Columns.ROWS + rows.from) * Double.BYTES),
                        rows.count));
        room.products()
                .addWeightedUpper(
                        room.left(),
                        w.weighted(block, w.ones),
                        equations,
                        Columns.ROWS,
                        block.rows,
                        sums,
                        0,
                        equations);
    }
}
