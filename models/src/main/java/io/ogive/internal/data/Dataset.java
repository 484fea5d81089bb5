package io.ogive.internal.data;

import java.util.List;

/**
 * A model's rows, packed.
 *
 * @param designs one for each equation
 * @param groups each set of equations that apply together in some row, in ascending order
 *
 * @param clusters the number of clusters, or 0
 */
public record Dataset(
        List<Design> designs,
        List<Pattern> patterns,
        List<int[]> groups,
        List<Block> blocks,
        Weights weights,
        int clusters) {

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

    /** The sum of the weights at each level of a categorical equation. */
    public double[] levelWeights(int equation) {
        double[] sums = new double[designs.get(equation).response().codes()];
        for (Block block : blocks) {
            if (block.pattern.applies(equation)) {
                sums[block.pattern.level(equation)] += block.weight;
            }
        }
        return sums;
    }

    public boolean isWeighted() {
        return blocks.getFirst().weights != null;
    }
}
