package io.ogive.internal.data;

import io.ogive.Column;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.Response;
import io.ogive.internal.family.Values;
import io.ogive.internal.levels.Clusters;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.normal.ExactBoxes;
import io.ogive.kernel.internal.scalar.Counters;
import java.lang.foreign.Arena;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Streams a model's rows into blocks, as a {@link Packing} says, and lets the source free each chunk behind it. */
public final class Packer {
    private static final int CHUNK_ROWS = 2_048;

    /** A wide system shows a wide row at once, as a rule. */
    private static final int SEARCHED_ROWS = 64;

    private static final double MOST_REPEATED_ROWS = 1e8;

    private final ModelSpec spec;
    private final long firstRow;
    private final boolean repeatRows;
    private final SegmentAllocator allocator;
    private final List<EquationReader> readers;
    private final List<BlockBuilder> builders = new ArrayList<>();

    private final PatternTree tree;

    /** Both are null where rows are sorted by pattern. */
    private final @Nullable MixedBlockBuilder mixed;

    private final @Nullable DistinctRows distinct;

    /** The number of each row's pattern, in the current chunk. */
    private final int[] numbers = new int[CHUNK_ROWS];

    /** By a pattern's number; null for the one in which no equation applies. */
    private @Nullable BlockBuilder[] byNumber = new BlockBuilder[0];

    private int numbered;

    private final @Nullable ClusterReader clusterReader;
    private final double[] weights = new double[CHUNK_ROWS];
    private final int[] clusters = new int[CHUNK_ROWS];
    private final @Nullable PanelReader panel;
    private double weightSum;
    private double weightSquares;
    private boolean wholeWeights = true;

    private Packer(ModelSpec spec, long rows, long firstRow, Packing packing, SegmentAllocator allocator) {
        repeatRows = packing.repeatsRows();
        this.spec = spec;
        this.firstRow = firstRow;
        this.allocator = allocator;
        readers = readers(spec, rows, CHUNK_ROWS, allocator);
        mixed = packing.byRow() ? new MixedBlockBuilder(readers, spec.clusters() != null, allocator) : null;
        // A sandwich needs the square of each sampling weight, and each row's cluster.
        boolean collapses = !repeatRows && !spec.samplingWeights() && spec.clusters() == null;
        distinct = mixed == null ? null : new DistinctRows(readers, mixed, collapses);
        tree = new PatternTree(readers);
        Arrays.fill(weights, 1);
        ClusterColumns clustered = spec.clusters();
        clusterReader = clustered == null ? null : new ClusterReader(clustered, spec.source(), CHUNK_ROWS);
        Column units = spec.panel();
        panel = units == null ? null : new PanelReader(units, spec.source(), CHUNK_ROWS);
    }

    private static List<EquationReader> readers(ModelSpec spec, long rows, int chunkRows, SegmentAllocator allocator) {
        List<EquationReader> readers = new ArrayList<>();
        for (EquationSpec equation : spec.equations()) {
            Response response =
                    equation.response().surveyed(equation.name(), rows, equation.condition(), spec.weights());
            readers.add(new EquationReader(equation.withResponse(response), spec.source(), chunkRows, allocator));
        }
        return readers;
    }

    /** Whether some row has more censored or discrete responses than an exact likelihood can take. */
    public static boolean hasWideRow(ModelSpec spec) {
        long rows = spec.rows();
        double[] weights = new double[SEARCHED_ROWS];
        Column weightColumn = Objects.requireNonNullElse(spec.weights(), Column.constant(1));
        try (Arena arena = Arena.ofConfined()) {
            List<EquationReader> readers = readers(spec, rows, SEARCHED_ROWS, arena);
            for (long from = 0; from < rows; from += SEARCHED_ROWS) {
                int count = (int) Math.min(SEARCHED_ROWS, rows - from);
                weightColumn.read(from, count, weights);
                int[] hidden = new int[count];
                for (EquationReader reader : readers) {
                    reader.read(from, count, weights);
                    for (int row = 0; row < count; row++) {
                        Cell cell = reader.spec.response().cell(reader.codes[row]);
                        if (cell != Cell.POINT && cell != Cell.ABSENT && ++hidden[row] > ExactBoxes.LIMIT) {
                            return true;
                        }
                    }
                }
            }
        }
        return false;
    }

    /** The data in the user's units; {@link Design} describes the change to internal ones. Repeated rows have no weights. */
    public static Dataset pack(ModelSpec spec, Packing packing, SegmentAllocator allocator) {
        Packer packer = read(spec, spec.rows(), 0, packing, allocator);
        return packer.dataset(packer.survey());
    }

