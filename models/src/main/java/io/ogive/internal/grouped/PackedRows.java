package io.ogive.internal.grouped;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.data.Block;
import io.ogive.internal.pass.PackedData;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/**
 * Numbers a model's packed rows, so that arrays can hold a value for each: row i of block b has the number b {@link Columns#ROWS} + i.
 * A short block leaves some numbers unused.
 */
public final class PackedRows {
    public final PackedData data;
    final List<Block> blocks;

    private final long firstRow;
    private final IdentityHashMap<Block, Integer> firsts = new IdentityHashMap<>();

    /** The rows must be packed by pattern, and not repeated. */
    public PackedRows(PackedData data) {
        this(data, 0);
    }

    /** The same for a part of a table, which comes after so many rows. */
    PackedRows(PackedData data, long firstRow) {
        this.firstRow = firstRow;
        this.data = data;
        blocks = data.dataset.blocks();
        blocks.forEach(block -> firsts.put(block, firsts.size() * Columns.ROWS));
    }

    /** The length of an array by row. */
    public int numbers() {
        return Math.multiplyExact(blocks.size(), Columns.ROWS);
    }

    public int first(Block block) {
        return Objects.requireNonNull(firsts.get(block));
    }

    /** The number after the last row of a block. */
    public int end(int block) {
        return block * Columns.ROWS + blocks.get(block).rows;
    }

    Block blockOf(int row) {
        return blocks.get(row / Columns.ROWS);
    }

    public double weight(int row) {
        MemorySegment weights = blockOf(row).weights;
        return weights == null ? 1 : Columns.get(weights, row % Columns.ROWS);
    }

    /** The index in the source of each row of a block. */
    int[] sources(int block) {
        long[] tags = new long[blocks.get(block).rows];
        MemorySegment.copy(blocks.get(block).tags, JAVA_LONG, 0, tags, 0, tags.length);
        int[] sources = new int[tags.length];
        for (int i = 0; i < tags.length; i++) {
            sources[i] = (int) (Counters.row(tags[i]) - firstRow);
        }
        return sources;
    }

    String locate(int row) {
        return data.spec.source().locate(sources(row / Columns.ROWS)[row % Columns.ROWS]);
    }
}
