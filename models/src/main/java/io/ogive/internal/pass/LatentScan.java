package io.ogive.internal.pass;

import io.ogive.internal.covariance.FullConditionals;
import io.ogive.internal.covariance.Precisions;
import io.ogive.internal.data.Pattern;
import io.ogive.internal.family.Cell;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * One chain's Gibbs scan of a block: each censored error is drawn from its truncated normal given the row's other errors
 * (Geweke 1991), from where the last sweep left them.
 *
 * <p>In a choice, each other utility is drawn below the chosen one, and the chosen one moves by a shift of them all, which
 * keeps it the largest. Where the base is not on offer that shift is free, and is integrated out of the other draws.
 */
final class LatentScan implements Serializable {
    private static final int LEAST_BURN_IN = 8;
    private static final int MOST_BURN_IN = 2_000;

    /** A bound with no probability below it. */
    private static final double UNBOUNDED = -40;

    private final Predictor anchor;
    private final Layout layout;
    private final ChainSweep chain;

    /** The anchor less θ, by which the regressors move the residuals. */
    private final double[] change;

    /** By group. The last two are empty unless the model is a choice. */
    private final FullConditionals[] conditionals;

    private final FullConditionals[] shifts;
    private final FullConditionals[] differences;

    /** The scans of a row with several censored values: one, or a burn-in where the chain has no latent values yet. */
    private final int scans;

    LatentScan(Predictor anchor, ChainSweep chain) {
        this.anchor = anchor;
        this.chain = chain;
        layout = anchor.layout;
        change = Vectors.minus(anchor.theta, chain.theta());
        List<int[]> groups = anchor.groups();
        Matrix covariance = layout.covariance(chain.theta());
        Precisions precisions = new Precisions(covariance, groups);
        boolean choice = anchor.design(0).response().sharesScale();
        conditionals = new FullConditionals[groups.size()];
        shifts = new FullConditionals[choice ? groups.size() : 0];
        differences = new FullConditionals[shifts.length];
        double inflation = 1;
        for (int g = 0; g < conditionals.length; g++) {
            Matrix precision = precisions.of(g).select(groups.get(g), groups.get(g));
            conditionals[g] = FullConditionals.of(precision);
            if (choice) {
                shifts[g] = FullConditionals.ofCommonShift(precision);
                differences[g] = FullConditionals.ofDifferences(precision);
            }
            for (int j : groups.get(g)) {
                inflation = Math.max(inflation, precisions.of(g).get(j, j) * covariance.get(j, j));
            }
        }
        // A scan closes about one over the variance inflation of the distance to the centre. Differencing adds to that.
        inflation += choice ? layout.equations : 0;
        scans = chain.isFirst() ? (int) Math.min(MOST_BURN_IN, LEAST_BURN_IN * inflation) : 1;
    }

    /** The distance between the cut points of a level that has two. */
    double levelWidth(int j, int level) {
        return layout.width(chain.theta(), j, level);
    }

    /** Leaves the block's errors and gaps in the scratch, and its latent values in the chain's state. */
    void draw(SweepBlock rows, SweepScratch s) {
        for (int k = 0; k < rows.applying.length; k++) {
            load(rows, k, s);
        }
        long key = rows.key(chain.key());
        for (int scan = rows.keepsLatentValues() ? scans : 1; scan > 0; scan--) {
            scan(rows, Counters.key(key, scan), s);
        }
        for (int k = 0; k < rows.applying.length && rows.keepsLatentValues(); k++) {
            if (rows.cell(k) != Cell.POINT) {
                double perUnit = isLevel(rows, k) ? 1 / levelWidth(rows, k) : 1;
                s.loops.add(perUnit, s.error[k], -perUnit, s.gap[k], 0, rows.latent(chain.chain(), k), rows.block.rows);
            }
        }
    }

    private void load(SweepBlock rows, int k, SweepScratch s) {
        int n = rows.block.rows;
        int j = rows.applying[k];
        SweepBlock.EquationColumns columns = rows.equations[k];
        MemorySegment gap = rows.cell(k) == Cell.POINT ? s.error[k] : s.gap[k];
        s.loops.combine(
                columns.bound(),
                columns.regressors(),
                rows.stride,
                layout.columns(j),
                change,
                layout.firstCoefficient(j),
                gap,
                n);
        int level = rows.block.pattern.level(j);
        if (level > 1 && layout.freeCuts(j) > 0) {
            s.loops.add(1, gap, 0, s.zeros, -change[layout.cutPosition(j, level - 1)], gap, n);
        }
        MemorySegment offset = columns.offset();
        if (offset != null) {
            s.loops.add(1, gap, -1, offset, 0, gap, n);
        }
        if (rows.cell(k) == Cell.POINT) {
            return;
        }
        if (rows.keepsLatentValues() && !chain.isFirst()) {
            double unit = isLevel(rows, k) ? levelWidth(rows, k) : chain.scales()[j];
            s.loops.add(unit, rows.latent(chain.chain(), k), 1, gap, 0, s.error[k], n);
        } else if (rows.applying.length > 1 || rows.chosen >= 0) {
            s.fill(0, s.error[k], n);
        }
    }

