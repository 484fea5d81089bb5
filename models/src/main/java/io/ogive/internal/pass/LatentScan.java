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
import java.util.Objects;
import org.jspecify.annotations.Nullable;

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

    /** By equation; null for one without free cut points. */
    private final @Nullable Levels[] levels;

    /**
     * What each level of an ordered response makes of a row. Only a level with two cut points has a relative position.
     *
     * @param cut the one below it, or for the first level the one above
     * @param unit of a kept value at the start of this sweep
     * @param perUnit of a value that is to be kept
     * @param perWidth zero for a level that is open
     * @param width in standard deviations given the other errors, where blocks are packed by row
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Levels(double[] cut, double[] unit, double[] perUnit, double[] perWidth, double[] width)
            implements Serializable {}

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
        levels = new Levels[layout.equations];
        for (int j = 0; j < levels.length; j++) {
            levels[j] = anchor.isByRow() && layout.freeCuts(j) > 0
                    ? levels(j, conditionals[0].sd()[j])
                    : null;
        }
    }

    private Levels levels(int j, double sd) {
        int count = layout.freeCuts(j) + 2;
        Levels of = new Levels(
                new double[count], new double[count], new double[count], new double[count], new double[count]);
        for (int level = 0; level < count; level++) {
            boolean open = level == 0 || level == count - 1;
            double width = open ? Double.POSITIVE_INFINITY : levelWidth(j, level);
            of.cut[level] = layout.cut(chain.theta(), j, Math.max(0, level - 1));
            of.unit[level] = open && !chain.isFirst() ? chain.scales()[j] : width;
            of.perUnit[level] = open ? 1 : 1 / width;
            of.perWidth[level] = 1 / width;
            of.width[level] = width / sd;
        }
        return of;
    }

    /** The distance between the cut points of a level that has two. */
    private double levelWidth(int j, int level) {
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
                store(rows, k, s);
            }
        }
    }

    private void store(SweepBlock rows, int k, SweepScratch s) {
        int n = rows.block.rows;
        MemorySegment latent = rows.latent(chain.chain(), k);
        Levels of = levels[rows.applying[k]];
        if (of != null) {
            s.loops.addSigned(1, byLevel(rows, k, of.perUnit, s), s.column[k], s.gap[k], s.zeros, latent, n);
        } else {
            double perUnit = isLevel(rows, k) ? 1 / levelWidth(rows, k) : 1;
            s.loops.add(perUnit, s.column[k], -perUnit, s.gap[k], 0, latent, n);
        }
    }

    /**
     * After {@link #draw}, adds the cut points' regressors of {@link LatentColumns} to the scratch's errors, and returns the
     * number of both. At the relative position t in its level, a row has t - 1 for the cut point below and -t for the one above.
     */
    int listColumns(SweepBlock rows, SweepScratch s) {
        int n = rows.block.rows;
        int count = rows.applying.length;
        for (int k = 0; k < rows.applying.length; k++) {
            int j = rows.applying[k];
            s.positions[k] = layout.linear + j;
            int level = rows.block.pattern.level(j);
            Levels of = levels[j];
            if (of != null) {
                s.loops.addSigned(
                        1, byLevel(rows, k, of.perWidth, s), s.column[k], s.gap[k], level(rows, k), s.draw, n);
                for (int cut = 1; cut <= layout.freeCuts(j); cut++) {
                    s.positions[count] = layout.cutPosition(j, cut);
                    s.loops.notch(s.draw, cut + 1, s.column[count++], n);
                }
            } else if (layout.freeCuts(j) > 0 && level > 0) {
                double perWidth = isLevel(rows, k) ? 1 / levelWidth(j, level) : 0;
                if (level > 1) {
                    s.positions[count] = layout.cutPosition(j, level - 1);
                    s.loops.add(perWidth, s.column[k], -perWidth, s.gap[k], -1, s.column[count++], n);
                }
                if (perWidth != 0) {
                    s.positions[count] = layout.cutPosition(j, level);
                    s.loops.add(-perWidth, s.column[k], perWidth, s.gap[k], 0, s.column[count++], n);
                }
            }
        }
        return count;
    }

    private static MemorySegment level(SweepBlock rows, int k) {
        return Objects.requireNonNull(
                Objects.requireNonNull(rows.equations[k].codes()).level());
    }

    /** A table's entry for each row, until the next call. A row in which the equation does not apply has the first. */
    private static MemorySegment byLevel(SweepBlock rows, int k, double[] table, SweepScratch s) {
        s.loops.lookUp(level(rows, k), table, s.width, rows.block.rows);
        return s.width;
    }

    private void load(SweepBlock rows, int k, SweepScratch s) {
        int n = rows.block.rows;
        int j = rows.applying[k];
        SweepBlock.EquationColumns columns = rows.equations[k];
        MemorySegment gap = rows.cell(k) == Cell.POINT ? s.column[k] : s.gap[k];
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
        Levels of = levels[j];
        if (of != null) {
            s.loops.add(1, gap, 1, byLevel(rows, k, of.cut, s), 0, gap, n);
        } else if (level > 1 && layout.freeCuts(j) > 0) {
            s.loops.add(1, gap, 0, s.zeros, -change[layout.cutPosition(j, level - 1)], gap, n);
        }
        MemorySegment offset = columns.offset();
        if (offset != null) {
            s.loops.add(1, gap, -1, offset, 0, gap, n);
        }
        if (rows.cell(k) == Cell.POINT) {
            return;
        }
        if (of != null && !chain.isFirst()) {
            s.loops.addSigned(
                    1, byLevel(rows, k, of.unit, s), rows.latent(chain.chain(), k), s.zeros, gap, s.column[k], n);
        } else if (rows.keepsLatentValues() && !chain.isFirst()) {
            double unit = isLevel(rows, k) ? levelWidth(rows, k) : chain.scales()[j];
            s.loops.add(unit, rows.latent(chain.chain(), k), 1, gap, 0, s.column[k], n);
        } else if (rows.applying.length > 1 || rows.chosen >= 0) {
            s.fill(0, s.column[k], n);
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
            SweepBlock.Codes codes = rows.equations[k].codes();
            if (codes != null) {
                drawByRow(rows, k, codes, Counters.key(key, k), s);
            } else if (k != chosen && rows.cell(k) != Cell.POINT) {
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
            s.loops.add(1, s.column[rows.chosen], -1, s.gap[rows.chosen], 0, s.draw, n);
            s.loops.add(1, s.lower, 1 / unit, s.draw, 0, s.lower, n);
        }
        if (rows.cell(k) == Cell.BETWEEN) {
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
        s.loops.add(unit, s.draw, 1, centre, 0, s.column[k], n);
    }

    /** Each row is reflected by its side into a range [a, a + width]. One that shows its value has side 0, and stays there. */
    private void drawByRow(SweepBlock rows, int k, SweepBlock.Codes codes, long key, SweepScratch s) {
        int n = rows.block.rows;
        double sd = conditionals[0].sd()[k];
        MemorySegment centre = centre(rows, conditionals[0].regression()[k], s);
        s.loops.addSigned(1 / sd, codes.side(), s.gap[k], centre, s.zeros, s.lower, n);
        MemorySegment lower = s.lower;
        MemorySegment reach = codes.reach();
        if (reach != null) {
            lower = s.spare;
            s.loops.add(1, s.lower, 1, reach, 0, lower, n);
        }
        Levels of = levels[k];
        MemorySegment width = rows.equations[k].width();
        if (of != null) {
            s.loops.drawBetween(key, rows.block.tags, lower, byLevel(rows, k, of.width, s), s.draw, n);
        } else if (width != null) {
            s.loops.add(1 / sd, width, 0, s.zeros, 0, s.width, n);
            s.loops.drawBetween(key, rows.block.tags, lower, s.width, s.draw, n);
        } else {
            s.loops.drawAbove(key, rows.block.tags, lower, s.draw, n);
        }
        s.loops.addSigned(sd, codes.side(), s.draw, s.lower, s.gap[k], s.column[k], n);
    }

    private void shiftAll(SweepBlock rows, long key, SweepScratch s) {
        int n = rows.block.rows;
        FullConditionals shift = shifts[rows.block.pattern.group];
        double sd = shift.sd()[0];
        MemorySegment centre = centre(rows, shift.regression()[0], s);
        if (rows.cell(rows.chosen) == Cell.LARGEST) {
            s.fill(SweepBlock.UNBOUNDED, s.lower, n);
        } else {
            s.loops.add(1, s.gap[rows.chosen], -1, s.column[rows.chosen], 0, s.lower, n);
            s.loops.add(1 / sd, s.lower, -1 / sd, centre, 0, s.lower, n);
        }
        s.loops.drawAbove(key, rows.block.tags, s.lower, s.draw, n);
        s.loops.add(sd, s.draw, 1, centre, 0, s.draw, n);
        for (int k = 0; k < rows.applying.length; k++) {
            s.loops.add(1, s.column[k], 1, s.draw, 0, s.column[k], n);
        }
    }

    private static MemorySegment centre(SweepBlock rows, double[] weights, SweepScratch s) {
        s.loops.combine(s.zeros, s.matrix, Columns.ROWS, weights.length, weights, 0, s.centre, rows.block.rows);
        return s.centre;
    }

    private boolean isLevel(SweepBlock rows, int k) {
        return rows.cell(k) == Cell.BETWEEN && anchor.isCategorical(rows.applying[k]);
    }

    private double levelWidth(SweepBlock rows, int k) {
        return levelWidth(rows.applying[k], rows.block.pattern.level(rows.applying[k]));
    }
}
