package io.ogive.internal.absorbed;

import io.ogive.internal.grouped.Grouping;
import io.ogive.internal.grouped.PackedRows;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.internal.simd.Columns;
import java.util.Arrays;
import java.util.List;

/**
 * The sets of two factors' levels that rows connect. In each set a constant may move from one factor's effects to the other's, so
 * each costs a degree of freedom (Abowd, Creecy and Kramarz 2002).
 */
final class Components {
    int count;

    /** A forest on the first factor's levels and then the second's. */
    private final int[] parents;

    private final Grouping first;
    private final Grouping second;

    Components(PackedRows rows, Grouping first, Grouping second) {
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
                shared[pair++] = new Components(indicators.rows, factors.get(g), factors.get(f)).count;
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

    /** Moves constants to the first factor's effects, until the second's average zero over the rows of each set. */
    void centreSecond(double[] ofFirst, double[] ofSecond) {
        double[] sums = new double[parents.length];
        double[] rows = new double[parents.length];
        for (int level = 0; level < ofSecond.length; level++) {
            int set = root(ofFirst.length + level);
            sums[set] += second.sizes[level] * ofSecond[level];
            rows[set] += second.sizes[level];
        }
        for (int level = 0; level < ofSecond.length; level++) {
            int set = root(ofFirst.length + level);
            ofSecond[level] -= sums[set] / rows[set];
        }
        for (int level = 0; level < ofFirst.length; level++) {
            int set = root(level);
            ofFirst[level] += sums[set] / rows[set];
        }
    }
}
