package io.ogive.workflow.internal.postfit;

import io.ogive.Parameter;
import io.ogive.Status;
import io.ogive.input.predict.EffectRequest.Measure;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.format.JsonValue;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.report.TableColumn;
import io.ogive.workflow.internal.report.TableColumn.Entry;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A table's column from what {@link EffectsJson} wrote. */
public final class EffectsColumn {
    private EffectsColumn() {}

    public static TableColumn of(String label, JsonValue json) {
        JsonValue fit = json.get("fit");
        List<JsonValue> effects = json.get("effects").elements();
        Map<String, String> responses = new LinkedHashMap<>();
        fit.get("equations")
                .elements()
                .forEach(equation -> responses.put(
                        equation.get("name").text(), equation.get("response").text()));
        Map<String, String> facts = new LinkedHashMap<>();
        fit.get("facts")
                .keys()
                .forEach(key -> facts.put(key, fit.get("facts").get(key).text()));
        List<Double> rows = effects.stream()
                .map(effect -> effect.get("rows").number())
                .distinct()
                .toList();
        if (rows.size() == 1 && rows.getFirst() != fit.get("n").number()) {
            facts.put("Rows averaged", Numbers.count(rows.getFirst()));
        }
        Status status = fit.get("status").choice(Status.values());
        return new TableColumn(
                label,
                new TableColumn.Source(true, fit.get("errors").text().equals(EffectsAtDraws.ERRORS)),
                effects.stream().map(EffectsColumn::entry).toList(),
                responses,
                facts,
                status,
                Objects.requireNonNullElse(fit.textOrNull("problem"), EnumNames.of(status)),
                notes(json, facts));
    }

    private static Entry entry(JsonValue effect) {
        String variable = effect.get("variable").text();
        String heading = heading(effect);
        String setting = ((effect.has("at") ? "at " + effect.get("at").text() : "")
                        + (effect.has("by") ? " for " + effect.get("by").text() : ""))
                .strip();
        String label = setting.isEmpty() ? variable : variable + " (" + setting + ")";
        int level = variable.indexOf(": ");
        Parameter parameter = new Parameter(
                heading + "~" + label,
                effect.get("estimate").number(),
                effect.get("se").number(),
                effect.get("lower").number(),
                effect.get("upper").number(),
                effect.get("z").number());
        return new Entry(
                TableColumn.Part.MEAN,
                heading,
                label,
                level < 0 ? variable : variable.substring(0, level),
                parameter,
                false,
                List.of());
    }

    private static String heading(JsonValue effect) {
        String kind = effect.get("kind").text();
        return effect.get("heading").text() + (kind.equals("marginal") ? "" : " (" + kind.replace('-', ' ') + ")");
    }

    private static String meaning(JsonValue json) {
        boolean marginal = json.get("effects").elements().stream()
                .allMatch(effect -> effect.get("kind").text().equals("marginal"));
        String measure = switch (json.get("measure").choice(Measure.values())) {
            case MARGIN -> "Predictive margins";
            case DYDX -> marginal ? "Average marginal effects" : "Average effects";
            case EYEX -> "Average elasticities";
            case EYDX -> "Average semi-elasticities, d log y / dx";
            case DYEX -> "Average semi-elasticities, dy / d log x";
        };
        List<String> contrasts = json.get("contrasts").texts();
        return measure
                + (contrasts.isEmpty() ? "" : ", as differences by " + String.join(" and ", contrasts))
                + (json.has("if") ? ", over the rows with " + json.get("if").text() : "");
    }

    private static List<String> notes(JsonValue json, Map<String, String> facts) {
        List<String> notes = new ArrayList<>(List.of(meaning(json) + "."));
        if (json.has("group")) {
            boolean absorbs = facts.containsKey("Absorbed effects");
            notes.add(
                    switch (json.get("group").text()) {
                        case "known" -> "Each row has its own group's estimated effects.";
                        case String _ when absorbs -> "Each row has the mean of the absorbed effects.";
                        case String group ->
                            group.equals("typical")
                                    ? "The random effects are zero."
                                    : "The random effects are averaged over their distribution.";
                    });
        }
        return notes;
    }
}
