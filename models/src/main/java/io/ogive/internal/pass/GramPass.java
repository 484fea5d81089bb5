package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.linalg.Matrix;
import java.lang.foreign.MemorySegment;

/** The weighted cross-products Xi'WXj of the regressors, for each group of equations that apply together. */
public final class GramPass implements Pass {
    private final Dataset data;
    private final Layout layout;
    private final MomentsPass.Rows rows;
    private final int order;

    private GramPass(Dataset data, Layout layout, MomentsPass.Rows rows) {
        this.rows = rows;
        this.data = data;
        this.layout = layout;
        order = layout.coefficients;
    }

    /** A matrix over all coefficients for each group, with zeros for the equations outside it. */
    public static Matrix[] run(Dataset data, Layout layout, MomentsPass.Rows rows, PassRunner runner) {
        GramPass pass = new GramPass(data, layout, rows);
        double[] sums = runner.run(pass);
        Matrix[] grams = new Matrix[data.groups().size()];
        for (int group = 0; group < grams.length; group++) {
            grams[group] = Matrix.copyOf(pass.order, pass.order, sums, group * pass.order * pass.order)
                    .mirrorUpper();
        }
        return grams;
    }

    @Override
    public int size() {
        return Math.multiplyExact(data.groups().size(), order * order);
    }

    @Override
    public boolean visits(Block block) {
        return rows.include(block);
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        int[] applying = data.groups().get(block.pattern.group);
        MemorySegment weights = block.weights;
        for (int j : applying) {
            int k = layout.columns(j);
            MemorySegment x = block.regressors(j);
            MemorySegment right = weights == null ? x : w.products.weigh(x, k, block.stride, weights, block.rows);
            int column = (block.pattern.group * order + layout.firstCoefficient(j)) * order;
            w.products.addUpper(
                    x, right, k, block.stride, block.rows, sums, column + layout.firstCoefficient(j), order);
            for (int i : applying) {
                if (i < j) {
                    int first = column + layout.firstCoefficient(i);
                    w.products.add(
                            block.regressors(i),
                            layout.columns(i),
                            right,
                            k,
                            block.stride,
                            block.rows,
                            sums,
                            first,
                            order);
                }
            }
        }
    }
}
