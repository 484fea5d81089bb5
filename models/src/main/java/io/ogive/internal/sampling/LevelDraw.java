package io.ogive.internal.sampling;

import io.ogive.internal.grouped.EffectSums;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The moves of one component's effects b, given the latent values. The effects are drawn jointly with their equation's coefficients
 * (Papaspiliopoulos, Roberts and Zanella 2020), and then rescaled with their standard deviation (Yu and Meng 2011).
 */
final class LevelDraw {
    private final EffectSums sums;
    private final double[] effects;
    private final double[] residuals;
    private final double[] change;
    private final int levels;

    /** The effects' prior given the level's other components: the slopes on those, and the variance. */
    private final double[][] others;

    private final double[] slopes;
    private final double variance;

    /** Of the effects as they are: Σrb and Σnb², for each level's r = Σze. */
    private double withErrors;

    private double squares;

    /**
     * @param term the effects of each component of its term, among which it has an index
     * @param residuals each level's Σze, which it overwrites
     * @param change takes what the moves add to each level's errors, for each unit of z
     */
    LevelDraw(EffectSums sums, double[][] term, int index, Matrix covariance, double[] residuals, double[] change) {
        this.sums = sums;
        this.residuals = residuals;
        this.change = change;
        effects = term[index];
        levels = effects.length;
        Matrix precision = Cholesky.require(covariance).inverse();
        int[] rest = IntStream.range(0, term.length).filter(a -> a != index).toArray();
        others = Arrays.stream(rest).mapToObj(a -> term[a]).toArray(double[][]::new);
        variance = 1 / precision.get(index, index);
        slopes = Vectors.times(-variance, Vectors.select(precision.column(index), rest));
    }

    private double priorMean(int level) {
        double mean = 0;
        for (int a = 0; a < slopes.length; a++) {
            mean += slopes[a] * others[a][level];
        }
        return mean;
    }

    /**
     * Proposes each one-sided level's intercept from its prior, with the errors held, and accepts if no latent value then crosses its
     * bound. Given the latent values, such an intercept could only creep.
     */
    void jump(byte[] sides, double[] slack, double sd, double[] normals) {
        double priorSd = Math.sqrt(variance);
        for (int level = 0; level < levels; level++) {
            double proposal = priorMean(level) + priorSd * normals[level];
            if (sides[level] != 0 && sides[level] * (effects[level] - proposal) < sd * slack[level]) {
                effects[level] = proposal;
            }
        }
    }

    /** Takes from each Σze what earlier steps of the coefficients have explained. */
    void allowFor(double[] step) {
        sums.addProducts(-1, step, residuals);
    }

    /** X'X with the effects integrated out. */
    Matrix gram(double errorVariance) {
        return sums.collapsedGram(errorVariance / variance);
    }

    /** Finds the effects' steps to their conditional means, and returns what those take from X'e. The draw comes next. */
    double[] explained(double errorVariance) {
        double ratio = errorVariance / variance;
        double[] n = sums.squares;
        for (int level = 0; level < levels; level++) {
            change[level] = (residuals[level] - ratio * (effects[level] - priorMean(level))) / (n[level] + ratio);
        }
        return sums.weightedSum(change);
    }

    /**
     * Draws the effects after a step of the coefficients.
     *
     * @param normals null to go to the opposite side of their joint distribution with the coefficients
     */
    void draw(double[] step, double errorVariance, double @Nullable [] normals) {
        allowFor(step);
        double ratio = errorVariance / variance;
        double[] n = sums.squares;
        double sumWithErrors = 0;
        double sumOfSquares = 0;
        for (int level = 0; level < levels; level++) {
            double share = 1 / (n[level] + ratio);
            double delta = share * (residuals[level] - ratio * (effects[level] - priorMean(level)))
                    + (normals == null ? change[level] : Math.sqrt(errorVariance * share) * normals[level]);
            double effect = effects[level] + delta;
            effects[level] = effect;
            change[level] = -delta;
            sumWithErrors += (residuals[level] - n[level] * delta) * effect;
            sumOfSquares += n[level] * effect * effect;
        }
        withErrors = sumWithErrors;
        squares = sumOfSquares;
    }

    /** Draws the log of a factor for the effects and their standard deviation, given the prior of that log. The slice's width must not depend on either. */
    double drawLogScale(double errorVariance, DoubleUnaryOperator logPrior, RandomStream random) {
        return random.slice(
                log -> {
                    double excess = StrictMath.expm1(log);
                    return logPrior.applyAsDouble(log) + excess * (withErrors - 0.5 * excess * squares) / errorVariance;
                },
                2.5 / Math.sqrt(levels));
    }

    void rescale(double factor) {
        for (int level = 0; level < levels; level++) {
            change[level] -= (factor - 1) * effects[level];
            effects[level] *= factor;
        }
    }

    /** What the moves have added to X'e. */
    double[] added() {
        return sums.weightedSum(change);
    }
}
