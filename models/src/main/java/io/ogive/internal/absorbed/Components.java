package io.ogive.internal.absorbed;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Cell;
import io.ogive.internal.grouped.Grouping;
import io.ogive.internal.grouped.PackedRows;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.runtime.Call;
import io.ogive.kernel.internal.simd.Columns;
import java.util.Arrays;
import java.util.List;

/**
 * The sets of two factors' levels that rows connect. In each set a constant may move from one factor's effects to the other's, so
 * each costs a degree of freedom (Abowd, Creecy and Kramarz 2002).
 */
final class Components {
    private static final byte FROM_BELOW = 1;
    private static final byte FROM_ABOVE = 2;
    private static final byte BOTH_WAYS = FROM_BELOW | FROM_ABOVE;

    int count;

    /** A forest on the first factor's levels and then the second's. */
    private final int[] parents;

    private final PackedRows rows;
    private final Grouping first;
    private final Grouping second;

    Components(PackedRows rows, Grouping first, Grouping second) {
        this.rows = rows;
        this.first = first;
        this.second = second;
        count = first.size() + second.size();
        parents = Vectors.range(0, count);
        for (int b = 0; b < rows.numbers() / Columns.ROWS && count > 1; b++) {
            join(b * Columns.ROWS, rows.end(b));
        }
    }

    /** The rank of the indicators. For three factors it is a bound, which only an unusual design keeps from being reached. */
    static int rank(Indicators indicators) {
        List<Grouping> factors = indicators.factors;
        int rank = indicators.size;
        int[] shared = new int[factors.size() * (factors.size() - 1) / 2];
        for (int f = 1, pair = 0; f < factors.size(); f++) {
            for (int g = 0; g < f; g++) {
                shared[pair++] = indicators.components(g, f).count;
            }
        }
        // Any two of three pairs form a tree, whose redundancies are independent of each other.
        Arrays.sort(shared);
        for (int f = 1; f < factors.size(); f++) {
            rank -= shared[shared.length - f];
        }
        return rank;
    }

    private void join(int from, int to) {
        for (int row = from; row < to; row++) {
            int one = root(first.levels[row]);
            int other = root(first.size() + second.levels[row]);
            if (one != other) {
                parents[Math.min(one, other)] = Math.max(one, other);
                count--;
            }
        }
    }

    private int root(int level) {
        int at = level;
        while (parents[at] != at) {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        return at;
    }

    /**
     * Whether the two factors' effects can move so that some rows gain and none loses. A row that is open above lets a level of the
     * first rise against one of the second, and one that is open below lets it fall. The effects are finite if in each set every
     * level bounds every other both ways, that is, if the graph of those bounds is strongly connected (Fischer 1981).
     */
    boolean separate() {
        byte[] bounded = new byte[parents.length];
        for (int level = 0; level < bounded.length; level++) {
            bounded[level] = parents[level] == level ? BOTH_WAYS : 0;
        }
        List<Block> blocks = rows.data.dataset.blocks();
        for (int known = 0, before = -1; known > before; ) {
            Call.stopIfInterrupted();
            for (int b = 0; b < blocks.size(); b++) {
                Cell cell = blocks.get(b).pattern.cell(0);
                int toFirst = cell == Cell.ABOVE ? FROM_BELOW : cell == Cell.BELOW ? FROM_ABOVE : BOTH_WAYS;
                int toSecond = toFirst == BOTH_WAYS ? BOTH_WAYS : BOTH_WAYS - toFirst;
                spread(bounded, toFirst, toSecond, b * Columns.ROWS, rows.end(b));
            }
            before = known;
            known = 0;
            for (byte ways : bounded) {
                known += Integer.bitCount(ways);
            }
            if (known == 2L * bounded.length) {
                return false;
            }
        }
        return true;
    }

    private void spread(byte[] bounded, int toFirst, int toSecond, int from, int to) {
        int shift = first.size();
        for (int row = from; row < to; row++) {
            int one = first.levels[row];
            int other = shift + second.levels[row];
            if (bounded[one] != bounded[other]) {
                bounded[one] |= (byte) (bounded[other] & toFirst);
                bounded[other] |= (byte) (bounded[one] & toSecond);
            }
        }
    }

    /** Moves constants to the first factor's effects, until the second's average zero over the rows of each set. */
    void centreSecond(double[] ofFirst, double[] ofSecond) {
        double[] sums = new double[parents.length];
        double[] counts = new double[parents.length];
        for (int level = 0; level < ofSecond.length; level++) {
            int set = root(ofFirst.length + level);
            sums[set] += second.sizes[level] * ofSecond[level];
            counts[set] += second.sizes[level];
        }
        for (int level = 0; level < ofSecond.length; level++) {
            int set = root(ofFirst.length + level);
            ofSecond[level] -= sums[set] / counts[set];
        }
        for (int level = 0; level < ofFirst.length; level++) {
            int set = root(level);
            ofFirst[level] += sums[set] / counts[set];
        }
    }
}
