package io.ogive.internal.inference;

import io.ogive.internal.levels.Clusters;

/**
 * How the rows were drawn, as far as standard errors care.
 *
 * @param observations the rows used, or the sum of their frequency weights; NaN where a model has no rows
 * @param independent the observations, or the units of a panel
 */
public record SampleDesign(double observations, boolean samplingWeights, Clusters clusters, double independent) {
    public SampleDesign(double observations, boolean samplingWeights, Clusters clusters) {
        this(observations, samplingWeights, clusters, observations);
    }

    /** Independent observations. */
    public static SampleDesign of(double observations) {
        return new SampleDesign(observations, false, Clusters.NONE);
    }
}
