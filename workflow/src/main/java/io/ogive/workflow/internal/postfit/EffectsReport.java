package io.ogive.workflow.internal.postfit;

import io.ogive.Effect;
import io.ogive.Effects;
import io.ogive.Group;
import io.ogive.Parameter;
import io.ogive.input.Wording;
import io.ogive.input.predict.EffectFinder;
import io.ogive.input.predict.EffectGrid;
import io.ogive.input.predict.EffectRequest;
import io.ogive.input.source.DataSource;
import io.ogive.internal.plan.GroupedFactor;
import io.ogive.workflow.TableFormat;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.store.SavedFit;
import io.ogive.workflow.internal.store.SavedModel;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A saved model's effects, margins or contrasts on some rows, with what must be said of them.
 *
 * @param sampled null unless they are a posterior's, of which the fit is then one draw
 */
public record EffectsReport(
        SavedFit saved,
        EffectRequest request,
        EffectFinder.EffectTables effects,
        Group group,
        @Nullable EffectsAtDraws sampled) {
    public static EffectsReport of(SavedFit saved, DataSource data, EffectRequest request, Group group) {
        return of(saved, data, request, group, Effects.of(saved.fit()));
    }

    /** The estimates alone, as are wanted at a draw. */
    public static EffectsReport withoutErrors(SavedFit saved, DataSource data, EffectRequest request, Group group) {
        return of(saved, data, request, group, Effects.withoutErrors());
    }

    private static EffectsReport of(
            SavedFit saved, DataSource data, EffectRequest request, Group group, Effects averages) {
        EffectFinder.Fitted fitted = new EffectFinder.Fitted(
                saved.schema(), saved.design(), saved.classes(), saved.estimates(group), averages);
        return new EffectsReport(saved, request, EffectGrid.of(fitted, data, request), group, null);
    }

    public EffectsReport with(EffectsAtDraws draws) {
        return new EffectsReport(saved, request, effects, group, draws);
    }

    /** The numbers to show for one of its effects. */
    public Parameter summary(Effect effect) {
        return sampled == null
                ? effect.parameter()
                : Objects.requireNonNull(sampled.summaries().get(effect));
    }

    SavedModel model() {
        return sampled == null ? saved : sampled.saved();
    }

    String errors() {
        return sampled == null ? EnumNames.of(saved.fit().errors()) : EffectsAtDraws.ERRORS;
    }

    /** They start with the fit's own. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(model().caveats());
        if (!saved.collinear().isEmpty() && saved.fit().aliases().isEmpty()) {
            warnings.add("the fit dropped " + Wording.list(saved.collinear())
                    + " as collinear, so the effects of the terms that remain include theirs");
        }
        if (request.measure().logsOutcome()) {
            saved.analysis().labels().responses().forEach((equation, response) -> {
                if (response.matches("log(2|10|1p)?\\(.*")) {
                    warnings.add("the response of " + equation + " is " + response + ", so these take the log of a log;"
                            + " its plain effects are already semi-elasticities, and dyex gives its elasticities");
                }
            });
        }
        warnings.addAll(effects.warnings());
        return List.copyOf(warnings);
    }

    public String json(List<String> warnings) {
        return EffectsJson.of(this, warnings);
    }

    public String table(TableFormat format) {
        return new EffectsLayout(this).in(format);
    }

    /** Takes the name of the data. */
    public String html(String data, List<String> warnings) {
        return EffectsPage.of(this, data, warnings);
    }

    Optional<String> distrust() {
        return saved.isTrusted() ? Optional.empty() : Optional.of("DO NOT TRUST THESE NUMBERS: " + saved.problem());
    }

    /** The sentences under the tables. */
    List<String> notes() {
        if (effects.tables().isEmpty()) {
            return List.of("No effect is estimable on these rows.");
        }
        StringJoiner dropped = new StringJoiner("; ", "Rows left out, as in a fit: ", ".").setEmptyValue("");
        effects.dropped().forEach((reason, rows) -> dropped.add(reason + ": " + Numbers.count((double) rows)));
        return Stream.of(
                        dropped.toString(),
                        request.condition() == null ? "" : "Only rows with " + request.condition() + " are averaged.",
                        effects.weights() == null ? "" : "Rows are weighted by " + effects.weights() + ".",
                        isGrouped() ? groupNote() : "",
                        request.measure() == EffectRequest.Measure.MARGIN
                                ? ""
                                : "\"b vs a\" is the change from level a to level b; a bare name is a slope.",
                        request.contrasts().isEmpty()
                                ? ""
                                : "A contrast \"x=b vs a\" is the average at b less that at a.",
                        sampled == null
                                ? "Standard errors are by the delta method, from the fit's (" + errors() + ")."
                                : "Posterior means, standard deviations and 95% credible intervals, from "
                                        + sampled.description() + ".")
                .filter(note -> !note.isEmpty())
                .toList();
    }

    boolean isGrouped() {
        return !saved.fit().levelEffects().isEmpty();
    }

    private String groupNote() {
        boolean absorbs = !GroupedFactor.absorbedIn(saved.fit()).isEmpty();
        if (group == Group.KNOWN) {
            return "Each row has its own group's estimated effects, whose own errors are left out of the standard errors.";
        }
        return absorbs
                ? "Each row has the mean of the absorbed effects."
                : group == Group.TYPICAL
                        ? "The random effects are zero, as in a typical group."
                        : "The random effects are averaged over their distribution.";
    }

    /** Such as {@code mean(log(wage))} for {@code mean(wage)}. */
    String heading(String outcome, String equation) {
        String response = saved.analysis().labels().responses().get(equation);
        String start = "mean(" + equation;
        return response != null && outcome.startsWith(start)
                ? "mean(" + response + outcome.substring(start.length())
                : outcome;
    }
}
