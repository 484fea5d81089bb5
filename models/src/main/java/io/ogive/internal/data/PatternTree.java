package io.ogive.internal.data;

import io.ogive.internal.family.Response;
import java.util.Arrays;
import java.util.List;

/**
 * Numbers the patterns of codes from 0, in the order in which rows first show them. It is a tree with a level for each
 * equation, which a whole chunk descends one level at a time.
 */
final class PatternTree {
    private final List<EquationReader> readers;

    /** For each level, by node and code: one more than the number of the child, or 0 where it has none yet. */
    private final int[][] children;

    private final int[] childCounts;

    PatternTree(List<EquationReader> readers) {
        this.readers = readers;
        children = new int[readers.size()][0];
        childCounts = new int[readers.size()];
    }

    /** Writes the number of each row's pattern, for the chunk that the readers hold. */
    void number(int[] numbers, int rows) {
        Arrays.fill(numbers, 0);
        for (int level = 0; level < children.length; level++) {
            EquationReader reader = readers.get(level);
            int branches = reader.counts.length - Response.NO_CELL;
            int needed = Math.multiplyExact(level == 0 ? 1 : childCounts[level - 1], branches);
            if (children[level].length < needed) {
                children[level] = Arrays.copyOf(children[level], Math.max(needed, 2 * children[level].length));
            }
            childCounts[level] = descend(numbers, reader.codes, rows, children[level], branches, childCounts[level]);
        }
    }

    /** Returns how many children the level then has. */
    private static int descend(int[] nodes, int[] codes, int rows, int[] children, int branches, int known) {
        int count = known;
        for (int row = 0; row < rows; row++) {
            int branch = nodes[row] * branches + codes[row] - Response.NO_CELL;
            if (children[branch] == 0) {
                children[branch] = ++count;
            }
            nodes[row] = children[branch] - 1;
        }
        return count;
    }

    /** The number of patterns so far. */
    int size() {
        return childCounts[childCounts.length - 1];
    }
}
