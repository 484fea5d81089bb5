package io.ogive.internal.grouped;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.RowCopies;
import io.ogive.internal.runtime.Call;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;

/**
 * Some whole groups of a {@link Hierarchy}, with copies of their rows in blocks by pattern. It is small enough to stay in cache while
 * a quadrature visits it once for each node. Its groups and inner levels are numbered from 0.
 */
final class Tile {
    private static final int ROWS_PER_PATTERN = 1_024;
    private static final int MOST_ROWS = 8_192;

    /**
     * A block, with each row's inner level.
     *
     * @param z for each component, what multiplies it
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Part(Block block, int[] levels, double[][] z) {}

    final List<Part> parts = new ArrayList<>();

    /** The number of its first group in the whole table, and of each inner level. */
    final int firstGroup;

    final int[] levels;

    /** For each inner level, its group. */
    final int[] parents;

    /** For each group, its sampling weight or 1, and its cluster. */
    final double[] weights;

    final int[] clusters;

    private Tile(int firstGroup, int groups, int[] levels, int[] parents) {
        this.firstGroup = firstGroup;
        this.levels = levels;
        this.parents =
                Arrays.stream(levels).map(level -> parents[level] - firstGroup).toArray();
        weights = new double[groups];
        clusters = new int[groups];
    }

    int groups() {
        return weights.length;
    }

    /** Cuts the whole table into tiles. */
    static List<Tile> cut(PackedRows rows, Hierarchy hierarchy) {
        Grouping groups = hierarchy.groups();
        int[] starts = groups.starts();
        int[] order = groups.order();
        int wanted = Math.min(
                MOST_ROWS, ROWS_PER_PATTERN * rows.data.dataset.patterns().size());
        int[] local = new int[hierarchy.inner().grouping.size()];
        Arrays.fill(local, -1);
        List<List<int[]>> lists = new ArrayList<>();
        List<Tile> tiles = new ArrayList<>();
        for (int first = 0, end = 1; first < groups.size(); end++) {
            if (end == groups.size() || starts[end + 1] - starts[first] > wanted) {
                Call.stopIfInterrupted();
                int[] own = Arrays.copyOfRange(order, starts[first], starts[end]);
                Tile tile = new Tile(
                        first, end - first, number(own, hierarchy.inner().grouping.levels, local), hierarchy.parents());
                tile.readGroups(rows, groups, order, starts);
                lists.add(byPattern(own, rows));
                tiles.add(tile);
                first = end;
            }
        }
        Iterator<Block> blocks = new RowCopies(rows.data.dataset, rows.data.allocator())
                .copy(lists.stream().flatMap(List::stream).toList(), !rows.data.spec.samplingWeights())
                .iterator();
        for (int t = 0; t < tiles.size(); t++) {
            for (int[] own : lists.get(t)) {
                tiles.get(t).add(blocks.next(), own, hierarchy, local);
            }
        }
        return tiles;
    }

    /** Gives the rows' levels their local numbers, and lists them. */
    private static int[] number(int[] rows, int[] levels, int[] local) {
        int[] found = new int[rows.length];
        int count = 0;
        for (int row : rows) {
            if (local[levels[row]] < 0) {
                local[levels[row]] = count;
                found[count++] = levels[row];
            }
        }
        return Arrays.copyOf(found, count);
    }

    private void readGroups(PackedRows rows, Grouping groups, int[] order, int[] starts) {
        boolean sampled = rows.data.spec.samplingWeights();
        boolean clustered = rows.data.dataset.clusters().cells() > 0;
        Arrays.fill(weights, 1);
        for (int g = 0; g < groups() && (sampled || clustered); g++) {
            for (int i = starts[firstGroup + g]; i < starts[firstGroup + g + 1]; i++) {
                int row = order[i];
                MemorySegment column = rows.blockOf(row).clusters;
                int cluster = column == null ? 0 : (int) column.getAtIndex(JAVA_LONG, row % Columns.ROWS);
                double weight = sampled ? rows.weight(row) : 1;
                if (i > starts[firstGroup + g] && (cluster != clusters[g] || weight != weights[g])) {
                    throw new BadInputException("the rows of a level of " + groups.name
                            + " share its random effects, so they must have one "
                            + (cluster != clusters[g] ? "cluster" : "sampling weight") + ", but they differ ("
                            + rows.locate(order[i - 1]) + " and " + rows.locate(row) + ")");
                }
                clusters[g] = cluster;
                weights[g] = weight;
            }
        }
    }

    /** Packed order is by pattern. It also scatters a level's rows, so that their sums do not wait for each other. */
    private static List<int[]> byPattern(int[] own, PackedRows rows) {
        Arrays.sort(own);
        List<int[]> lists = new ArrayList<>();
        for (int from = 0, end = 1; from < own.length; end++) {
            if (end == own.length
                    || end - from == Columns.ROWS
                    || rows.blockOf(own[end]).pattern.index != rows.blockOf(own[from]).pattern.index) {
                lists.add(Arrays.copyOfRange(own, from, end));
                from = end;
            }
        }
        return lists;
    }

    private void add(Block block, int[] rows, Hierarchy hierarchy, int[] local) {
        int[] all = hierarchy.inner().grouping.levels;
        int[] own = new int[rows.length];
        for (int i = 0; i < own.length; i++) {
            own[i] = local[all[rows[i]]];
        }
        double[][] z = hierarchy.components().stream()
                .map(component -> component.valuesIn(rows))
                .toArray(double[][]::new);
        parts.add(new Part(block, own, z));
    }
}
