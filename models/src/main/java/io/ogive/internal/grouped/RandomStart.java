package io.ogive.internal.grouped;

import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.Pass;
import io.ogive.internal.pass.RowModel;
import io.ogive.internal.pass.Workspace;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A start with independent effects and about the marginal distribution of the pooled model. To the first order, two rows of a level
 * have scores s whose covariance is the effect's variance times both rows' information W. That gives each effect's share of its
 * equation's variance.
 */
final class RandomStart {
    /** A search cannot leave zero, and a first-order estimate can exceed the whole. */
    private static final double LEAST_SHARE = 0.02;

    private static final double MOST_SHARES = 0.9;

    private final RandomDesign design;
    private final Layout layout;

    /** By equation and row. */
    private final double[][] scores;

    private final double[][] information;

    private RandomStart(RandomDesign design, RowModel model) {
        this.design = design;
        layout = design.data().layout;
        scores = new double[layout.equations][design.rows().numbers()];
        information = new double[layout.equations][design.rows().numbers()];
        design.data().runner.run(Pass.of(0, (block, w, _) -> {
            model.differentiate(block, true, w);
            for (int index = 0; index < w.terms.count; index++) {
                int j = w.terms.term[index];
                if (j >= 0 && j < layout.equations) {
                    Workspace.read(
                            w.terms.score[index], scores[j], design.rows().first(block), block.rows);
                    Workspace.read(
                            w.terms.information[index][index],
                            information[j],
                            design.rows().first(block),
                            block.rows);
                }
            }
        }));
    }

    /** Takes a θ of the pooled model that is near its maximum. */
    static double[] from(RandomDesign design, PackedProblem pooled, double[] at) {
        return new RandomStart(design, pooled.rows(at)).from(at);
    }

    private double[] from(double[] pooled) {
        double[] theta = Arrays.copyOf(pooled, design.size());
        for (int j = 0; j < layout.equations; j++) {
            Map<Integer, Double> shares = new LinkedHashMap<>();
            for (RandomFactor factor : design.factors()) {
                for (RandomFactor.Element element : factor.elements) {
                    if (element.row() == element.column()
                            && factor.components.get(element.row()).equation() == j) {
                        double share = variance(factor, element.row(), j) / Math.pow(layout.sd(pooled, j), 2);
                        shares.put(element.position(), share > LEAST_SHARE ? Math.min(1, share) : LEAST_SHARE);
                    }
                }
            }
            double sum = shares.values().stream().mapToDouble(share -> share).sum();
            double left = 1 - Math.min(MOST_SHARES, sum);
            boolean pinned = layout.logSdPosition(j) < 0;
            double total = pinned ? 1 / Math.sqrt(left) : layout.sd(pooled, j);
            shares.forEach((position, share) -> theta[position] = total * Math.sqrt(share * (1 - left) / sum));
            for (int p = 0; p < layout.linear; p++) {
                theta[p] *= pinned && layout.owner(p) == j ? total : 1;
            }
            if (!pinned) {
                theta[layout.logSdPosition(j)] += 0.5 * StrictMath.log(left);
            }
        }
        return theta;
    }

    private double variance(RandomFactor factor, int component, int j) {
        double[] z = factor.components.get(component).z();
        return pairs(factor.grouping, scores[j], z, 1) / pairs(factor.grouping, information[j], z, 2);
    }

    /** The sum, over all pairs of rows in a level, of the product of their values times a power of z. */
    private static double pairs(Grouping grouping, double[] values, double @Nullable [] z, int power) {
        double[] sums = new double[grouping.size()];
        double squares = 0;
        for (int row = 0; row < values.length; row++) {
            double value = values[row] * (z == null ? 1 : power == 1 ? z[row] : z[row] * z[row]);
            sums[grouping.levels[row]] += value;
            squares += value * value;
        }
        return Vectors.dot(sums, sums) - squares;
    }
}
