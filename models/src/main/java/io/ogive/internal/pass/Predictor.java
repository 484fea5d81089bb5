package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Design;
import io.ogive.internal.family.EquationRows;
import io.ogive.internal.family.Slot;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One value of the parameters, and the columns that follow from it directly: means, and their distances to bounds. */
public final class Predictor implements Serializable {
    /** A row's log scale is held within this, so that the fourth power of a standardised bound is finite. */
    private static final double LARGEST_LOG_SCALE = 100;

    final Layout layout;
    final double[] theta;
    private final Dataset data;
    private final EquationRows.Parameters[] byEquation;

    public Predictor(Dataset data, Layout layout, double[] theta) {
        this.data = data;
        this.layout = layout;
        this.theta = theta;
        byEquation = new EquationRows.Parameters[layout.equations];
        Arrays.setAll(
                byEquation,
                j -> new EquationRows.Parameters(
                        theta,
                        layout.cutPosition(j, 1),
                        layout.logSdPosition(j),
                        layout.scaleTerm(j),
                        layout.firstCoefficient(layout.scaleTerm(j)),
                        layout.sd(theta, j)));
    }

    Design design(int equation) {
        return data.designs().get(equation);
    }

    boolean isByRow() {
        return data.isByRow();
    }

    int owner(int equation) {
        return data.owner(equation);
    }

    List<int[]> groups() {
        return data.groups();
    }

    boolean isCategorical(int equation) {
        return design(equation).response().isCategorical();
    }

    double sd(int equation) {
        return byEquation[equation].sd();
    }

    /** Turns a thread's view to an equation of a block. */
    EquationRows rows(Block block, int j, Workspace w) {
        return w.rows.of(block.rows, block.pattern.level(j), block.slots(j), block.tags)
                .at(byEquation[j], mean(block, j, w), logScale(block, j, w));
    }

    /** Zγ, the log of each row's σ over the equation's; null where σ is constant. */
    @Nullable
    MemorySegment logScale(Block block, int j, Workspace w) {
        int term = layout.scaleTerm(j);
        if (layout.columns(term) == 0) {
            return null;
        }
        MemorySegment log = w.take();
        w.loops.combine(
                block.regressors(term),
                block.stride,
                layout.columns(term),
                theta,
                layout.firstCoefficient(term),
                log,
                block.rows);
        w.loops.clamp(log, -LARGEST_LOG_SCALE, LARGEST_LOG_SCALE, log, block.rows);
        return log;
    }

    /** A column over each row's exp(Zγ). Errors so divided have the equation's own constant σ. */
    MemorySegment overScale(Block block, int j, MemorySegment x, Workspace w) {
        MemorySegment log = logScale(block, j, w);
        if (log != null) {
            w.loops.exp(log, log, block.rows);
            w.loops.divide(x, log, log, block.rows);
        }
        return log == null ? x : log;
    }

    /** The linear predictor Xβ, with any offset and grouped effects. */
    MemorySegment mean(Block block, int j, Workspace w) {
        MemorySegment mean = w.take();
        w.loops.combine(
                block.regressors(j),
                block.stride,
                layout.columns(j),
                theta,
                layout.firstCoefficient(j),
                mean,
                block.rows);
        if (design(j).hasOffset()) {
            w.loops.add(1, mean, 1, block.slot(j, Slot.OFFSET), mean, block.rows);
        }
        MemorySegment shift = w.shifts[j];
        if (shift != null) {
            w.loops.add(1, mean, 1, shift, mean, block.rows);
        }
        return mean;
    }

    /** A multiple of the error {@link #overScale} at the cell's bound: its value, its finite end, or the lower of its two ends. */
    MemorySegment gap(Block block, int j, double factor, Workspace w) {
        MemorySegment gap = mean(block, j, w);
        if (isCategorical(j)) {
            w.loops.affine(
                    -factor,
                    gap,
                    factor * layout.cut(theta, j, Math.max(0, block.pattern.level(j) - 1)),
                    gap,
                    block.rows);
        } else {
            // Subtracting first keeps the digits of a small difference.
            w.loops.add(1, block.slot(j, Slot.BOUND), -1, gap, gap, block.rows);
            if (factor != 1) {
                w.loops.affine(factor, gap, 0, gap, block.rows);
            }
        }
        return overScale(block, j, gap, w);
    }

    /** A multiple of the width of a two-sided cell, {@link #overScale}. */
    MemorySegment width(Block block, int j, double factor, Workspace w) {
        MemorySegment width = isCategorical(j)
                ? w.constant(factor * layout.width(theta, j, block.pattern.level(j)), block.rows)
                : w.affine(factor, block.slot(j, Slot.WIDTH), 0, block.rows);
        return overScale(block, j, width, w);
    }
}