    private void scan(SweepBlock rows, long key, SweepScratch s) {
        Pattern pattern = rows.block.pattern;
        int chosen = rows.chosen;
        boolean free = chosen >= 0 && rows.cell(chosen) == Cell.LARGEST;
        if (chosen >= 0 && !free) {
            shiftAll(rows, Counters.key(key, chosen), s);
        }
        for (int k = 0; k < rows.applying.length; k++) {
            if (k != chosen && rows.cell(k) != Cell.POINT) {
                drawOne(rows, k, (free ? differences : conditionals)[pattern.group], Counters.key(key, k), s);
            }
        }
        if (free) {
            shiftAll(rows, Counters.key(key, chosen), s);
        }
    }

    private void drawOne(SweepBlock rows, int k, FullConditionals given, long key, SweepScratch s) {
        int n = rows.block.rows;
        MemorySegment centre = rows.applying.length == 1 ? s.zeros : centre(rows, given.regression()[k], s);
        double unit = rows.cell(k).side() * given.sd()[k];
        s.loops.add(1 / unit, s.gap[k], -1 / unit, centre, 0, s.lower, n);
        if (rows.chosen >= 0) {
            s.loops.add(1, s.error[rows.chosen], -1, s.gap[rows.chosen], 0, s.draw, n);
            s.loops.add(1, s.lower, 1 / unit, s.draw, 0, s.lower, n);
        }
        MemorySegment side = rows.equations[k].side();
        if (side != null) {
            s.loops.multiply(side, s.lower, s.lower, n);
            s.loops.drawAbove(key, rows.block.tags, s.lower, s.draw, n);
            s.loops.multiply(side, s.draw, s.draw, n);
        } else if (rows.cell(k) == Cell.BETWEEN) {
            MemorySegment width = rows.equations[k].width();
            if (width == null) {
                s.fill(levelWidth(rows, k) / unit, s.width, n);
            } else {
                s.loops.add(1 / unit, width, 0, s.zeros, 0, s.width, n);
            }
            s.loops.drawBetween(key, rows.block.tags, s.lower, s.width, s.draw, n);
        } else {
            s.loops.drawAbove(key, rows.block.tags, s.lower, s.draw, n);
        }
        s.loops.add(unit, s.draw, 1, centre, 0, s.error[k], n);
    }

    private void shiftAll(SweepBlock rows, long key, SweepScratch s) {
        int n = rows.block.rows;
        FullConditionals shift = shifts[rows.block.pattern.group];
        double sd = shift.sd()[0];
        MemorySegment centre = centre(rows, shift.regression()[0], s);
        if (rows.cell(rows.chosen) == Cell.LARGEST) {
            s.fill(UNBOUNDED, s.lower, n);
        } else {
            s.loops.add(1, s.gap[rows.chosen], -1, s.error[rows.chosen], 0, s.lower, n);
            s.loops.add(1 / sd, s.lower, -1 / sd, centre, 0, s.lower, n);
        }
        s.loops.drawAbove(key, rows.block.tags, s.lower, s.draw, n);
        s.loops.add(sd, s.draw, 1, centre, 0, s.draw, n);
        for (int k = 0; k < rows.applying.length; k++) {
            s.loops.add(1, s.error[k], 1, s.draw, 0, s.error[k], n);
        }
    }

    private static MemorySegment centre(SweepBlock rows, double[] weights, SweepScratch s) {
        s.loops.combine(s.zeros, s.errors, Columns.ROWS, weights.length, weights, 0, s.centre, rows.block.rows);
        return s.centre;
    }

    private boolean isLevel(SweepBlock rows, int k) {
        return rows.cell(k) == Cell.BETWEEN && anchor.isCategorical(rows.applying[k]);
    }

    private double levelWidth(SweepBlock rows, int k) {
        return levelWidth(rows.applying[k], rows.block.pattern.level(rows.applying[k]));
    }
}
