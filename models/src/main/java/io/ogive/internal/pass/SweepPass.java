package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.kernel.internal.simd.Columns;
import java.util.List;

/**
 * The pass of a Gibbs sweep, for several chains at once: each draws a block's latent values and sums the cross-products of
 * {@link MomentsPass} while the block is in cache. Rows that show every value are left out, and no row has a weight.
 */
public final class SweepPass implements Pass {
    /** The columns of a triangle of products that are taken together. */
    private static final int PANEL = 5;

    private final LatentState state;
    private final Predictor anchor;
    private final Layout layout;
    private final LatentScan[] scans;
    private final MomentSums[] positions;

    /** In floats, residuals are measured from the anchor, which must therefore be the same in every sweep. */
    public SweepPass(Dataset data, Layout layout, LatentState state, double[] anchor, List<ChainSweep> chains) {
        this.state = state;
        this.layout = layout;
        double[] origin = new double[layout.size];
        for (int p = 0; p < layout.linear && state.floats; p++) {
            origin[p] = SweepBlock.isAnchored(data.designs().get(layout.owner(p))) ? anchor[p] : 0;
        }
        this.anchor = new Predictor(data, layout, origin);
        scans = new LatentScan[chains.size()];
        positions = new MomentSums[scans.length];
        for (int c = 0; c < scans.length; c++) {
            scans[c] = new LatentScan(this.anchor, chains.get(c));
            positions[c] = new MomentSums(layout, data.groups().size(), c == 0 ? 0 : positions[c - 1].end());
        }
    }

    /** Runs this pass, and gives each equation the products of the matrix that it shares with an earlier one. */
    public double[] run(PassRunner runner) {
        double[] sums = runner.run(this);
        for (int j = 0; j < layout.equations; j++) {
            for (int c = 0; c < positions.length && anchor.owner(j) != j; c++) {
                for (int p = layout.coefficients; p < layout.linear + layout.equations; p++) {
                    int column = positions[c].column(0, p);
                    System.arraycopy(
                            sums,
                            column + layout.firstCoefficient(anchor.owner(j)),
                            sums,
                            column + layout.firstCoefficient(j),
                            layout.columns(j));
                }
            }
        }
        return sums;
    }

    /** Where the sums of the c-th of this pass's chains stand. */
    public MomentSums positions(int c) {
        return positions[c];
    }

    @Override
    public int size() {
        return positions[positions.length - 1].end();
    }

    @Override
    public int parts() {
        return positions.length;
    }

    @Override
    public boolean isCostly() {
        return anchor.isByRow();
    }

    @Override
    public boolean overwritesRows() {
        return state.floats;
    }

    @Override
    public boolean visits(Block block) {
        return !block.pattern.isComplete();
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        SweepScratch s = w.sweep(state.floats, layout);
        SweepBlock rows = state.of(block, s);
        rows.prepare(anchor, w);
        for (int c = 0; c < scans.length; c++) {
            scans[c].draw(rows, s);
            int count = scans[c].listColumns(rows, s);
            sums[positions[c].weightPosition(block.pattern.group)] += block.rows;
            addRegressors(rows, count, positions[c], s, sums);
            addTriangle(block, count, positions[c], s, sums);
        }
    }

    /** The regressors' products with the scratch's columns. Of equations that share a matrix, only the first has them. */
    private void addRegressors(SweepBlock rows, int count, MomentSums where, SweepScratch s, double[] sums) {
        int[] applying = rows.applying;
        for (int k = 0; k < applying.length; k++) {
            if (anchor.owner(applying[k]) == applying[k]) {
                int columns = layout.columns(applying[k]);
                s.loops.cross(
                        rows.equations[k].regressors(),
                        rows.stride,
                        columns,
                        s.column,
                        0,
                        count,
                        s.products,
                        rows.block.rows);
                for (int b = 0; b < count; b++) {
                    int first = where.product(
                            rows.block.pattern.group, layout.firstCoefficient(applying[k]), s.positions[b]);
                    for (int a = 0; a < columns; a++) {
                        sums[first + a] += s.products[a + b * columns];
                    }
                }
            }
        }
    }

    /** The scratch's columns' products with each other. */
    private static void addTriangle(Block block, int count, MomentSums where, SweepScratch s, double[] sums) {
        for (int from = 0; from < count; from += PANEL) {
            int to = Math.min(count, from + PANEL);
            s.loops.cross(s.matrix, Columns.ROWS, to, s.column, from, to, s.products, block.rows);
            for (int b = from; b < to; b++) {
                for (int a = 0; a <= b; a++) {
                    sums[where.product(block.pattern.group, s.positions[a], s.positions[b])] +=
                            s.products[a + (b - from) * to];
                }
            }
        }
    }
}
