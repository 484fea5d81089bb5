package io.ogive.workflow.internal.postfit;

import io.ogive.Effect;
import io.ogive.Parameter;
import io.ogive.workflow.internal.store.SavedPosterior;
import java.util.IdentityHashMap;

/**
 * What a report shows in place of estimates and their delta-method errors, where the effects are a posterior's.
 *
 * @param description of the draws that were used
 * @param summaries for each of the report's effects by identity, its mean, standard deviation and credible interval
 */
public record EffectsAtDraws(
        SavedPosterior saved, int draws, String description, IdentityHashMap<Effect, Parameter> summaries) {
    /** The kind of error, in JSON. */
    static final String ERRORS = "posterior";
}
