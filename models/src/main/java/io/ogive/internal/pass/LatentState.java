package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Pattern;
import io.ogive.internal.family.Cell;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.FloatColumns;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;

/**
 * The latent values that Gibbs chains carry from sweep to sweep. A value is kept as its distance from its cell's bound, or as
 * its relative position within a level that has two cut points, so it stays in its cell whatever the parameters do.
 */
public final class LatentState {
    private static final int READ_AHEAD = 16;

    public final int chains;
    public final boolean floats;

    private final SweepBlock[] blocks;
    private final IdentityHashMap<Block, Integer> indices = new IdentityHashMap<>();

    public LatentState(Dataset data, int chains, boolean floats, SegmentAllocator allocator) {
        this.chains = chains;
        this.floats = floats;
        List<Cell[]> cells =
                data.patterns().stream().map(pattern -> cells(data, pattern)).toList();
        blocks = data.blocks().stream()
                .filter(block -> !block.pattern.isComplete())
                .map(block -> new SweepBlock(
                        block,
                        data.groups().get(block.pattern.group),
                        cells.get(block.pattern.index),
                        chains,
                        floats,
                        allocator))
                .toArray(SweepBlock[]::new);
        for (int b = 0; b < blocks.length; b++) {
            indices.put(blocks[b].block, b);
        }
    }

    /** Packed by row, an equation that shows its value in every row is still a point. */
    private static Cell[] cells(Dataset data, Pattern pattern) {
        return Arrays.stream(data.groups().get(pattern.group))
                .mapToObj(j -> data.isByRow() && data.weight(j, cell -> cell == Cell.POINT) == data.weight()
                        ? Cell.POINT
                        : pattern.cell(j))
                .toArray(Cell[]::new);
    }

    /** A thread's next block follows its last as a rule. The rows have driven the map from the cache, so that is tried first. */
    @SuppressWarnings("ReferenceEquality")
    SweepBlock of(Block block, SweepScratch s) {
        if (++s.blockIndex >= blocks.length || blocks[s.blockIndex].block != block) {
            s.blockIndex = Objects.requireNonNull(indices.get(block));
        }
        if (s.blockIndex % READ_AHEAD == 0) {
            // Java has no prefetch. Read together, these objects' cache misses overlap, which saves a tenth of a sweep.
            for (int b = s.blockIndex + 1; b <= s.blockIndex + READ_AHEAD && b < blocks.length; b++) {
                s.touched += blocks[b].touch();
            }
        }
        return blocks[s.blockIndex];
    }

    /** Writes a chain's values in their own precision: by block, equation and row. */
    public void write(int chain, DataOutput out) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(Columns.ROWS * Double.BYTES);
        forEachColumn(chain, (column, rows) -> {
            buffer.clear();
            for (int row = 0; row < rows; row++) {
                if (floats) {
                    buffer.putFloat(FloatColumns.get(column, row));
                } else {
                    buffer.putDouble(Columns.get(column, row));
                }
            }
            out.write(buffer.array(), 0, buffer.position());
        });
    }

    /** Reads values that were written in either precision. */
    public void read(int chain, DataInput in, boolean storedAsFloats) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(Columns.ROWS * Double.BYTES);
        forEachColumn(chain, (column, rows) -> {
            in.readFully(buffer.clear().array(), 0, rows * (storedAsFloats ? Float.BYTES : Double.BYTES));
            for (int row = 0; row < rows; row++) {
                double value = storedAsFloats ? buffer.getFloat() : buffer.getDouble();
                if (floats) {
                    FloatColumns.set(column, row, value);
                } else {
                    Columns.set(column, row, value);
                }
            }
        });
    }

    private interface Transfer {
        void run(MemorySegment column, int rows) throws IOException;
    }

    private void forEachColumn(int chain, Transfer transfer) throws IOException {
        for (SweepBlock swept : blocks) {
            for (int k = 0; swept.keepsLatentValues() && k < swept.applying.length; k++) {
                if (swept.cell(k) != Cell.POINT) {
                    transfer.run(swept.latent(chain, k), swept.block.rows);
                }
            }
        }
    }
}
