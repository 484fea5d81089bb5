package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.family.Cell;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;

/**
 * The pass of a Gibbs sweep, for several chains at once: each draws a block's latent values and sums the cross-products of
 * {@link MomentsPass} while the block is in cache. Rows that show every value are left out, and no row has a weight.
 */
public final class SweepPass implements Pass {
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
    public boolean overwritesRows() {
        return state.floats;
    }

    @Override
    public boolean visits(Block block) {
        return !block.pattern.isComplete();
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        SweepScratch s = w.sweep(state.floats);
        SweepBlock rows = state.of(block, s);
        rows.prepare(anchor, w);
        for (int c = 0; c < scans.length; c++) {
            scans[c].draw(rows, s);
            addProducts(rows, listCuts(block, scans[c], rows.applying, s), positions[c], s, sums);
        }
    }

    /** Fills the columns of the cut points, as in {@link LatentColumns}, and returns their number. */
    private int listCuts(Block block, LatentScan scan, int[] applying, SweepScratch s) {
        int n = block.rows;
        int count = 0;
        for (int k = 0; k < applying.length; k++) {
            int j = applying[k];
            int level = block.pattern.level(j);
            if (layout.freeCuts(j) == 0 || level == 0) {
                continue;
            }
            double perWidth = block.pattern.cell(j) == Cell.BETWEEN ? 1 / scan.levelWidth(j, level) : 0;
            if (level > 1) {
                s.cutPositions[count] = layout.cutPosition(j, level - 1);
                s.loops.add(perWidth, s.error[k], -perWidth, s.gap[k], -1, s.cut[count++], n);
            }
            if (perWidth != 0) {
                s.cutPositions[count] = layout.cutPosition(j, level);
                s.loops.add(-perWidth, s.error[k], perWidth, s.gap[k], 0, s.cut[count++], n);
            }
        }
        return count;
    }

    private void addProducts(SweepBlock rows, int cuts, MomentSums where, SweepScratch s, double[] sums) {
        int n = rows.block.rows;
        int group = rows.block.pattern.group;
        int[] applying = rows.applying;
        sums[where.weightPosition(group)] += n;
        for (int b = 0; b < cuts + applying.length; b++) {
            MemorySegment v = b < cuts ? s.cut[b] : s.error[b - cuts];
            int column = where.column(group, b < cuts ? s.cutPositions[b] : layout.linear + applying[b - cuts]);
            for (int k = 0; k < applying.length; k++) {
                int j = applying[k];
                s.loops.dots(
                        rows.equations[k].regressors(),
                        rows.stride,
                        layout.columns(j),
                        v,
                        sums,
                        column + layout.firstCoefficient(j),
                        n);
            }
            scatter(s.cuts, Math.min(b + 1, cuts), v, s.cutPositions, column, s, sums, n);
            scatter(s.errors, b + 1 - cuts, v, applying, column + layout.linear, s, sums, n);
        }
    }

    /** Adds the products of v with a matrix's first columns to the sums at {@code first + targets[a]}. */
    private static void scatter(
            MemorySegment matrix,
            int columns,
            MemorySegment v,
            int[] targets,
            int first,
            SweepScratch s,
            double[] sums,
            int n) {
        if (columns > 0) {
            Arrays.fill(s.products, 0, columns, 0);
            s.loops.dots(matrix, Columns.ROWS, columns, v, s.products, 0, n);
            for (int a = 0; a < columns; a++) {
                sums[first + targets[a]] += s.products[a];
            }
        }
    }
}
