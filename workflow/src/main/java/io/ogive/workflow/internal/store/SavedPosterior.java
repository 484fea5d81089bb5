package io.ogive.workflow.internal.store;

import io.ogive.Posterior;
import io.ogive.input.ModelSchema;
import io.ogive.workflow.internal.run.Analysis;
import io.ogive.workflow.internal.run.SamplerSettings;
import java.util.List;
import java.util.Objects;

/**
 * A posterior with its schema, which is all that its file holds and all that new data need.
 *
 * @param title what messages call it, such as {@code the posterior in draws.json}
 */
public record SavedPosterior(String title, Analysis<Posterior> analysis, SamplerSettings settings)
        implements SavedModel {
    public Posterior posterior() {
        return analysis.result();
    }

    public ModelSchema schema() {
        return Objects.requireNonNull(analysis.schema());
    }

    /** The draws of all chains. */
    public int draws() {
        return settings.chains() * settings.draws();
    }

    @Override
    public List<String> caveats() {
        return posterior().warnings().stream()
                .map(warning -> title + " warned: " + warning)
                .toList();
    }

    /** An improper posterior is never sampled, and poor mixing is a warning. */
    @Override
    public boolean isTrusted() {
        return true;
    }
}
