package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Design;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.Response;
import io.ogive.internal.family.Slot;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** One value of the parameters, and the columns that follow from it directly: means, and their distances to bounds. */
public final class Predictor implements Serializable {
    final Layout layout;
    final double[] theta;
    private final Dataset data;
    private final double[] sds;

    public Predictor(Dataset data, Layout layout, double[] theta) {
        this.data = data;
        this.layout = layout;
        this.theta = theta;
        sds = new double[layout.equations];
        for (int j = 0; j < sds.length; j++) {
            sds[j] = layout.sd(theta, j);
        }
    }

    Design design(int equation) {
        return data.designs().get(equation);
    }

    List<int[]> groups() {
        return data.groups();
    }

    boolean isCategorical(int equation) {
        return design(equation).response().scale() == Response.Scale.CATEGORICAL;
    }

    double sd(int equation) {
        return sds[equation];
    }

    /** The linear predictor Xβ, with any offset. */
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
        return mean;
    }

    /** A multiple of the error at the cell's bound: its value, its finite end, or the lower of its two ends. */
    MemorySegment gap(Block block, int j, MemorySegment mean, double factor, Workspace w) {
        if (isCategorical(j)) {
            return levelGap(j, block.pattern.level(j), mean, factor, block.rows, w);
        }
        // Subtracting first keeps the digits of a small difference.
        MemorySegment gap = w.add(1, block.slot(j, Slot.BOUND), -1, mean, block.rows);
        if (factor != 1) {
            w.loops.affine(factor, gap, 0, gap, block.rows);
        }
        return gap;
    }

    /** {@link #gap} for rows at a given level. */
    MemorySegment levelGap(int j, int level, MemorySegment mean, double factor, int n, Workspace w) {
        return w.affine(-factor, mean, factor * layout.cut(theta, j, Math.max(0, level - 1)), n);
    }

    /** A multiple of the width of a two-sided cell. */
    MemorySegment width(Block block, int j, double factor, Workspace w) {
        return isCategorical(j)
                ? w.constant(factor * layout.width(theta, j, block.pattern.level(j)), block.rows)
                : w.affine(factor, block.slot(j, Slot.WIDTH), 0, block.rows);
    }

    /** -1 for a cell below its bound, which is reflected so that every one-sided range is [a, ∞). */
    static double side(Cell cell) {
        return cell == Cell.BELOW ? -1 : 1;
    }
}
