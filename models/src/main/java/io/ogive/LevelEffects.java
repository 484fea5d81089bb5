package io.ogive;

import io.ogive.kernel.BadInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The effect of each level of a factor on one term of an equation. For a random effect that is its mean and standard deviation
 * given the data, and in a fit also given the estimates. For an absorbed one it is the estimate. Immutable.
 */
public final class LevelEffects implements Serializable {
    private final String equation;
    private final String term;
    private final String factor;
    private final double[] levels;
    private final double[] estimates;
    private final double[] standardErrors;
    private final Map<String, Double> drift;
    private final double mean;
    private final double[] infiniteLevels;
    private final double[] ranks;

    /** The arrays have one length, and the levels ascend. */
    public LevelEffects(
            String equation, String term, String factor, double[] levels, double[] estimates, double[] standardErrors) {
        if (estimates.length != levels.length || standardErrors.length != levels.length) {
            throw new BadInputException("the levels of " + factor + " and their effects differ in number");
        }
        this.equation = equation;
        this.term = term;
        this.factor = factor;
        this.levels = levels.clone();
        this.estimates = estimates.clone();
        this.standardErrors = standardErrors.clone();
        drift = Map.of();
        mean = Arrays.stream(estimates).average().orElse(0);
        infiniteLevels = new double[0];
        ranks = new double[0];
    }

    private LevelEffects(
            LevelEffects other, Map<String, Double> drift, double mean, double[] infiniteLevels, double[] ranks) {
        this.infiniteLevels = infiniteLevels;
        this.ranks = ranks;
        this.mean = mean;
        equation = other.equation;
        term = other.term;
        factor = other.factor;
        levels = other.levels;
        estimates = other.estimates;
        standardErrors = other.standardErrors;
        this.drift = Collections.unmodifiableMap(new LinkedHashMap<>(drift));
    }

    /** The same effects with a {@link #drift}. */
    public LevelEffects withDrift(Map<String, Double> derivatives) {
        return new LevelEffects(this, derivatives, mean, infiniteLevels, ranks);
    }

    /** The same effects with another {@link #mean}. */
    public LevelEffects withMean(double value) {
        return new LevelEffects(this, drift, value, infiniteLevels, ranks);
    }

    /** The same effects with some more levels, which ascend, and the {@link #infinity} of each. */
    public LevelEffects withInfinite(double[] dropped, double[] infinities) {
        if (dropped.length != infinities.length) {
            throw new BadInputException("the dropped levels of " + factor + " and their ranks differ in number");
        }
        return new LevelEffects(this, drift, mean, dropped.clone(), infinities.clone());
    }

    /** The levels that a fit dropped because their response never varies. They have no index among the others. */
    public double[] infiniteLevels() {
        return infiniteLevels.clone();
    }

    /**
     * Zero, unless a level's estimate is infinite. Then it has that sign, and its size is the step, from 1, at which the fit
     * dropped the level. Where the infinite effects of two factors meet in a row, the one that was dropped first decides.
     */
    public double infinity(double level) {
        int index = Arrays.binarySearch(infiniteLevels, level + 0.0);
        return index < 0 ? 0 : ranks[index];
    }

    /** The mean of the estimates. Of an absorbed factor it is over the rows of the fit, and stands for a new level. */
    public double mean() {
        return mean;
    }

    /**
     * By a parameter's name, the derivative by it of the mean of all the equation's absorbed effects, where each row counts by its
     * information. The effects are estimated with the parameters and move with them, which the error of a prediction must allow for.
     * Only the first absorbed factor has it; otherwise it is empty.
     */
    public Map<String, Double> drift() {
        return drift;
    }

    public String equation() {
        return equation;
    }

    /** {@code (Intercept)}, or the regressor of a slope. */
    public String term() {
        return term;
    }

    public String factor() {
        return factor;
    }

    /** The number of levels. */
    public int size() {
        return levels.length;
    }

    /** The value that a level has in the factor's column. */
    public double level(int index) {
        return levels[index];
    }

    /** The index of the level with a value, or a negative number if the data had none. */
    public int indexOf(double level) {
        return Double.isNaN(level) ? -1 : Arrays.binarySearch(levels, level + 0.0);
    }

    public double estimate(int index) {
        return estimates[index];
    }

    /** NaN where there is none. */
    public double standardError(int index) {
        return standardErrors[index];
    }
}