    /** Packs so many rows, which come after {@code firstRow} others in the whole table. */
    public static Packer read(ModelSpec spec, long rows, long firstRow, Packing packing, SegmentAllocator allocator) {
        Packer packer = new Packer(spec, rows, firstRow, packing, allocator);
        for (long from = 0; from < rows; from += CHUNK_ROWS) {
            int count = (int) Math.min(CHUNK_ROWS, rows - from);
            packer.readChunk(from, count);
            spec.source().release(from + count);
        }
        packer.builders.forEach(BlockBuilder::seal);
        if (packer.mixed != null && packer.distinct != null) {
            packer.distinct.drain(true);
            packer.mixed.seal();
        }
        return packer;
    }

    private void readChunk(long from, int rows) {
        readWeights(from, rows);
        for (EquationReader reader : readers) {
            reader.read(from, rows, weights);
        }
        if (clusterReader != null) {
            clusterReader.read(from, rows);
        }
        if (panel != null) {
            panel.read(from, rows);
        }
        if (mixed != null && distinct != null) {
            takeInOrder(from, rows, mixed.tally, distinct);
            return;
        }
        tree.number(numbers, rows);
        if (numbered < tree.size()) {
            addBuilders();
        }
        List<BlockBuilder> touched = new ArrayList<>();
        if (spec.weights() == null && clusterReader == null && panel == null) {
            int used = distributePlain(firstRow + from, rows, touched);
            weightSum += used;
            weightSquares += used;
        } else {
            distribute(from, rows, touched);
        }
        for (BlockBuilder builder : touched) {
            builder.drain();
        }
    }

    /** Gives a builder to each pattern that the current chunk is the first to show. */
    private void addBuilders() {
        if (byNumber.length < tree.size()) {
            byNumber = Arrays.copyOf(byNumber, 2 * tree.size());
        }
        for (int row = 0; numbered < tree.size(); row++) {
            if (numbers[row] == numbered) {
                byNumber[numbered++] = newBuilder(row);
            }
        }
    }

    /**
     * Hands each row to its builder, and returns how many are used. A new JVM spends much of a fit here, and compiles
     * this short loop far sooner than the general one.
     */
    private int distributePlain(long start, int rows, List<BlockBuilder> touched) {
        int used = 0;
        for (int row = 0; row < rows; row++) {
            BlockBuilder builder = byNumber[numbers[row]];
            if (builder != null) {
                used++;
                if (builder.take(start, row, 0)) {
                    touched.add(builder);
                }
            }
        }
        return used;
    }

    /** The same for rows with weights, clusters or units. */
    private void distribute(long from, int rows, List<BlockBuilder> touched) {
        for (int row = 0; row < rows; row++) {
            BlockBuilder builder = byNumber[numbers[row]];
            if (builder != null) {
                count(from, row);
                for (int copy = 0, copies = copies(row); copy < copies; copy++) {
                    if (builder.take(firstRow + from, row, copy)) {
                        touched.add(builder);
                    }
                }
            }
        }
    }

    /** The same for a table that is packed by row. */
    private void takeInOrder(long from, int rows, Tally tally, DistinctRows sink) {
        long[] applying = new long[rows];
        for (int j = 0; j < readers.size(); j++) {
            tally.count(j, readers.get(j).codes, weights, rows);
            markApplying(readers.get(j).codes, 1L << j, applying);
        }
        for (int row = 0; row < rows; row++) {
            if (applying[row] != 0) {
                tally.meet(applying[row]);
                count(from, row);
                long tag = Counters.tag(firstRow + from + row);
                for (int copy = 0, copies = copies(row); copy < copies; copy++) {
                    sink.take(
                            row,
                            copy == 0 ? tag : Counters.key(tag, copy),
                            repeatRows ? 1 : weights[row],
                            clusters[row]);
                }
            }
        }
        sink.drain(false);
    }

    private static void markApplying(int[] codes, long bit, long[] applying) {
        for (int row = 0; row < applying.length; row++) {
            applying[row] |= codes[row] == Response.NO_CELL ? 0 : bit;
        }
    }

    /** Counts the weight of a row that is used, and numbers its cluster and unit. */
    private void count(long from, int row) {
        weightSum += weights[row];
        weightSquares += weights[row] * weights[row];
        wholeWeights &= weights[row] == Math.rint(weights[row]);
        if (clusterReader != null) {
            clusters[row] = clusterReader.cell(from, row);
        }
        if (panel != null) {
            panel.take(from, row, weights[row], clusters[row]);
        }
    }

    private int copies(int row) {
        if (!repeatRows || spec.weights() == null) {
            return 1;
        }
        requireRepeatable(weightSum);
        return (int) Math.ceil(weights[row]);
    }

    /** Refuses frequency weights whose sum is too large for a row to be held for each unit. */
    public static void requireRepeatable(double weightSum) {
        if (weightSum > MOST_REPEATED_ROWS) {
            throw new BadInputException(
                    "the Gibbs sampler holds a row for each unit of weight, and the weights sum to over "
                            + Values.show(MOST_REPEATED_ROWS));
        }
    }

