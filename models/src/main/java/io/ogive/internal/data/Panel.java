package io.ogive.internal.data;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.family.Cell;
import io.ogive.internal.levels.Clusters;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.LongPredicate;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;

/** The units that rows belong to, each with its weight, its cluster and the index of its first row. */
@SuppressWarnings("ArrayRecordComponent")
public record Panel(double[] weights, int[] clusters, long[] firstRows) {
    /** A subsample is so many runs of neighbouring units, whose rows are as a rule neighbours too. */
    private static final int RUNS = 16;

    private static final Pattern NO_CELLS = new Pattern(0, 0, new int[0], new Cell[0]);

    /** Units of one row and weight 1. */
    public static Panel of(int units) {
        double[] ones = new double[units];
        Arrays.fill(ones, 1);
        long[] rows = new long[units];
        Arrays.setAll(rows, unit -> unit);
        return new Panel(ones, new int[units], rows);
    }

    public int units() {
        return weights.length;
    }

    /** The number of the first unit in one of {@link #blocks}. */
    public static int first(Block units) {
        return (int) Counters.row(units.tags.getAtIndex(JAVA_LONG, 0));
    }

    /** The units in order, as blocks with no cells, so that a pass can run over them. */
    public List<Block> blocks(SegmentAllocator allocator) {
        List<Block> blocks = new ArrayList<>();
        for (int first = 0; first < units(); first += Columns.ROWS) {
            int count = Math.min(Columns.ROWS, units() - first);
            MemorySegment w = Columns.allocate(allocator);
            MemorySegment cluster = Columns.allocate(allocator);
            MemorySegment tags = Columns.allocate(allocator);
            for (int i = 0; i < count; i++) {
                Columns.set(w, i, weights[first + i]);
                cluster.setAtIndex(JAVA_LONG, i, clusters[first + i]);
                tags.setAtIndex(JAVA_LONG, i, Counters.tag(first + i));
            }
            blocks.add(new Block(
                            NO_CELLS,
                            count,
                            Columns.padded(count),
                            0,
                            w,
                            cluster,
                            null,
                            tags,
                            new MemorySegment[0],
                            new MemorySegment[0][],
                            null)
                    .head(count));
        }
        return blocks;
    }

    /** A copy of about one in so many of a dataset's units, each with all its rows. */
    public Dataset subsample(Dataset data, int period, SegmentAllocator allocator) {
        int run = Math.max(1, units() / period / RUNS);
        LongPredicate isTaken = unit -> unit / run % period == 0;
        LongUnaryOperator renumbered = unit -> unit / run / period * run + unit % run;
        List<Block> blocks = new ArrayList<>();
        for (Block block : data.blocks()) {
            MemorySegment units = Objects.requireNonNull(block.units);
            int[] rows = IntStream.range(0, block.rows)
                    .filter(row -> isTaken.test(units.getAtIndex(JAVA_LONG, row)))
                    .toArray();
            if (rows.length > 0) {
                Block copy = Excerpt.of(block, rows, data.designs()).toBlock(data.patterns(), allocator);
                MemorySegment numbers = Objects.requireNonNull(copy.units);
                for (int row = 0; row < copy.rows; row++) {
                    numbers.setAtIndex(JAVA_LONG, row, renumbered.applyAsLong(numbers.getAtIndex(JAVA_LONG, row)));
                }
                blocks.add(copy);
            }
        }
        int[] taken = IntStream.range(0, units()).filter(isTaken::test).toArray();
        Panel fewer = new Panel(
                Arrays.stream(taken).mapToDouble(unit -> weights[unit]).toArray(),
                new int[taken.length],
                Arrays.stream(taken).mapToLong(unit -> firstRows[unit]).toArray());
        return new Dataset(
                        data.designs(),
                        data.patterns(),
                        data.groups(),
                        blocks,
                        data.weights(),
                        Clusters.NONE,
                        fewer,
                        null)
                .with(blocks);
    }
}
