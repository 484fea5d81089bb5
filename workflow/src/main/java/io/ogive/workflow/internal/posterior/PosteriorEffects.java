package io.ogive.workflow.internal.posterior;

import io.ogive.Effect;
import io.ogive.Group;
import io.ogive.Parameter;
import io.ogive.input.ReadOptions;
import io.ogive.input.predict.EffectRequest;
import io.ogive.input.source.DataSource;
import io.ogive.input.source.HeldSource;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.postfit.EffectsAtDraws;
import io.ogive.workflow.internal.postfit.EffectsReport;
import io.ogive.workflow.internal.store.SavedPosterior;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Works out at each of some draws the averages that a fit would give, and summarises them. The data are read once. */
public final class PosteriorEffects {
    private PosteriorEffects() {}

    /** Takes the most draws to use, and what to tell how many of them are done. */
    public static EffectsReport of(
            SavedPosterior saved,
            DataSource source,
            EffectRequest request,
            Group group,
            int most,
            ReadOptions.Progress progress) {
        ThinnedDraws.refuseKnownGroups(saved, group);
        ThinnedDraws draws = new ThinnedDraws(saved, most);
        try (HeldSource data = new HeldSource(source)) {
            EffectsReport first = EffectsReport.withoutErrors(draws.asFit(0), data, request, group);
            List<Effect> outline = effects(first);
            double[][] values = new double[outline.size()][draws.size()];
            for (int s = 0; s < draws.size(); s++) {
                EffectsReport report =
                        s == 0 ? first : EffectsReport.withoutErrors(draws.asFit(s), data, request, group);
                requireSame(first, report);
                List<Effect> effects = effects(report);
                for (int e = 0; e < values.length; e++) {
                    values[e][s] = effects.get(e).estimate();
                }
                progress.reached(s + 1, draws.size());
            }
            IdentityHashMap<Effect, Parameter> summaries = new IdentityHashMap<>();
            for (int e = 0; e < values.length; e++) {
                DrawSummary of = DrawSummary.of(values[e]);
                summaries.put(
                        outline.get(e),
                        new Parameter(
                                outline.get(e).variable(), of.mean(), of.sd(), of.lower(), of.upper(), Double.NaN));
            }
            return first.with(new EffectsAtDraws(saved, draws.size(), draws.description(), summaries));
        }
    }

    private static List<Effect> effects(EffectsReport report) {
        return report.effects().tables().stream()
                .flatMap(table -> table.effects().stream())
                .toList();
    }

    private static List<?> identities(EffectsReport report) {
        return report.effects().tables().stream()
                .flatMap(table -> table.effects().stream()
                        .map(effect -> List.of(table.meaning(), table.setting(), effect.outcome(), effect.variable())))
                .toList();
    }

    /** A summary of only the draws at which an effect is defined would not be the posterior's. */
    private static void requireSame(EffectsReport first, EffectsReport other) {
        if (!identities(first).equals(identities(other))) {
            Set<String> reasons = new LinkedHashSet<>(first.effects().warnings());
            reasons.addAll(other.effects().warnings());
            throw new BadInputException("some effects are defined at only some draws of "
                    + first.saved().title() + ": " + String.join("; ", reasons));
        }
    }
}
