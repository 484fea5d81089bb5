package io.ogive.internal.data;

import io.ogive.internal.family.Cell;
import io.ogive.internal.levels.Clusters;
import io.ogive.internal.term.DenseTerm;
import io.ogive.kernel.internal.normal.ExactBoxes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A model's rows, packed.
 *
 * @param designs one for each equation
 * @param groups each set of equations that apply together in some row, in ascending order
 *
 * @param panel null where each row is a unit of its own
 * @param tally null unless the table is packed by row. It then has one pattern and one group, of all equations, and a view
 *     keeps the whole table's weights by equation
 */
public record Dataset(
        List<Design> designs,
        List<Pattern> patterns,
        List<int[]> groups,
        List<Block> blocks,
        Weights weights,
        Clusters clusters,
        @Nullable Panel panel,
        @Nullable Tally tally) {

    /** Rows that a subsample takes from a block at the least, so that its loops are not all overhead. */
    private static final int RUN = 96;

    /**
     * The regressors of one linear predictor.
     *
     * @param number for a mean, that of its equation; for a log scale, that plus the number of equations
     */
    public record Term(int number, int equation, DenseTerm regressors) {}

    /** Every mean, and then each log scale that has regressors. */
    public List<Term> terms() {
        List<Term> terms = new ArrayList<>();
        for (int number = 0; number < 2 * designs.size(); number++) {
            int j = number % designs.size();
            if (number == j || designs.get(j).isHeteroskedastic()) {
                terms.add(new Term(number, j, number == j ? designs.get(j).mean : designs.get(j).scale));
            }
        }
        return terms;
    }

    public long rows() {
        long rows = 0;
        for (Block block : blocks) {
            rows += block.rows;
        }
        return rows;
    }

    /** The sum of the weights. */
    public double weight() {
        return weights.sum();
    }

    public boolean isByRow() {
        return tally != null;
    }

    /** The first equation whose blocks hold the same matrix of regressors as this one's. */
    public int owner(int equation) {
        return tally == null ? equation : tally.owners[equation];
    }

    /** Sets of equations that apply together in some row, among which is every such pair. */
    public List<int[]> meetings() {
        return tally == null ? groups : tally.pairs();
    }

    /** The sum of the weights of the rows in which an equation applies. */
    public double weight(int equation) {
        return weight(equation, cell -> cell != Cell.ABSENT);
    }

    /** The same for the rows that show its value or two ends. */
    public double closedWeight(int equation) {
        return weight(equation, cell -> cell == Cell.POINT || cell == Cell.BETWEEN);
    }

    /** The same for the rows that show one of some cells. */
    public double weight(int equation, Predicate<Cell> included) {
        double sum = 0;
        if (tally == null) {
            for (Block block : blocks) {
                sum += included.test(block.pattern.cell(equation)) ? block.weight : 0;
            }
            return sum;
        }
        double[] byCode = tally.weights(equation);
        for (int code = 0; code < byCode.length; code++) {
            sum += included.test(designs.get(equation).response().cell(code)) ? byCode[code] : 0;
        }
        return sum;
    }

    /** The sum of the weights at each level of a categorical equation. */
    public double[] levelWeights(int equation) {
        if (tally != null) {
            return tally.weights(equation);
        }
        double[] sums = new double[designs.get(equation).response().codes()];
        for (Block block : blocks) {
            if (block.pattern.applies(equation)) {
                sums[block.pattern.level(equation)] += block.weight;
            }
        }
        return sums;
    }

    /** The most dimensions that a row's box has. By row, each equation counts as one. */
    public int widestBox() {
        return patterns.stream().mapToInt(Pattern::dimensions).max().orElse(0);
    }

    /** Whether some row's likelihood must be simulated. */
    public boolean needsLattice() {
        return widestBox() > ExactBoxes.LIMIT;
    }

    public boolean isWeighted() {
        return blocks.stream().anyMatch(block -> block.weights != null);
    }

    /**
     * A view of about so many rows, in which each pattern keeps its share. They are taken in short runs from blocks that
     * are evenly spaced, so that sorted data are sampled throughout.
     */
    public Dataset subsample(int wanted) {
        double share = (double) wanted / (double) rows();
        List<Block> taken = new ArrayList<>();
        double owed = 0;
        double weight = 0;
        for (int b = 0; b < blocks.size(); b++) {
            Block block = blocks.get(b);
            owed += share * block.rows;
            boolean last = b + 1 == blocks.size() || blocks.get(b + 1).pattern.index != block.pattern.index;
            if (owed >= RUN || (last && owed > 0)) {
                taken.add(block.head((int) Math.min(block.rows, Math.ceil(owed))));
                owed = last ? 0 : owed - taken.getLast().rows;
                weight += taken.getLast().weight;
            }
        }
        Weights kept = new Weights(weight, weights.sumOfSquares() * weight / weights.sum(), weights.whole());
        return new Dataset(designs, patterns, groups, taken, kept, clusters, panel, tally);
    }

    /** The same rows under other weights, or some of them. */
    public Dataset with(List<Block> others) {
        double sum = 0;
        for (Block block : others) {
            sum += block.weight;
        }
        Weights scaled = new Weights(sum, weights.sumOfSquares() * sum / weights.sum(), false);
        return new Dataset(designs, patterns, groups, others, scaled, clusters, panel, tally);
    }

    /** A view of the rows in which an equation applies, without the equations after it. Patterns and groups keep their indices. */
    public Dataset upTo(int last) {
        List<Pattern> parts =
                patterns.stream().map(pattern -> pattern.upTo(last)).toList();
        List<int[]> leading = groups.stream()
                .map(group -> Arrays.stream(group).filter(j -> j <= last).toArray())
                .toList();
        List<Block> applying = blocks.stream()
                .filter(block -> block.pattern.applies(last))
                .map(block -> block.as(parts.get(block.pattern.index)))
                .toList();
        return new Dataset(designs, parts, leading, blocks, weights, clusters, panel, tally).with(applying);
    }
}