    private void readWeights(long from, int rows) {
        Column column = spec.weights();
        if (column == null) {
            return;
        }
        column.read(from, rows, weights);
        for (int row = 0; row < rows; row++) {
            double weight = weights[row];
            if (!(weight >= 0 && weight <= Values.LARGEST)) {
                String why = weight < 0 ? "is negative: " + Values.show(weight) : Values.whyUnusable(weight);
                throw new BadInputException(
                        "a weight " + why + " (" + spec.source().locate(from + row) + ")");
            }
        }
    }

    private Pattern pattern(int index, int group, int[] codes) {
        Cell[] cells = new Cell[codes.length];
        Arrays.setAll(cells, j -> readers.get(j).spec.response().cell(codes[j]));
        return new Pattern(index, group, codes, cells);
    }

    /** Null for a row that no equation uses. Its pattern's index and group are settled with the whole table's. */
    private @Nullable BlockBuilder newBuilder(int row) {
        int[] codes = readers.stream().mapToInt(reader -> reader.codes[row]).toArray();
        if (Arrays.stream(codes).allMatch(code -> code == Response.NO_CELL)) {
            return null;
        }
        BlockBuilder builder = new BlockBuilder(
                pattern(-1, -1, codes),
                readers,
                spec.weights() == null || repeatRows ? null : weights,
                spec.clusters() == null ? null : clusters,
                panel == null ? null : panel.codes,
                allocator);
        builders.add(builder);
        return builder;
    }

    /** What these rows contribute to the whole table. Call it before {@link #dataset}. */
    public Survey survey() {
        Survey survey = new Survey(
                readers,
                new Weights(weightSum, weightSquares, wholeWeights),
                clusterValues(),
                mixed == null ? null : mixed.tally);
        if (mixed != null) {
            mixed.blocks.forEach(survey::count);
        }
        for (BlockBuilder builder : builders) {
            builder.blocks.forEach(survey::count);
        }
        return survey;
    }

    private double[] clusterValues() {
        return clusterReader == null ? new double[0] : clusterReader.cellValues();
    }

    private Clusters clusters(Survey whole) {
        return clusterReader == null ? Clusters.NONE : clusterReader.clusters(whole);
    }

    /** These rows as a part of a table, with its units, patterns and clusters. Call it once. */
    public Dataset dataset(Survey whole) {
        List<Design> designs = whole.designs(readers);
        if (mixed != null) {
            return byRow(designs, mixed.blocks, whole);
        }
        List<List<Integer>> groups = new ArrayList<>();
        Map<List<Integer>, Pattern> patterns = new LinkedHashMap<>();
        for (List<Integer> codes : whole.patterns()) {
            List<Integer> applying = IntStream.range(0, codes.size())
                    .filter(j -> codes.get(j) != Response.NO_CELL)
                    .boxed()
                    .toList();
            if (!groups.contains(applying)) {
                groups.add(applying);
            }
            patterns.put(
                    codes,
                    pattern(
                            patterns.size(),
                            groups.indexOf(applying),
                            codes.stream().mapToInt(Integer::intValue).toArray()));
        }
        int[] clusterNumbers = whole.clusterNumbers(clusterValues());
        List<Block> blocks = new ArrayList<>();
        for (BlockBuilder builder : builders) {
            Pattern pattern = Objects.requireNonNull(patterns.get(builder.pattern.codes()));
            for (Block block : builder.blocks) {
                block.renumberClusters(clusterNumbers);
                blocks.add(block.as(pattern));
            }
            builder.blocks.clear();
        }
        return new Dataset(
                designs,
                List.copyOf(patterns.values()),
                groups.stream()
                        .map(group -> group.stream().mapToInt(Integer::intValue).toArray())
                        .toList(),
                blocks,
                whole.weights(),
                clusters(whole),
                panel == null ? null : panel.finish(),
                null);
    }

    private Dataset byRow(List<Design> designs, List<Block> packed, Survey whole) {
        Tally tally = Objects.requireNonNull(whole.tally);
        Pattern pattern = Pattern.mixed(designs.size());
        int[] clusterNumbers = whole.clusterNumbers(clusterValues());
        List<Block> blocks = new ArrayList<>();
        for (Block block : packed) {
            block.renumberClusters(clusterNumbers);
            for (int j = 0; j < designs.size(); j++) {
                // Regressors that differ anywhere in the table get units of their own.
                if (tally.owners[j] == j) {
                    block.unshare(j, allocator);
                }
            }
            blocks.add(block.as(pattern));
        }
        return new Dataset(
                designs,
                List.of(pattern),
                List.of(Vectors.range(0, designs.size())),
                blocks,
                whole.weights(),
                clusters(whole),
                null,
                tally);
    }
}
