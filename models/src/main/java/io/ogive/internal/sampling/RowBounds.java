package io.ogive.internal.sampling;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.ogive.internal.data.Block;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/**
 * A bound for each row of some blocks, from which rows are drawn in proportion to it. Each is rounded up to a multiple of
 * its block's largest over 255, so that it takes one byte.
 */
final class RowBounds {
    private static final int LEVELS = 255;

    /** A row, and its bound as rounded. */
    record Row(Block block, int row, double bound) {}

    private final List<Block> blocks;
    private final IdentityHashMap<Block, Integer> indices = new IdentityHashMap<>();
    private final MemorySegment multiples;
    private final long[] firstRows;
    private final double[] units;

    /** Each block's total, and after {@link #seal} the total up to its end. */
    private final double[] totals;

    RowBounds(List<Block> blocks, SegmentAllocator allocator) {
        this.blocks = blocks;
        firstRows = new long[blocks.size() + 1];
        for (int b = 0; b < blocks.size(); b++) {
            indices.put(blocks.get(b), b);
            firstRows[b + 1] = firstRows[b] + blocks.get(b).rows;
        }
        multiples = allocator.allocate(firstRows[blocks.size()]);
        units = new double[blocks.size()];
        totals = new double[blocks.size()];
    }

    /** Threads may store different blocks at the same time. */
    void store(Block block, double[] bounds) {
        int b = Objects.requireNonNull(indices.get(block));
        double largest = Double.MIN_NORMAL;
        for (int row = 0; row < block.rows; row++) {
            largest = Math.max(largest, bounds[row]);
        }
        units[b] = largest / LEVELS;
        double perUnit = LEVELS / largest;
        int sum = 0;
        for (int row = 0; row < block.rows; row++) {
            int multiple = Math.min(LEVELS, 1 + (int) (bounds[row] * perUnit));
            multiples.set(JAVA_BYTE, firstRows[b] + row, (byte) multiple);
            sum += multiple;
        }
        totals[b] = sum * units[b];
    }

    /** Ends the storing. */
    void seal() {
        for (int b = 1; b < totals.length; b++) {
            totals[b] += totals[b - 1];
        }
    }

    double total() {
        return totals.length == 0 ? 0 : totals[totals.length - 1];
    }

    /** Finds a block by bisection, and a row within it by rejection. */
    Row draw(RandomStream random) {
        int found = Arrays.binarySearch(totals, random.uniform() * total());
        int b = found < 0 ? -found - 1 : found;
        Block block = blocks.get(b);
        while (true) {
            int both = (int) (random.uniform() * block.rows * LEVELS);
            int row = both / LEVELS;
            int multiple = Byte.toUnsignedInt(multiples.get(JAVA_BYTE, firstRows[b] + row));
            if (both % LEVELS < multiple) {
                return new Row(block, row, multiple * units[b]);
            }
        }
    }
}
