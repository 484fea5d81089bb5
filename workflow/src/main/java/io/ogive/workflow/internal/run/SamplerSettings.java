package io.ogive.workflow.internal.run;

import io.ogive.Precision;
import io.ogive.Sampling;

/**
 * What reports say of the options of a sampler, and a file can keep.
 *
 * @param draws those of each chain
 */
public record SamplerSettings(String prior, Precision precision, int chains, int draws, int warmup, long seed) {
    public static SamplerSettings of(Sampling options) {
        return new SamplerSettings(
                options.prior().toString(),
                options.precision(),
                options.chains(),
                options.draws(),
                options.warmup(),
                options.seed());
    }
}
