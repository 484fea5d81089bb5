package io.ogive.internal.grouped;

import io.ogive.LevelEffects;
import io.ogive.Warning;
import io.ogive.internal.data.Pattern;
import io.ogive.internal.inference.IntegrationNoise;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Tolerance;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.PackedData;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A likelihood from which random effects have been integrated out. */
abstract class IntegratedLikelihood implements Likelihood {
    /** Within 3e-4 standard errors of the maximum. The last digits of the score belong to the integration. */
    private static final Tolerance TOLERANCE = new Tolerance(1e-7, 1e-3);

    /** With so many rows, where passes take time, within 0.003 standard errors. */
    private static final Tolerance LOOSE = new Tolerance(1e-5, 1e-3);

    static final int MANY_ROWS = 20_000;

    static final String EXACT = "exact integration";

    /** How many times the rounding of the rows' own log-likelihood an integral has. */
    static final double DIGITS_LOST = 100;

    final RandomDesign design;
    final PackedProblem pooled;
    final PackedData data;

    IntegratedLikelihood(RandomDesign design, PackedProblem pooled) {
        this.design = design;
        this.pooled = pooled;
        data = design.data();
    }

    /** The method, in words that follow "by". */
    abstract String description();

    /** The distribution of each level's effects given the data, at a point. */
    abstract List<LevelEffects> effects(double[] theta);

    /** The number of independent groups, on which robust errors rest. */
    abstract double independent();

    /** Its measured error at a point, if it measures one. */
    Optional<IntegrationNoise> error(double[] theta) {
        return Optional.empty();
    }

    abstract List<Warning> warnings();

    final boolean isFeasible(double[] theta) {
        return Vectors.isFinite(theta) && pooled.isFeasible(design.pooled(theta));
    }

    /** Whether every row shows its value, which makes the effects normal given the data. */
    final boolean isNormal() {
        return data.dataset.patterns().stream().allMatch(Pattern::isComplete);
    }

    /** Minus the derivatives of a score by differences, which are central unless the score at the point itself is given. */
    final Matrix differenced(
            Function<double[], Evaluation> near, double[] theta, double @Nullable [] score, double step) {
        Matrix information = new Matrix(theta.length, theta.length);
        for (int p = 0; p < theta.length; p++) {
            double[] above = theta.clone();
            double[] below = theta.clone();
            above[p] += step * unitOf(theta, p);
            below[p] -= score == null ? step * unitOf(theta, p) : 0;
            double[] high = near.apply(above).score;
            double[] low = score == null ? near.apply(below).score : score;
            if (high.length == 0 || low.length == 0) {
                return Matrix.filled(theta.length, Double.NaN);
            }
            information.setColumn(p, Vectors.times(1 / (above[p] - below[p]), Vectors.minus(low, high)));
        }
        return information.symmetrized();
    }

    /** The scale on which the likelihood is smooth in a parameter. */
    private double unitOf(double[] theta, int position) {
        Layout layout = data.layout;
        double[] own = design.pooled(theta);
        double unit = 1;
        for (int j = 0; j < layout.equations && (position < layout.linear || position >= layout.size); j++) {
            unit = Math.min(unit, layout.sd(own, j));
            for (int level = 1; level <= layout.freeCuts(j) && position < layout.linear; level++) {
                unit = Math.min(unit, position < layout.coefficients ? 1 : layout.width(own, j, level));
            }
        }
        return unit;
    }

    @Override
    public final Tolerance tolerance() {
        return data.dataset.rows() < MANY_ROWS ? TOLERANCE : LOOSE;
    }

    @Override
    public final double unit() {
        return data.unitWeight();
    }

    @Override
    public final double weight() {
        return data.dataset.weight();
    }
}
