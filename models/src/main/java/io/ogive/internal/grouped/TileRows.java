package io.ogive.internal.grouped;

import io.ogive.internal.data.Block;
import io.ogive.internal.pass.RowModel;
import io.ogive.internal.pass.Workspace;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;

/** The rows of one tile at one θ, given the standardised effects of each inner level and its group. One thread owns an instance. */
final class TileRows {
    final Tile tile;
    final RowModel model;
    final Workspace w;

    /** The effects that reach a row, and the tile's inner levels. */
    final int size;

    final int levels;
    final List<RandomFactor.Element> elements;

    /** By component, its equation. */
    final int[] equations;

    /** By component and inner level: u, which the caller sets, and b = Λu. */
    final double[][] standard;

    private final double[][] effects;
    final double[] theta;
    private final double[] spare = new double[Columns.ROWS];

    TileRows(Tile tile, Hierarchy hierarchy, RowModel model, double[] theta, Workspace w) {
        this.tile = tile;
        this.model = model;
        this.theta = theta;
        this.w = w;
        size = hierarchy.size();
        levels = tile.levels.length;
        elements = hierarchy.elements();
        equations = hierarchy.components().stream()
                .mapToInt(RandomFactor.Component::equation)
                .toArray();
        standard = new double[size][levels];
        effects = new double[size][levels];
    }

    /** Takes up a change of {@link #standard}. */
    void move() {
        w.checkCancelled();
        for (double[] effect : effects) {
            Arrays.fill(effect, 0);
        }
        for (RandomFactor.Element element : elements) {
            addMultiple(theta[element.position()], standard[element.column()], effects[element.row()]);
        }
    }

    private static void addMultiple(double multiple, double[] x, double[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += multiple * x[i];
        }
    }

    /** Readies the workspace for a block, with the effects in its linear predictors. */
    Block enter(Tile.Part part) {
        w.clear();
        int n = part.block().rows;
        for (int c = 0; c < size; c++) {
            MemorySegment own = gather(part, effects[c], part.z()[c]);
            MemorySegment others = w.shifts[equations[c]];
            w.shifts[equations[c]] = others == null ? own : w.add(1, own, 1, others, n);
        }
        return part.block();
    }

    /** A new column of z times a value of each row's level. */
    MemorySegment gather(Tile.Part part, double[] byLevel, double[] z) {
        gather(byLevel, part.levels(), z, w.values);
        return w.copyOfValues(z.length);
    }

    private static void gather(double[] byLevel, int[] rowLevels, double[] z, double[] out) {
        for (int i = 0; i < rowLevels.length; i++) {
            out[i] = z[i] * byLevel[rowLevels[i]];
        }
    }

    /** A column times the rows' weights, in an array that the next call overwrites. */
    double[] weighted(Tile.Part part, MemorySegment column) {
        return Workspace.read(w.weighted(part.block(), column), spare, 0, part.block().rows);
    }

    /** Adds each row's value to its level's sum, where those lie {@code step} apart. */
    static void scatter(double[] values, int[] rowLevels, double[] sums, int first, int step) {
        for (int i = 0; i < rowLevels.length; i++) {
            sums[first + rowLevels[i] * step] += values[i];
        }
    }

    /** The same for the products of two values. */
    static void scatter(double[] values, double[] z, int[] rowLevels, double[] sums, int first, int step) {
        for (int i = 0; i < rowLevels.length; i++) {
            sums[first + rowLevels[i] * step] += values[i] * z[i];
        }
    }

    /** The index among the workspace's terms of a component's linear predictor, or -1 if its equation does not apply. */
    int indexOf(int component) {
        for (int index = 0; index < w.terms.count; index++) {
            if (w.terms.term[index] == equations[component]) {
                return index;
            }
        }
        return -1;
    }
}
