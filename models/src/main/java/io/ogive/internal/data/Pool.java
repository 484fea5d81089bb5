package io.ogive.internal.data;

import io.ogive.internal.family.Cell;
import io.ogive.internal.family.Response;
import io.ogive.internal.family.Slot;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A dataset's blocks, of which the short ones that differ only in binary outcomes are copied into common ones. Twenty
 * probits have a million patterns, and would otherwise run every loop on a single row.
 *
 * <p>A common block has the pattern in which those outcomes are 1, and tells its rows apart by {@link Block#side}. Only a
 * Gibbs sweep, an E-step with independent errors and the regressors' cross-products can read it. It has neither clusters nor units.
 */
public final class Pool {
    /** A block is short below this many rows. */
    private static final int SHORT = Columns.ROWS / 4;

    /** Fewer short blocks of a kind do not repay their copy. */
    private static final int FEWEST = 16;

    /** Where the rows of a short block went. */
    public record Destination(Block common, int firstRow) {}

    /** The other blocks in their order, and then the common ones. */
    public final List<Block> blocks = new ArrayList<>();

    private final Dataset data;
    private final SegmentAllocator allocator;
    private final int[] binary;
    private final IdentityHashMap<Block, Destination> destinations = new IdentityHashMap<>();

    public Pool(Dataset data, SegmentAllocator allocator) {
        this.data = data;
        this.allocator = allocator;
        binary = IntStream.range(0, data.designs().size())
                .filter(j -> isBinary(data.designs().get(j).response()))
                .toArray();
        Map<List<Integer>, List<Block>> kinds = new LinkedHashMap<>();
        for (Block block : data.blocks()) {
            if (!data.isByRow() && block.rows < SHORT && block.pattern.dimensions() > 1) {
                kinds.computeIfAbsent(block.pattern.withOnes(binary).codes(), _ -> new ArrayList<>())
                        .add(block);
            }
        }
        List<Block> common = new ArrayList<>();
        for (List<Block> kind : kinds.values()) {
            if (kind.size() >= FEWEST) {
                runs(kind).forEach(run -> common.add(join(run)));
            }
        }
        data.blocks().stream().filter(block -> !destinations.containsKey(block)).forEach(blocks::add);
        blocks.addAll(common);
    }

    private static boolean isBinary(Response response) {
        return response.isCategorical() && response.codes() == 2;
    }

    /** Whether every block is as it was. */
    public boolean isEmpty() {
        return destinations.isEmpty();
    }

    /** Null for a block that stays as it is. */
    public @Nullable Destination destinationOf(Block block) {
        return destinations.get(block);
    }

    /** Cuts a list into runs that each fit one block. */
    private static List<List<Block>> runs(List<Block> kind) {
        List<List<Block>> runs = new ArrayList<>();
        int room = 0;
        for (Block block : kind) {
            if (block.rows > room) {
                runs.add(new ArrayList<>());
                room = Columns.ROWS;
            }
            runs.getLast().add(block);
            room -= block.rows;
        }
        return runs;
    }

    private Block join(List<Block> run) {
        Block first = run.getFirst();
        int rows = run.stream().mapToInt(block -> block.rows).sum();
        int stride = Columns.padded(rows);
        int equations = data.designs().size();
        MemorySegment[] regressors = new MemorySegment[2 * equations];
        MemorySegment[][] slots = new MemorySegment[equations][Slot.ALL.length];
        for (int j : data.groups().get(first.pattern.group)) {
            Design design = data.designs().get(j);
            regressors[j] = stack(run, stride, design.mean.columns(), block -> block.regressors(j));
            if (design.scale.columns() > 0) {
                regressors[equations + j] =
                        stack(run, stride, design.scale.columns(), block -> block.regressors(equations + j));
            }
            for (Slot slot : Slot.ALL) {
                slots[j][slot.index()] =
                        design.varies(slot) ? stack(run, stride, 1, block -> block.slot(j, slot)) : first.slot(j, slot);
            }
        }
        MemorySegment[] sides = new MemorySegment[equations];
        for (int j : binary) {
            if (first.pattern.applies(j)) {
                sides[j] = sides(run, stride, j);
            }
        }
        Block common = new Block(
                first.pattern.withOnes(binary),
                rows,
                stride,
                run.stream().mapToDouble(block -> block.weight).sum(),
                first.weights == null ? null : stack(run, stride, 1, block -> Objects.requireNonNull(block.weights)),
                null,
                null,
                stack(run, stride, 1, block -> block.tags),
                regressors,
                slots,
                sides,
                null);
        int row = 0;
        for (Block block : run) {
            destinations.put(block, new Destination(common, row));
            row += block.rows;
        }
        return common;
    }

    /** One matrix of each block, one below another. */
    private MemorySegment stack(List<Block> run, int stride, int columns, Function<Block, MemorySegment> matrix) {
        MemorySegment all = Columns.allocate(allocator, stride, columns);
        long row = 0;
        for (Block block : run) {
            for (long c = 0; c < columns; c++) {
                MemorySegment.copy(
                        matrix.apply(block),
                        c * block.stride * Double.BYTES,
                        all,
                        (c * stride + row) * Double.BYTES,
                        (long) block.rows * Double.BYTES);
            }
            row += block.rows;
        }
        return all;
    }

    private MemorySegment sides(List<Block> run, int stride, int equation) {
        MemorySegment sides = Columns.allocate(allocator, stride, 1);
        long row = 0;
        for (Block block : run) {
            Columns.fill(
                    sides.asSlice(row * Double.BYTES), block.pattern.cell(equation) == Cell.BELOW ? -1 : 1, block.rows);
            row += block.rows;
        }
        return sides;
    }
}
