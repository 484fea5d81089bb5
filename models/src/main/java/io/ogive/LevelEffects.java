package io.ogive;

import io.ogive.kernel.BadInputException;
import java.util.Arrays;

/**
 * The effect of each level of a factor on one term of an equation. For a random effect that is its mean and standard deviation
 * given the data, and in a fit also given the estimates. For an absorbed one it is the estimate. Immutable.
 */
public final class LevelEffects {
    private final String equation;
    private final String term;
    private final String factor;
    private final double[] levels;
    private final double[] estimates;
    private final double[] standardErrors;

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
        return Arrays.binarySearch(levels, level + 0.0);
    }

    public double estimate(int index) {
        return estimates[index];
    }

    /** NaN where there is none. */
    public double standardError(int index) {
        return standardErrors[index];
    }
}
