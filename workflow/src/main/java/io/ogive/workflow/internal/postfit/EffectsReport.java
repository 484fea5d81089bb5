package io.ogive.workflow.internal.postfit;

import io.ogive.Effect;
import io.ogive.Effects;
import io.ogive.Group;
import io.ogive.input.Wording;
import io.ogive.input.predict.EffectFinder;
import io.ogive.input.predict.EffectTable;
import io.ogive.input.source.DataSource;
import io.ogive.internal.plan.GroupedFactor;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.report.ParameterTable;
import io.ogive.workflow.internal.report.TextReport;
import io.ogive.workflow.internal.store.SavedFit;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** A saved fit's marginal and treatment effects on some rows, as text and as JSON. */
public record EffectsReport(SavedFit saved, EffectFinder.EffectTables effects, Group group) {
    /** Takes the variables whose effects are wanted, or none for all. */
    public static EffectsReport of(SavedFit saved, DataSource data, List<String> variables, Group group) {
        EffectFinder.Fitted fitted = new EffectFinder.Fitted(
                saved.schema(), saved.design(), saved.classes(), saved.estimates(group), Effects.of(saved.fit()));
        return new EffectsReport(saved, EffectFinder.of(fitted, data, variables), group);
    }

    /** They start with the fit's own. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>(saved.caveats());
        if (!saved.collinear().isEmpty() && saved.fit().aliases().isEmpty()) {
            warnings.add("the fit dropped " + Wording.list(saved.collinear())
                    + " as collinear, so the effects of the terms that remain include theirs");
        }
        warnings.addAll(effects.warnings());
        return List.copyOf(warnings);
    }

    public String json(List<String> warnings) {
        return EffectsJson.of(this, warnings);
    }

    public String text() {
        StringBuilder text = new StringBuilder();
        if (!saved.isTrusted()) {
            text.append("DO NOT TRUST THESE NUMBERS: ").append(saved.problem()).append("\n\n");
        }
        if (effects.tables().isEmpty()) {
            return text + "No effect is estimable on these rows.\n";
        }
        for (EffectTable table : effects.tables()) {
            text.append(table.meaning() + " (over " + Numbers.count(table.rows(), "row") + ")\n\n")
                    .append(render(table))
                    .append('\n');
        }
        StringJoiner dropped = new StringJoiner("; ", "Rows left out, as in a fit: ", ".\n").setEmptyValue("");
        effects.dropped().forEach((reason, rows) -> dropped.add(reason + ": " + Numbers.count((double) rows)));
        String weights = saved.design().weights();
        return text + dropped.toString()
                + (weights == null ? "" : "Rows are weighted by " + weights + ".\n")
                + (isGrouped() ? groupNote() : "")
                + "\"b vs a\" is the change from level a to level b; a bare name is a slope.\n"
                + "Standard errors are by the delta method, from the fit's ("
                + EnumNames.of(saved.fit().errors()) + ").\n";
    }

    boolean isGrouped() {
        return !saved.fit().levelEffects().isEmpty();
    }

    private String groupNote() {
        boolean absorbs = !GroupedFactor.absorbedIn(saved.fit()).isEmpty();
        if (group == Group.KNOWN) {
            return "Each row has its own group's estimated effects, whose own errors are left out of the standard errors.\n";
        }
        return absorbs
                ? "Each row has the mean of the absorbed effects.\n"
                : group == Group.TYPICAL
                        ? "The random effects are zero, as in a typical group.\n"
                        : "The random effects are averaged over their distribution.\n";
    }

    private String render(EffectTable effects) {
        ParameterTable table =
                new ParameterTable(List.of(), "Effect", "Std. error", "z", "P>|z|", "Lower 95%", "Upper 95%");
        String outcome = "";
        for (Effect effect : effects.effects()) {
            if (!effect.outcome().equals(outcome)) {
                outcome = effect.outcome();
                table.section(heading(outcome, effects.equation()));
            }
            table.add(effect.variable(), TextReport.cells(effect.parameter(), "."));
        }
        return table.render();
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
