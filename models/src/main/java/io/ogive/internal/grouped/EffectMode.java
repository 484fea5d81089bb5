package io.ogive.internal.grouped;

import io.ogive.internal.data.Block;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.Pass;
import io.ogive.internal.pass.RowModel;
import io.ogive.internal.pass.Workspace;

/** The joint mode of all levels' standardised effects in a single equation, with the rows' derivatives and the precision there. */
final class EffectMode {
    /** In squared standard deviations. The score of θ is differenced, and so needs many digits of the mode. */
    private static final double SETTLED = 1e-15;

    /** Below this, a fresh factorisation that gains nothing has met the rounding. */
    private static final double ROUNDING = 1e-6;

    /** An old factorisation serves while each step cuts the squared distance so much. */
    private static final double SLOWEST = 0.01;

    private static final int MOST_STEPS = 200;

    final EffectLoadings loadings;
    final EffectPrecision precision;

    /** By row, with its weight: the score and information of its linear predictor. */
    final double[] scores;

    final double[] information;

    /** The last mode, which starts the next search. */
    double[] effects;

    private final PackedRows rows;
    private boolean factored;

    EffectMode(RandomDesign design) {
        rows = design.rows();
        loadings = new EffectLoadings(design);
        precision = new EffectPrecision(loadings);
        scores = new double[rows.numbers()];
        information = new double[rows.numbers()];
        effects = new double[loadings.effects()];
    }

    /** Newton's method, which returns the log density at the mode, or NaN if it finds none. */
    double find(double[] theta, RowModel model) {
        loadings.set(theta);
        double[] at = effects;
        double height = differentiate(model, at);
        double before = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MOST_STEPS && Double.isFinite(height); round++) {
            double[] gradient = Vectors.minus(loadings.transposeTimes(scores), at);
            double[] step = factored ? precision.solve(gradient) : gradient;
            double distance = Vectors.dot(step, gradient);
            if (!factored || distance > SLOWEST * before || distance < SETTLED || distance > at.length) {
                factored = false;
                precision.factor(information);
                factored = true;
                step = precision.solve(gradient);
                distance = Vectors.dot(step, gradient);
                if (distance < SETTLED || (distance < ROUNDING && distance > before / 2)) {
                    effects = at;
                    return height;
                }
            }
            before = distance;
            double floor = height - 1e-11 * (1 + Math.abs(height));
            double length = 2;
            do {
                length /= 2;
                height = differentiate(model, Vectors.plus(at, length, step));
            } while (!(height >= floor) && length > 1e-9);
            at = Vectors.plus(at, length, step);
        }
        return Double.NaN;
    }

    private double differentiate(RowModel model, double[] at) {
        double[] sums = rows.data.runner.run(Pass.of(1, (block, w, sum) -> {
            int first = enter(block, at, w);
            model.differentiate(block, true, w);
            sum[0] += w.sum(block, w.terms.logLikelihood);
            Workspace.read(w.weighted(block, w.terms.score[0]), scores, first, block.rows);
            Workspace.read(w.weighted(block, w.terms.information[0][0]), information, first, block.rows);
        }));
        return sums[0] - 0.5 * Vectors.dot(at, at);
    }

    /** Puts some effects in a block's linear predictor, and returns the number of its first row. */
    int enter(Block block, double[] at, Workspace w) {
        int first = rows.first(block);
        w.shifts[0] = loadings.times(at, first, block.rows, w);
        return first;
    }
}
