package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Cell;
import io.ogive.internal.data.Dataset;
import io.ogive.internal.data.Pool;
import io.ogive.kernel.internal.Columns;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The latent values that a Gibbs chain carries from sweep to sweep. Only a row with several ranged cells has any: one such
 * cell is drawn afresh from its exact distribution. A value is kept as its distance from its cell's bound, or as its place
 * within a level that has two cut points, so it stays in its cell whatever the parameters do.
 */
public final class LatentState {
    private static final ValueLayout.OfDouble STORED =
            ValueLayout.JAVA_DOUBLE_UNALIGNED.withOrder(ByteOrder.BIG_ENDIAN);

    private final IdentityHashMap<Block, MemorySegment[]> columns = new IdentityHashMap<>();

    /** The same values, by block of the dataset and equation. */
    private final List<MemorySegment> stored = new ArrayList<>();

    /** By how much each equation's values have been multiplied since they were stored. */
    private final double[] scales;

    private boolean filled;

    /**
     * Makes room for a chain that sweeps a pool's blocks, or without one the dataset's. The values are written in the order of
     * the dataset's either way.
     */
    public LatentState(Dataset data, @Nullable Pool pool, SegmentAllocator allocator) {
        scales = new double[data.designs().size()];
        for (Block block : pool == null ? data.blocks() : pool.blocks) {
            if (block.pattern.dimensions() > 1) {
                int hidden = block.pattern.dimensions() + (block.pattern.has(Cell.LARGEST) ? 1 : 0);
                MemorySegment all = Columns.allocate(allocator, block.stride, hidden);
                MemorySegment[] slices = new MemorySegment[hidden];
                Arrays.setAll(slices, h -> Columns.slice(all, block.stride, h, 1));
                columns.put(block, slices);
            }
        }
        for (Block block : data.blocks()) {
            Pool.Place place = pool == null ? null : pool.placeOf(block);
            long start = place == null ? 0 : (long) place.firstRow() * Double.BYTES;
            for (MemorySegment column :
                    columns.getOrDefault(place == null ? block : place.common(), new MemorySegment[0])) {
                // A block that stands for rows on other machines has no stride, and no values here.
                stored.add(column.asSlice(start, (long) Math.min(block.rows, block.stride) * Double.BYTES));
            }
        }
    }

    /** Makes the next sweep start a new chain. */
    public void forget() {
        filled = false;
    }

    /** Ends a sweep, with the factors that the next one must apply. */
    public void scaleBy(double[] factors) {
        System.arraycopy(factors, 0, scales, 0, scales.length);
        filled = true;
    }

    /** The factors of the last sweep, or none at the start of a chain. With its values they are the whole state. */
    public double[] factors() {
        return filled ? scales.clone() : new double[0];
    }

    boolean isFilled() {
        return filled;
    }

    double scale(int equation) {
        return scales[equation];
    }

    /** A column for each hidden equation; null for a block that keeps nothing. */
    MemorySegment @Nullable [] of(Block block) {
        return columns.get(block);
    }

    /** Writes the factors, and then each block's values by equation and row. */
    public void write(DataOutput out) throws IOException {
        for (double scale : scales) {
            out.writeDouble(scale);
        }
        byte[] buffer = new byte[Columns.ROWS * Double.BYTES];
        for (MemorySegment column : stored) {
            int bytes = (int) column.byteSize();
            MemorySegment.copy(
                    column, ValueLayout.JAVA_DOUBLE, 0, MemorySegment.ofArray(buffer), STORED, 0, bytes / Double.BYTES);
            out.write(buffer, 0, bytes);
        }
    }

    public void read(DataInput in) throws IOException {
        for (int j = 0; j < scales.length; j++) {
            scales[j] = in.readDouble();
        }
        byte[] buffer = new byte[Columns.ROWS * Double.BYTES];
        for (MemorySegment column : stored) {
            int bytes = (int) column.byteSize();
            in.readFully(buffer, 0, bytes);
            MemorySegment.copy(
                    MemorySegment.ofArray(buffer), STORED, 0, column, ValueLayout.JAVA_DOUBLE, 0, bytes / Double.BYTES);
        }
        filled = true;
    }
}
