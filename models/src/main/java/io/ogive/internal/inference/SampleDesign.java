package io.ogive.internal.inference;

/**
 * How the rows were drawn, as far as standard errors care.
 *
 * @param observations the rows used, or the sum of their frequency weights; NaN where a model has no rows
 * @param clusters their number, or 0
 * @param independent the observations, or the units of a panel
 */
public record SampleDesign(double observations, boolean samplingWeights, int clusters, double independent) {
    public SampleDesign(double observations, boolean samplingWeights, int clusters) {
        this(observations, samplingWeights, clusters, observations);
    }

    /** Independent observations. */
    public static SampleDesign of(double observations) {
        return new SampleDesign(observations, false, 0);
    }
}
