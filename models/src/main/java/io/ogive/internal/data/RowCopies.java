package io.ogive.internal.data;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ogive.internal.family.Slot;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.runtime.Call;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Copies rows from several blocks of one pattern into a new block. A row's number is {@link Columns#ROWS} times its block's, plus its own. */
public final class RowCopies {
    private final Dataset data;
    private final SegmentAllocator allocator;
    private final double[] values = new double[Columns.ROWS];

    public RowCopies(Dataset data, SegmentAllocator allocator) {
        this.data = data;
        this.allocator = allocator;
    }

    public Block blockOf(int row) {
        return data.blocks().get(row / Columns.ROWS);
    }

    /** A block for each list of rows. It has no tags, clusters or units, and weights only if they are asked for. */
    public List<Block> copy(List<int[]> lists, boolean withWeights) {
        int equations = data.designs().size();
        MemorySegment[][] regressors = new MemorySegment[lists.size()][2 * equations];
        MemorySegment[][][] slots = new MemorySegment[lists.size()][equations][];
        double[] whole = new double[data.blocks().size() * Columns.ROWS];
        for (Dataset.Term term : data.terms()) {
            MemorySegment[] copies = gather(
                    lists,
                    block -> block.pattern.applies(term.equation()) ? block.regressors(term.number()) : null,
                    term.regressors().columns(),
                    whole);
            IntStream.range(0, copies.length).forEach(b -> regressors[b][term.number()] = copies[b]);
        }
        for (int j = 0; j < equations; j++) {
            int equation = j;
            for (int b = 0; b < slots.length; b++) {
                Block first = blockOf(lists.get(b)[0]);
                slots[b][j] = first.pattern.applies(j) ? first.slots(j).clone() : new MemorySegment[Slot.ALL.length];
            }
            for (Slot slot : Slot.ALL) {
                if (data.designs().get(j).varies(slot)) {
                    MemorySegment[] copies = gather(
                            lists,
                            block -> block.pattern.applies(equation) ? block.slot(equation, slot) : null,
                            1,
                            whole);
                    IntStream.range(0, copies.length).forEach(b -> slots[b][equation][slot.index()] = copies[b]);
                }
            }
        }
        MemorySegment[] weights = gather(lists, block -> withWeights ? block.weights : null, 1, whole);
        List<Block> blocks = new ArrayList<>();
        for (int b = 0; b < slots.length; b++) {
            Block first = blockOf(lists.get(b)[0]);
            int n = lists.get(b).length;
            Block block = new Block(
                    first.pattern,
                    n,
                    Columns.padded(n),
                    n,
                    weights[b],
                    null,
                    null,
                    first.tags,
                    regressors[b],
                    slots[b],
                    null);
            blocks.add(weights[b] == null ? block : block.head(n));
        }
        return blocks;
    }

    /**
     * A matrix for each list whose blocks have one. Each whole column passes through the heap, where single values are far cheaper to
     * reach in a new JVM.
     */
    private MemorySegment[] gather(
            List<int[]> lists, Function<Block, @Nullable MemorySegment> matrix, int columns, double[] whole) {
        MemorySegment[] copies = new MemorySegment[lists.size()];
        for (int b = 0; b < copies.length; b++) {
            if (matrix.apply(blockOf(lists.get(b)[0])) != null) {
                copies[b] = Columns.allocate(allocator, Columns.padded(lists.get(b).length), columns);
            }
        }
        for (int c = 0; c < columns; c++) {
            Call.stopIfInterrupted();
            for (int b = 0; b < data.blocks().size(); b++) {
                Block block = data.blocks().get(b);
                MemorySegment own = matrix.apply(block);
                if (own != null) {
                    MemorySegment.copy(
                            own,
                            JAVA_DOUBLE,
                            (long) c * block.stride * Double.BYTES,
                            whole,
                            b * Columns.ROWS,
                            block.rows);
                }
            }
            for (int b = 0; b < copies.length; b++) {
                int[] rows = lists.get(b);
                if (copies[b] != null) {
                    long at = (long) c * Columns.padded(rows.length) * Double.BYTES;
                    MemorySegment.copy(Vectors.select(whole, rows), 0, copies[b], JAVA_DOUBLE, at, rows.length);
                }
            }
        }
        return copies;
    }

    /** Some rows of one column of the blocks' matrices, in an array that the next call overwrites. */
    public double[] read(int[] rows, Function<Block, MemorySegment> matrix, int column) {
        for (int i = 0; i < rows.length; i++) {
            Block block = blockOf(rows[i]);
            values[i] = Columns.get(matrix.apply(block), (long) column * block.stride + rows[i] % Columns.ROWS);
        }
        return values;
    }
}
