package io.ogive.internal.data;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Streams a model's rows into blocks, sorted by pattern, and lets the source free each chunk behind it. */
public final class Packer {
    private static final int CHUNK_ROWS = 2_048;

    private static final double MOST_REPEATED_ROWS = 1e8;

    /** A tree with a level for each equation, whose leaves are the patterns. */
    private static final class Node {
        @Nullable
        Node[] children = new Node[0];

        @Nullable
        BlockBuilder builder;
    }

    private final ModelSpec spec;
    private final long firstRow;
    private final boolean repeatRows;
    private final SegmentAllocator allocator;
    private final List<EquationReader> readers = new ArrayList<>();
    private final List<BlockBuilder> builders = new ArrayList<>();

    private final Node root = new Node();
    private final Map<Double, Integer> clusterCodes = new HashMap<>();
    private final double[] weights = new double[CHUNK_ROWS];
    private final double[] clusterValues = new double[CHUNK_ROWS];
    private final int[] clusters = new int[CHUNK_ROWS];
    private final @Nullable PanelReader panel;
    private double weightSum;
    private double weightSquares;
    private boolean wholeWeights = true;

    private Packer(ModelSpec spec, long rows, long firstRow, boolean repeatRows, SegmentAllocator allocator) {
        this.repeatRows = repeatRows;
        this.spec = spec;
        this.firstRow = firstRow;
        this.allocator = allocator;
        for (EquationSpec equation : spec.equations()) {
            Response response =
                    equation.response().surveyed(equation.name(), rows, equation.condition(), spec.weights());
            readers.add(new EquationReader(equation.withResponse(response), spec.source(), CHUNK_ROWS, allocator));
        }
        Arrays.fill(weights, 1);
        Column units = spec.panel();
        panel = units == null ? null : new PanelReader(units, spec.source(), CHUNK_ROWS);
    }

    /** The data in the user's units; {@link Design} describes the change to internal ones. Repeated rows have no weights. */
    public static Dataset pack(ModelSpec spec, boolean repeatRows, SegmentAllocator allocator) {
        Packer packer = read(spec, spec.rows(), 0, repeatRows, allocator);
        return packer.dataset(packer.survey());
    }

    /** Packs so many rows, which come after {@code firstRow} others in the whole table. */
    public static Packer read(
            ModelSpec spec, long rows, long firstRow, boolean repeatRows, SegmentAllocator allocator) {
        Packer packer = new Packer(spec, rows, firstRow, repeatRows, allocator);
        for (long from = 0; from < rows; from += CHUNK_ROWS) {
            int count = (int) Math.min(CHUNK_ROWS, rows - from);
            packer.readChunk(from, count);
            spec.source().release(from + count);
        }
        packer.builders.forEach(BlockBuilder::seal);
        return packer;
    }

    private void readChunk(long from, int rows) {
        readWeights(from, rows);
        for (EquationReader reader : readers) {
            reader.read(from, rows, weights);
        }
        Column clusterColumn = spec.clusters();
        if (clusterColumn != null) {
            clusterColumn.read(from, rows, clusterValues);
        }
        if (panel != null) {
            panel.read(from, rows);
        }
        List<BlockBuilder> touched = new ArrayList<>();
        for (int row = 0; row < rows; row++) {
            BlockBuilder builder = builderOf(row);
            if (builder != null) {
                weightSum += weights[row];
                weightSquares += weights[row] * weights[row];
                wholeWeights &= weights[row] == Math.rint(weights[row]);
                if (clusterColumn != null) {
                    clusters[row] = clusterCode(clusterValues[row], from + row);
                }
                if (panel != null) {
                    panel.take(from, row, weights[row], clusters[row]);
                }
                for (int copy = 0, copies = copies(row); copy < copies; copy++) {
                    if (builder.take(firstRow + from, row, copy)) {
                        touched.add(builder);
                    }
                }
            }
        }
        for (BlockBuilder builder : touched) {
            builder.drain();
        }
    }

    private int copies(int row) {
        if (!repeatRows || spec.weights() == null) {
            return 1;
        }
        if (weightSum > MOST_REPEATED_ROWS) {
            throw new BadInputException(
                    "the Gibbs sampler holds a row for each unit of weight, and the weights sum to over "
                            + Values.show(MOST_REPEATED_ROWS));
        }
        return (int) Math.ceil(weights[row]);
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

    private int clusterCode(double value, long row) {
        if (Double.isNaN(value)) {
            throw new BadInputException("a cluster is missing (" + spec.source().locate(row) + ")");
        }
        // Adding zero makes -0 and 0 one key.
        return clusterCodes.computeIfAbsent(value + 0.0, _ -> clusterCodes.size());
    }

    /** Null for a row that no equation uses. */
    private @Nullable BlockBuilder builderOf(int row) {
        Node node = root;
        boolean used = false;
        for (int j = 0; j < readers.size(); j++) {
            EquationReader reader = readers.get(j);
            int branch = reader.codes[row] - Response.NO_CELL;
            used |= branch > 0;
            if (node.children.length == 0) {
                node.children = new Node[reader.counts.length + 1];
            }
            Node child = node.children[branch];
            if (child == null) {
                child = new Node();
                node.children[branch] = child;
            }
            node = child;
        }
        if (used && node.builder == null) {
            node.builder = newBuilder(row);
        }
        return node.builder;
    }

    private Pattern pattern(int index, int group, int[] codes) {
        Cell[] cells = new Cell[codes.length];
        Arrays.setAll(cells, j -> readers.get(j).spec.response().cell(codes[j]));
        return new Pattern(index, group, codes, cells);
    }

    /** Its pattern's place and group are settled with the whole table's. */
    private BlockBuilder newBuilder(int row) {
        BlockBuilder builder = new BlockBuilder(
                pattern(
                        -1,
                        -1,
                        readers.stream().mapToInt(reader -> reader.codes[row]).toArray()),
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
        Survey survey = new Survey(readers, new Weights(weightSum, weightSquares, wholeWeights), clusterValues());
        for (BlockBuilder builder : builders) {
            builder.blocks.forEach(survey::count);
        }
        return survey;
    }

    private double[] clusterValues() {
        double[] values = new double[clusterCodes.size()];
        clusterCodes.forEach((value, code) -> values[code] = value);
        return values;
    }

    /** These rows as a part of a table, with its units, patterns and clusters. Call it once. */
    public Dataset dataset(Survey whole) {
        List<Design> designs = whole.designs(readers);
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
                whole.clusters(),
                panel == null ? null : panel.finish());
    }
}
