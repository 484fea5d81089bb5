package io.ogive.workflow.internal.run;

import io.ogive.Fitting;
import io.ogive.Mixture;
import io.ogive.MixtureFit;
import io.ogive.input.prepare.ModelFrame;
import java.util.List;

/**
 * The classes of a finite mixture.
 *
 * @param compares whether to fit each number from {@code fewest} to {@code most}, and choose by BIC
 * @param starts 0 for the default
 */
public record MixtureRequest(int fewest, int most, boolean compares, boolean commonVariance, int starts) {
    /** The fits, by rising number of classes. */
    public List<MixtureFit> fit(ModelFrame frame, Fitting options, boolean keepProbabilities) {
        Mixture mixture = frame.mixture(fewest, options);
        mixture = commonVariance ? mixture.commonVariance() : mixture;
        mixture = starts > 0 ? mixture.starts(starts) : mixture;
        return (keepProbabilities ? mixture.keepProbabilities() : mixture).fitUpTo(most, options);
    }
}
