package io.ogive.internal.data;

import io.ogive.internal.family.Values;
import io.ogive.internal.levels.Clusters;
import io.ogive.internal.levels.LevelCodes;
import io.ogive.internal.term.ColumnMoments;
import io.ogive.kernel.BadInputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** What packing found in some rows. The surveys of a table's parts add up to the table's, which sets its units. */
public final class Survey implements Serializable {
    private record Total(long rows, double weight) implements Serializable {
        Total plus(Total other) {
            return new Total(rows + other.rows, weight + other.weight);
        }
    }

    private final List<List<ColumnMoments>> allMoments = new ArrayList<>();
    private final List<long[]> counts = new ArrayList<>();

    /** By their codes, in the order in which they first appear. */
    private final Map<List<Integer>, Total> patterns = new LinkedHashMap<>();

    private Weights weights;

    /** Their values, in the same order. */
    private double[] clusters;

    /** Null unless the rows are packed by row. */
    final @Nullable Tally tally;

    Survey(List<EquationReader> readers, Weights weights, double[] clusters, @Nullable Tally tally) {
        this.tally = tally;
        for (EquationReader reader : readers) {
            allMoments.add(
                    reader.allMoments().stream().map(_ -> new ColumnMoments()).toList());
            counts.add(reader.counts.clone());
            add(allMoments.getLast(), reader.allMoments());
        }
        this.weights = weights;
        this.clusters = clusters;
    }

    void count(Block block) {
        patterns.merge(block.pattern.codes(), new Total(block.rows, block.weight), Total::plus);
    }

    /** Adds the surveys of the parts that follow, in their order. */
    public void addAll(List<Survey> parts) {
        DoubleStream.Builder ids = DoubleStream.builder();
        Arrays.stream(clusters).forEach(ids);
        for (Survey part : parts) {
            for (int j = 0; j < counts.size(); j++) {
                add(allMoments.get(j), part.allMoments.get(j));
                long[] mine = counts.get(j);
                long[] theirs = part.counts.get(j);
                Arrays.setAll(mine, code -> mine[code] + theirs[code]);
            }
            if (tally != null) {
                tally.add(Objects.requireNonNull(part.tally));
            }
            part.patterns.forEach((codes, total) -> patterns.merge(codes, total, Total::plus));
            weights = new Weights(
                    weights.sum() + part.weights.sum(),
                    weights.sumOfSquares() + part.weights.sumOfSquares(),
                    weights.whole() && part.weights.whole());
            Arrays.stream(part.clusters).forEach(ids);
        }
        clusters = ids.build().distinct().toArray();
    }

    private static void add(List<ColumnMoments> sums, List<ColumnMoments> parts) {
        for (int c = 0; c < sums.size(); c++) {
            sums.get(c).add(parts.get(c));
        }
    }

    /** Makes some readers forget their own rows and measure the table's, and returns their designs. */
    List<Design> designs(List<EquationReader> readers) {
        List<Design> designs = new ArrayList<>();
        for (EquationReader reader : readers) {
            reader.allMoments().forEach(ColumnMoments::clear);
            add(reader.allMoments(), allMoments.get(designs.size()));
            System.arraycopy(counts.get(designs.size()), 0, reader.counts, 0, reader.counts.length);
            designs.add(new Design(reader));
        }
        if (weights.sum() < 1 / Values.LARGEST) {
            throw new BadInputException("the weights are too small to square; rescale them");
        }
        return designs;
    }

    List<List<Integer>> patterns() {
        return List.copyOf(patterns.keySet());
    }

    Weights weights() {
        return weights;
    }

    int clusters() {
        return clusters.length;
    }

    /** The table's numbers for the clusters of a part. */
    int[] clusterNumbers(double[] values) {
        LevelCodes numbers = new LevelCodes();
        Arrays.stream(clusters).forEach(numbers::code);
        return Arrays.stream(values).mapToInt(numbers::code).toArray();
    }

    /** Gives a dataset of no rows this table's counts and weights, for the machine that holds none of its blocks. */
    public Dataset outline(Dataset empty, boolean weighted) {
        List<Block> blocks = new ArrayList<>();
        for (Pattern pattern : empty.patterns()) {
            Total total = Objects.requireNonNull(patterns.get(pattern.codes()));
            for (long left = total.rows; left > 0; left -= Integer.MAX_VALUE) {
                int rows = (int) Math.min(left, Integer.MAX_VALUE);
                blocks.add(Block.outline(pattern, rows, total.weight * ((double) rows / total.rows), weighted));
            }
        }
        return new Dataset(
                empty.designs(),
                empty.patterns(),
                empty.groups(),
                blocks,
                weights,
                Clusters.oneWay(clusters.length),
                null,
                tally);
    }
}
