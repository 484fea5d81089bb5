package io.ogive.internal.data;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.family.Slot;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the rows of one pattern and seals them into blocks. Its buffers grow with its rows, because a large system
 * has many patterns of a row or two.
 */
final class BlockBuilder {
    /** A slab has room for this many times fewer blocks than all before it, so that little is held in vain. */
    private static final int SLAB_DIVISOR = 8;

    private static final long LARGEST_SLAB = 1 << 21;

    final Pattern pattern;
    final List<Block> blocks = new ArrayList<>();

    private final List<EquationReader> readers;
    private final SegmentAllocator allocator;
    private final boolean weighted;
    private final int @Nullable [] chunkClusters;
    private final int @Nullable [] chunkUnits;

    /** The chunk's columns that this pattern keeps, with the weights last. */
    private final List<double[]> sources = new ArrayList<>();

    private final double[][] buffers;
    private long[] tags = new long[0];
    private long[] clusters = new long[0];
    private long[] units = new long[0];
    private int buffered;

    /** What is left of the last slab. */
    private MemorySegment room = MemorySegment.NULL;

    /** Rows of the current chunk that wait to be copied into the buffers. */
    private int[] waiting = new int[0];

    private int waitingCount;

    BlockBuilder(
            Pattern pattern,
            List<EquationReader> readers,
            double @Nullable [] chunkWeights,
            int @Nullable [] chunkClusters,
            int @Nullable [] chunkUnits,
            SegmentAllocator allocator) {
        this.pattern = pattern;
        this.readers = readers;
        this.allocator = allocator;
        this.chunkClusters = chunkClusters;
        this.chunkUnits = chunkUnits;
        weighted = chunkWeights != null;
        for (int j = 0; j < readers.size(); j++) {
            if (pattern.applies(j)) {
                sources.addAll(Arrays.asList(readers.get(j).stored));
            }
        }
        if (chunkWeights != null) {
            sources.add(chunkWeights);
        }
        buffers = new double[sources.size()][0];
    }

    /** Takes a copy of a row of the chunk that starts at {@code from} in the whole table, and says whether it is the only one waiting. */
    boolean take(long from, int row, int copy) {
        if (buffered + waitingCount == tags.length) {
            makeRoom();
        }
        long tag = Counters.tag(from + row);
        tags[buffered + waitingCount] = copy == 0 ? tag : Counters.key(tag, copy);
        waiting[waitingCount++] = row;
        return waitingCount == 1;
    }

    /** Copies the waiting rows, column by column. It must run before the chunk is overwritten. */
    void drain() {
        for (int c = 0; c < buffers.length; c++) {
            gather(sources.get(c), buffers[c]);
        }
        for (int i = 0; chunkClusters != null && i < waitingCount; i++) {
            clusters[buffered + i] = chunkClusters[waiting[i]];
        }
        for (int i = 0; chunkUnits != null && i < waitingCount; i++) {
            units[buffered + i] = chunkUnits[waiting[i]];
        }
        buffered += waitingCount;
        waitingCount = 0;
    }

    private void gather(double[] source, double[] buffer) {
        for (int i = 0; i < waitingCount; i++) {
            buffer[buffered + i] = source[waiting[i]];
        }
    }

    private void makeRoom() {
        if (tags.length == Columns.ROWS) {
            drain();
            seal();
            return;
        }
        int capacity = Math.max(1, 2 * tags.length);
        for (int c = 0; c < buffers.length; c++) {
            buffers[c] = Arrays.copyOf(buffers[c], capacity);
        }
        tags = Arrays.copyOf(tags, capacity);
        clusters = Arrays.copyOf(clusters, capacity);
        units = Arrays.copyOf(units, capacity);
        waiting = Arrays.copyOf(waiting, capacity);
    }

    /** Moves the buffered rows into a block. */
    void seal() {
        int stride = Columns.padded(buffered);
        int columns = buffers.length + (chunkClusters == null ? 1 : 2) + (chunkUnits == null ? 0 : 1);
        MemorySegment data = allocate((long) columns * stride * Double.BYTES);
        for (int c = 0; c < buffers.length; c++) {
            MemorySegment.copy(buffers[c], 0, data, JAVA_DOUBLE, (long) c * stride * Double.BYTES, buffered);
        }
        MemorySegment[] regressors = new MemorySegment[2 * readers.size()];
        MemorySegment[][] slots = new MemorySegment[readers.size()][];
        int next = 0;
        for (int j = 0; j < readers.size(); j++) {
            if (pattern.applies(j)) {
                EquationReader reader = readers.get(j);
                regressors[j] = Columns.slice(data, stride, next, reader.meanColumns.length);
                next += reader.meanColumns.length;
                if (reader.scaleColumns.length > 0) {
                    regressors[readers.size() + j] = Columns.slice(data, stride, next, reader.scaleColumns.length);
                    next += reader.scaleColumns.length;
                }
                slots[j] = reader.varying.isEmpty() ? reader.constants : reader.constants.clone();
                for (Slot slot : reader.varying) {
                    slots[j][slot.index()] = Columns.slice(data, stride, next++, 1);
                }
            }
        }
        MemorySegment weights = weighted ? Columns.slice(data, stride, next++, 1) : null;
        MemorySegment tagColumn = longs(tags, Columns.slice(data, stride, next++, 1));
        MemorySegment clusterColumn =
                chunkClusters == null ? null : longs(clusters, Columns.slice(data, stride, next++, 1));
        MemorySegment unitColumn = chunkUnits == null ? null : longs(units, Columns.slice(data, stride, next, 1));
        blocks.add(new Block(
                pattern,
                buffered,
                stride,
                weight(),
                weights,
                clusterColumn,
                unitColumn,
                tagColumn,
                regressors,
                slots,
                null));
        buffered = 0;
    }

    /** A pattern's blocks lie end to end, since the processor reads ahead only along an unbroken run of memory. */
    private MemorySegment allocate(long bytes) {
        if (room.byteSize() < bytes) {
            long count = buffered < Columns.ROWS ? 1 : Math.min(blocks.size() / SLAB_DIVISOR, LARGEST_SLAB / bytes);
            room = allocator.allocate(Math.max(1, count) * bytes, Columns.ALIGNMENT);
        }
        MemorySegment taken = room.asSlice(0, bytes);
        room = room.asSlice(bytes);
        return taken;
    }

    private MemorySegment longs(long[] values, MemorySegment column) {
        MemorySegment.copy(values, 0, column, JAVA_LONG, 0, buffered);
        return column;
    }

    private double weight() {
        if (!weighted) {
            return buffered;
        }
        double sum = 0;
        for (int i = 0; i < buffered; i++) {
            sum += buffers[buffers.length - 1][i];
        }
        return sum;
    }
}
