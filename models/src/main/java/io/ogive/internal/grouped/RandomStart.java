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

    private RandomStart() {}

    /** Takes a θ of the pooled model that is near its maximum. */
    static double[] from(RandomDesign design, GroupParts parts, PackedProblem problem, double[] pooled) {
        RowModel model = problem.rows(pooled);
        double[] pairs = parts.sum(part -> pairs(part.design, model));
        Layout layout = design.data().layout;
        double[] theta = Arrays.copyOf(pooled, design.size());
        for (int j = 0; j < layout.equations; j++) {
            Map<Integer, Double> shares = new LinkedHashMap<>();
            for (RandomFactor factor : design.factors()) {
                for (RandomFactor.Element element : factor.elements) {
                    int p = element.position();
                    if (element.row() == element.column()
                            && factor.components.get(element.row()).equation() == j) {
                        double share = pairs[2 * p] / pairs[2 * p + 1] / Math.pow(layout.sd(pooled, j), 2);
                        shares.put(p, share > LEAST_SHARE ? Math.min(1, share) : LEAST_SHARE);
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

    /** At twice the position of each diagonal element of Λ, and next to that: the sums over pairs of rows in a level of zs zs, and of z²W z²W. */
    private static double[] pairs(RandomDesign design, RowModel model) {
        double[] pairs = new double[2 * design.size()];
        float[] values = new float[design.rows().numbers()];
        for (int pass = 0; pass < 2 * model.layout().equations; pass++) {
            boolean ofScores = pass % 2 == 0;
            fill(design, model, pass / 2, ofScores, values);
            for (RandomFactor factor : design.factors()) {
                for (RandomFactor.Element element : factor.elements) {
                    RandomFactor.Component component = factor.components.get(element.row());
                    if (element.row() == element.column() && component.equation() == pass / 2) {
                        pairs[2 * element.position() + pass % 2] =
                                pairs(factor.grouping, values, component.z(), ofScores);
                    }
                }
            }
        }
        return pairs;
    }

    /** Each row's score or information by an equation's linear predictor. */
    private static void fill(RandomDesign design, RowModel model, int j, boolean ofScores, float[] values) {
        Arrays.fill(values, 0);
        design.data().runner.run(Pass.of(0, (block, w, _) -> {
            model.differentiate(block, true, w);
            int first = design.rows().first(block);
            for (int index = 0; index < w.terms.count; index++) {
                if (w.terms.term[index] == j) {
                    Workspace.read(
                            ofScores ? w.terms.score[index] : w.terms.information[index][index],
                            w.values,
                            0,
                            block.rows);
                    for (int i = 0; i < block.rows; i++) {
                        values[first + i] = (float) w.values[i];
                    }
                }
            }
        }));
    }

    private static double pairs(Grouping grouping, float[] values, double @Nullable [] z, boolean ofScores) {
        double[] sums = new double[grouping.size()];
        double squares = 0;
        for (int row = 0; row < values.length; row++) {
            double value = values[row] * (z == null ? 1 : ofScores ? z[row] : z[row] * z[row]);
            sums[grouping.levels[row]] += value;
            squares += value * value;
        }
        return Vectors.dot(sums, sums) - squares;
    }
}
