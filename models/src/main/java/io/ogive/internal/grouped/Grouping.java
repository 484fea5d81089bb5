package io.ogive.internal.grouped;

import io.ogive.LevelEffects;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.family.Cell;
import io.ogive.internal.levels.LevelCodes;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.simd.Columns;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A factor's level in each packed row, with the rows numbered as in {@link PackedRows}. */
public final class Grouping {
    public final String name;

    /** Each level's value in the user's column, ascending. A last NaN stands for rows that only equations without the factor use. */
    public final double[] values;

    /** By row. A number that no row has is in level 0. */
    public final int[] levels;

    /** The rows of each level. */
    public final int[] sizes;

    private final PackedRows rows;

    public Grouping(FactorColumn column, PackedRows rows) {
        name = column.name;
        this.rows = rows;
        levels = new int[rows.numbers()];
        int[] counts = new int[column.levels.size()];
        for (int b = 0; b < rows.blocks.size(); b++) {
            take(column.codes, rows.sources(b), b * Columns.ROWS, counts);
        }
        int[] used = withRows(column.ascending(), counts);
        values = new double[used.length];
        sizes = new int[used.length];
        int[] ranks = rank(used, column.levels, counts);
        for (int b = 0; b < rows.blocks.size(); b++) {
            renumber(ranks, b * Columns.ROWS, rows.end(b));
        }
        if (named() < size()) {
            refuseMissing(column);
        }
    }

    private void take(int[] codes, int[] sources, int first, int[] counts) {
        for (int i = 0; i < sources.length; i++) {
            int code = codes[sources[i]];
            levels[first + i] = code;
            counts[code]++;
        }
    }

    private static int[] withRows(int[] codes, int[] counts) {
        int kept = 0;
        for (int code : codes) {
            codes[kept] = code;
            kept += Math.min(1, counts[code]);
        }
        return Arrays.copyOf(codes, kept);
    }

    /** Fills the values and sizes, and returns each code's level. */
    private int[] rank(int[] used, LevelCodes known, int[] counts) {
        int[] ranks = new int[counts.length];
        for (int rank = 0; rank < used.length; rank++) {
            ranks[used[rank]] = rank;
            values[rank] = known.value(used[rank]);
            sizes[rank] = counts[used[rank]];
        }
        return ranks;
    }

    private void renumber(int[] ranks, int from, int to) {
        for (int row = from; row < to; row++) {
            levels[row] = ranks[levels[row]];
        }
    }

    private void refuseMissing(FactorColumn column) {
        List<EquationSpec> equations = rows.data.spec.equations();
        for (int b = 0; b < rows.blocks.size(); b++) {
            for (int j = 0; j < equations.size(); j++) {
                if (rows.blocks.get(b).pattern.applies(j)
                        && column.columnIn(equations.get(j)).isPresent()) {
                    for (int row = b * Columns.ROWS; row < rows.end(b); row++) {
                        if (levels[row] == named()) {
                            throw new BadInputException(
                                    "the level of " + name + " is missing (" + rows.locate(row) + ")");
                        }
                    }
                }
            }
        }
    }

    public int size() {
        return values.length;
    }

    /** The levels that have a value. */
    public int named() {
        return Double.isNaN(values[size() - 1]) ? size() - 1 : size();
    }

    /** For each level, the one level of another factor that all its rows have; empty if it is not nested in that. */
    Optional<int[]> within(Grouping outer) {
        int[] parents = new int[size()];
        Arrays.fill(parents, -1);
        for (int b = 0; b < rows.blocks.size(); b++) {
            for (int row = b * Columns.ROWS, end = rows.end(b); row < end; row++) {
                if (parents[levels[row]] >= 0 && parents[levels[row]] != outer.levels[row]) {
                    return Optional.empty();
                }
                parents[levels[row]] = outer.levels[row];
            }
        }
        return Optional.of(parents);
    }

    /** Where each level starts in {@link #order}, and then the number of rows. */
    int[] starts() {
        int[] starts = new int[size() + 1];
        for (int level = 0; level < size(); level++) {
            starts[level + 1] = starts[level] + sizes[level];
        }
        return starts;
    }

    /** The rows, level after level. */
    int[] order() {
        int[] next = starts();
        int[] order = new int[next[size()]];
        for (int b = 0; b < rows.blocks.size(); b++) {
            for (int row = b * Columns.ROWS, end = rows.end(b); row < end; row++) {
                order[next[levels[row]]++] = row;
            }
        }
        return order;
    }

    /** For each level, the kinds of cell that an equation has in it: 1 for above a bound, 2 for below, and 3 for both or any other. */
    private byte[] cells(int equation) {
        byte[] seen = new byte[size()];
        for (int b = 0; b < rows.blocks.size(); b++) {
            Cell cell = rows.blocks.get(b).pattern.cell(equation);
            int bits = cell == Cell.ABSENT ? 0 : cell == Cell.ABOVE ? 1 : cell == Cell.BELOW ? 2 : 3;
            for (int row = b * Columns.ROWS, end = rows.end(b); row < end; row++) {
                seen[levels[row]] |= (byte) bits;
            }
        }
        return seen;
    }

    /** Whether each level's rows of an equation lie all above, or all below, a bound. */
    boolean isOneSided(int equation) {
        byte[] seen = cells(equation);
        return IntStream.range(0, seen.length).allMatch(level -> seen[level] < 3);
    }

    /** For each level, 1 or -1 if all its rows of an equation lie above, or all below, a bound; else 0. */
    byte[] sides(int equation) {
        byte[] seen = cells(equation);
        for (int level = 0; level < seen.length; level++) {
            seen[level] = (byte) (seen[level] == 1 ? 1 : seen[level] == 2 ? -1 : 0);
        }
        return seen;
    }

    /** The share of the levels that have one of those {@link #sides}. */
    double oneSidedShare(int equation) {
        int count = 0;
        for (byte side : sides(equation)) {
            count += side * side;
        }
        return (double) count / named();
    }

    /** Takes a value for each level. */
    public LevelEffects effects(String equation, String term, double[] estimates, double[] errors) {
        int count = named();
        return new LevelEffects(
                equation,
                term,
                name,
                Arrays.copyOf(values, count),
                Arrays.copyOf(estimates, count),
                Arrays.copyOf(errors, count));
    }
}
