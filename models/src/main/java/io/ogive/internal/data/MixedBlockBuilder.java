package io.ogive.internal.data;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import io.ogive.internal.family.Response;
import io.ogive.internal.family.Slot;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Packs rows in their order, whatever their codes. Where an equation does not apply its columns are zero. Equations with the
 * same regressors in the same rows share one matrix, so twenty responses on two regressors hold those once.
 */
final class MixedBlockBuilder {
    final Tally tally;
    final List<Block> blocks = new ArrayList<>();

    private final List<EquationReader> readers;
    private final SegmentAllocator allocator;
    private final boolean clustered;

    /** By equation, as {@link EquationReader#stored}. */
    private final double[][][] buffers;

    private final short[][] codes;
    private final double[] weights = new double[Columns.ROWS];
    private final long[] tags = new long[Columns.ROWS];
    private final long[] clusters = new long[Columns.ROWS];
    private int buffered;

    /** Rows of the current chunk that wait to be copied into the buffers. */
    private final int[] waiting = new int[Columns.ROWS];

    private int waitingCount;

    MixedBlockBuilder(List<EquationReader> readers, boolean clustered, SegmentAllocator allocator) {
        this.readers = readers;
        this.clustered = clustered;
        this.allocator = allocator;
        tally = new Tally(readers);
        buffers = readers.stream()
                .map(reader -> new double[reader.stored.length][Columns.ROWS])
                .toArray(double[][][]::new);
        codes = new short[readers.size()][Columns.ROWS];
    }

    /** Takes a row of the chunk that the readers hold. */
    void take(int row, long tag, double weight, int cluster) {
        int at = buffered + waitingCount;
        tags[at] = tag;
        weights[at] = weight;
        clusters[at] = cluster;
        waiting[waitingCount++] = row;
        if (at + 1 == Columns.ROWS) {
            drain();
            seal();
        }
    }

    /** Copies the waiting rows. It must run before the chunk is overwritten. */
    void drain() {
        for (int j = 0; j < buffers.length; j++) {
            EquationReader reader = readers.get(j);
            gather(reader.codes, codes[j]);
            for (int c = 0; c < buffers[j].length; c++) {
                gather(reader.stored[c], codes[j], buffers[j][c]);
            }
        }
        buffered += waitingCount;
        waitingCount = 0;
    }

    private void gather(int[] source, short[] buffer) {
        for (int i = 0; i < waitingCount; i++) {
            buffer[buffered + i] = (short) source[waiting[i]];
        }
    }

    private void gather(double[] source, short[] rowCodes, double[] buffer) {
        for (int i = 0; i < waitingCount; i++) {
            buffer[buffered + i] = rowCodes[buffered + i] == Response.NO_CELL ? 0 : source[waiting[i]];
        }
    }

    /** Moves any buffered rows into a block. */
    void seal() {
        if (buffered == 0) {
            return;
        }
        findOwners();
        int equations = readers.size();
        int stride = Columns.padded(buffered);
        double weight = 0;
        boolean weighted = false;
        for (int row = 0; row < buffered; row++) {
            weight += weights[row];
            weighted |= weights[row] != 1;
        }
        long columns = 1L + (weighted ? 1 : 0) + (clustered ? 1 : 0);
        for (int j = 0; j < equations; j++) {
            columns += tally.owners[j] == j
                    ? buffers[j].length
                    : readers.get(j).varying.size();
        }
        SegmentAllocator room = SegmentAllocator.slicingAllocator(allocator.allocate(
                stride * (columns * Double.BYTES + (long) equations * Short.BYTES), Columns.ALIGNMENT));

        MemorySegment[] regressors = new MemorySegment[2 * equations];
        MemorySegment[][] slots = new MemorySegment[equations][];
        for (int j = 0; j < equations; j++) {
            EquationReader reader = readers.get(j);
            int next = reader.meanColumns.length;
            regressors[j] = tally.owners[j] == j ? matrix(buffers[j], 0, next, room) : regressors[tally.owners[j]];
            slots[j] = reader.varying.isEmpty() ? reader.constants : reader.constants.clone();
            for (Slot slot : reader.varying) {
                slots[j][slot.index()] = matrix(buffers[j], next++, 1, room);
            }
        }
        MemorySegment weightColumn = weighted ? matrix(new double[][] {weights}, 0, 1, room) : null;
        MemorySegment clusterColumn = clustered ? longs(clusters, room) : null;
        MemorySegment tagColumn = longs(tags, room);
        MemorySegment codeColumns = room.allocate(JAVA_SHORT, (long) equations * stride);
        for (int j = 0; j < equations; j++) {
            MemorySegment.copy(codes[j], 0, codeColumns, JAVA_SHORT, (long) j * stride * Short.BYTES, buffered);
        }
        blocks.add(new Block(
                Pattern.mixed(equations),
                buffered,
                stride,
                weight,
                weightColumn,
                clusterColumn,
                null,
                tagColumn,
                regressors,
                slots,
                codeColumns));
        buffered = 0;
    }

    /** An equation follows the first that it equals in the first block, for as long as it does. */
    private void findOwners() {
        boolean first = blocks.isEmpty();
        if (first) {
            tally.owners = new int[readers.size()];
        }
        for (int j = 0; j < readers.size(); j++) {
            while (tally.owners[j] != j && !hasSameRegressors(tally.owners[j], j)) {
                tally.owners[j] = first ? tally.owners[j] + 1 : j;
            }
        }
    }

    private boolean hasSameRegressors(int i, int j) {
        int columns = readers.get(j).meanColumns.length;
        boolean same = readers.get(i).meanColumns.length == columns;
        for (int c = 0; c < columns && same; c++) {
            same = Arrays.equals(buffers[i][c], 0, buffered, buffers[j][c], 0, buffered);
        }
        for (int row = 0; row < buffered && same; row++) {
            same = (codes[i][row] == Response.NO_CELL) == (codes[j][row] == Response.NO_CELL);
        }
        return same;
    }

    private MemorySegment matrix(double[][] columns, int first, int count, SegmentAllocator room) {
        int stride = Columns.padded(buffered);
        MemorySegment matrix = Columns.allocate(room, stride, count);
        for (int c = 0; c < count; c++) {
            MemorySegment.copy(columns[first + c], 0, matrix, JAVA_DOUBLE, (long) c * stride * Double.BYTES, buffered);
        }
        return matrix;
    }

    private MemorySegment longs(long[] values, SegmentAllocator room) {
        MemorySegment column = Columns.allocate(room, Columns.padded(buffered), 1);
        MemorySegment.copy(values, 0, column, JAVA_LONG, 0, buffered);
        return column;
    }
}
