package io.ogive.internal.absorbed;

import io.ogive.internal.data.Block;
import io.ogive.internal.grouped.Grouping;
import io.ogive.internal.grouped.PackedRows;
import io.ogive.internal.pass.Workspace;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The matrix D with a column for each level of some factors, which is never formed. A vector by level holds the factors one after
 * another. Every loop takes a block's rows at a time, so that a new JVM compiles it early.
 */
final class Indicators {
    final PackedRows rows;
    final List<Grouping> factors;
    final int size;

    /** Where each factor starts in a vector by level. */
    private final int[] starts;

    private final int blocks;
    private final Map<List<Integer>, Components> components = new HashMap<>();

    Indicators(PackedRows rows, List<Grouping> factors) {
        this.rows = rows;
        this.factors = factors;
        blocks = rows.numbers() / Columns.ROWS;
        starts = new int[factors.size() + 1];
        for (int f = 0; f < factors.size(); f++) {
            starts[f + 1] = Math.addExact(starts[f], factors.get(f).size());
        }
        size = starts[factors.size()];
    }

    /** Those of a factor and a later one. */
    Components components(int first, int second) {
        return components.computeIfAbsent(
                List.of(first, second), _ -> new Components(rows, factors.get(first), factors.get(second)));
    }

    int start(int factor) {
        return starts[factor];
    }

    int end(int factor) {
        return starts[factor + 1];
    }

    /** A new column of Dv for a block. */
    MemorySegment times(double[] byLevel, Block block, Workspace w) {
        int first = rows.first(block);
        Arrays.fill(w.values, 0);
        for (int f = 0; f < factors.size(); f++) {
            gather(byLevel, starts[f], factors.get(f).levels, first, w.values, block.rows);
        }
        return w.copyOfValues(block.rows);
    }

    private static void gather(double[] byLevel, int start, int[] levels, int first, double[] out, int n) {
        for (int i = 0; i < n; i++) {
            out[i] += byLevel[start + levels[first + i]];
        }
    }

    /** Adds D'v. */
    void addSums(double[] byRow, double[] sums) {
        for (int b = 0; b < blocks; b++) {
            addSums(b, byRow, b * Columns.ROWS, sums);
        }
    }

    /** Adds a block's part of D'v, whose values start at {@code values[from]}. */
    void addSums(int block, double[] values, int from, double[] sums) {
        int first = block * Columns.ROWS;
        int n = rows.end(block) - first;
        for (int f = 0; f < factors.size(); f++) {
            scatter(values, from, factors.get(f).levels, first, sums, starts[f], n);
        }
    }

    private static void scatter(double[] values, int from, int[] levels, int first, double[] sums, int start, int n) {
        for (int i = 0; i < n; i++) {
            sums[start + levels[first + i]] += values[from + i];
        }
    }

    /** Adds D'Wx for one of the mean's regressors. */
    void addWeightedSums(double[] weights, int column, double[] sums) {
        double[] x = new double[Columns.ROWS];
        List<Block> all = rows.data.dataset.blocks();
        for (int b = 0; b < blocks; b++) {
            Block block = all.get(b);
            Workspace.read(Columns.slice(block.regressors(0), block.stride, column, 1), x, 0, block.rows);
            weigh(x, weights, b * Columns.ROWS, block.rows);
            addSums(b, x, 0, sums);
        }
    }

    private static void weigh(double[] x, double[] weights, int first, int n) {
        for (int i = 0; i < n; i++) {
            x[i] *= weights[first + i];
        }
    }

    /** Adds Dₜ'WDₛv to one factor's part of a vector, where s is another factor. */
    void addCrossed(double[] weights, int source, double[] v, int target, double[] out) {
        int[] from = factors.get(source).levels;
        int[] to = factors.get(target).levels;
        for (int b = 0; b < blocks; b++) {
            cross(weights, from, v, starts[source], to, out, starts[target], b * Columns.ROWS, rows.end(b));
        }
    }

    private static void cross(
            double[] weights, int[] from, double[] v, int in, int[] to, double[] out, int at, int first, int end) {
        for (int row = first; row < end; row++) {
            out[at + to[row]] += weights[row] * v[in + from[row]];
        }
    }
}
