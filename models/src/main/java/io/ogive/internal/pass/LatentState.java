package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Pool;
import io.ogive.internal.family.Cell;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.FloatColumns;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.nio.ByteBuffer;
import java.util.IdentityHashMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The latent values that Gibbs chains carry from sweep to sweep. A value is kept as its distance from its cell's bound, or as
 * its relative position within a level that has two cut points, so it stays in its cell whatever the parameters do.
 */
public final class LatentState {
    private static final int READ_AHEAD = 16;

    public final int chains;
    public final boolean floats;

    private final Dataset data;
    private final @Nullable Pool pool;
    private final SweepBlock[] blocks;
    private final IdentityHashMap<Block, Integer> indices = new IdentityHashMap<>();

    /** Makes room for chains that sweep a pool's blocks, or without one the dataset's. */
    public LatentState(Dataset data, @Nullable Pool pool, int chains, boolean floats, SegmentAllocator allocator) {
        this.data = data;
        this.pool = pool;
        this.chains = chains;
        this.floats = floats;
        blocks = (pool == null ? data.blocks() : pool.blocks)
                .stream()
                        .filter(block -> !block.pattern.isComplete())
                        .map(block -> new SweepBlock(
                                block, data.groups().get(block.pattern.group), chains, floats, allocator))
                        .toArray(SweepBlock[]::new);
        for (int b = 0; b < blocks.length; b++) {
            indices.put(blocks[b].block, b);
        }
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

    /** Writes a chain's values in their own precision: by block of the dataset, pooled or not, and then by equation and row. */
    public void write(int chain, DataOutput out) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(Columns.ROWS * Double.BYTES);
        forEachColumn(chain, (column, first, rows) -> {
            buffer.clear();
            for (int row = first; row < first + rows; row++) {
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
        forEachColumn(chain, (column, first, rows) -> {
            in.readFully(buffer.clear().array(), 0, rows * (storedAsFloats ? Float.BYTES : Double.BYTES));
            for (int row = first; row < first + rows; row++) {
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
        void run(MemorySegment column, int firstRow, int rows) throws IOException;
    }

    private void forEachColumn(int chain, Transfer transfer) throws IOException {
        for (Block block : data.blocks()) {
            Pool.Destination pooled = pool == null ? null : pool.destinationOf(block);
            Integer number = indices.get(pooled == null ? block : pooled.common());
            SweepBlock swept = number == null ? null : blocks[number];
            for (int k = 0; swept != null && swept.keepsLatentValues() && k < swept.applying.length; k++) {
                if (swept.cell(k) != Cell.POINT) {
                    transfer.run(swept.latent(chain, k), pooled == null ? 0 : pooled.firstRow(), block.rows);
                }
            }
        }
    }
}
