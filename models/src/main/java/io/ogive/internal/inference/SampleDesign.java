package io.ogive.internal.inference;

/**
 * How the rows were drawn, as far as standard errors care.
 *
 * @param observations the rows used, or the sum of their frequency weights; NaN where a model has no rows
 * @param clusters their number, or 0
 */
public record SampleDesign(double observations, boolean samplingWeights, int clusters) {

    /** Independent observations. */
    public static SampleDesign of(double observations) {
        return new SampleDesign(observations, false, 0);
    }
}
