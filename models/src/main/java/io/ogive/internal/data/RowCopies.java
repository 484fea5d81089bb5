package io.ogive.internal.data;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ogive.internal.family.Slot;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Objects;
import java.util.function.Function;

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

    /** The copy has no tags, clusters or units, and weights only if they are asked for. */
    public Block copy(int[] rows, boolean withWeights) {
        Block first = blockOf(rows[0]);
        int equations = data.designs().size();
        int stride = Columns.padded(rows.length);
        MemorySegment[] regressors = new MemorySegment[2 * equations];
        MemorySegment[][] slots = new MemorySegment[equations][];
        for (Dataset.Term term : data.terms()) {
            if (first.pattern.applies(term.equation())) {
                regressors[term.number()] = gather(
                        rows,
                        block -> block.regressors(term.number()),
                        term.regressors().columns());
            }
        }
        for (int j = 0; j < equations; j++) {
            int equation = j;
            if (first.pattern.applies(j)) {
                slots[j] = first.slots(j).clone();
                for (Slot slot : Slot.ALL) {
                    if (data.designs().get(j).varies(slot)) {
                        slots[j][slot.index()] = gather(rows, block -> block.slot(equation, slot), 1);
                    }
                }
            }
        }
        MemorySegment weights = withWeights && first.weights != null
                ? gather(rows, block -> Objects.requireNonNull(block.weights), 1)
                : null;
        return new Block(
                        first.pattern, rows.length, stride, 0, weights, null, null, first.tags, regressors, slots, null)
                .head(rows.length);
    }

    private MemorySegment gather(int[] rows, Function<Block, MemorySegment> matrix, int columns) {
        int stride = Columns.padded(rows.length);
        MemorySegment copy = Columns.allocate(allocator, stride, columns);
        for (int c = 0; c < columns; c++) {
            MemorySegment.copy(
                    read(rows, matrix, c), 0, copy, JAVA_DOUBLE, (long) c * stride * Double.BYTES, rows.length);
        }
        return copy;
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
