package io.ogive.workflow.internal.report;

import io.ogive.Result;
import io.ogive.internal.plan.GroupedFactor;
import io.ogive.workflow.internal.format.JsonWriter;
import io.ogive.workflow.internal.format.Numbers;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What the reports say of the factors that have random or absorbed effects. */
final class GroupNotes {
    private GroupNotes() {}

    /** The absorbed factors, or the others. */
    private static List<GroupedFactor> factors(Result result, boolean absorbed) {
        return GroupedFactor.of(result).stream()
                .filter(factor -> factor.absorbed() == absorbed)
                .toList();
    }

    /** Such as "id (595 levels), year (7 levels)", by what they have. It leaves out a kind that the model lacks. */
    static Map<String, String> facts(Result result) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Random effects", list(factors(result, false)));
        facts.put("Absorbed effects", list(factors(result, true)));
        facts.values().removeIf(String::isEmpty);
        return facts;
    }

    private static String list(List<GroupedFactor> factors) {
        return factors.stream()
                .map(factor -> factor.name() + " (" + Numbers.count(factor.levels(), "level") + ")")
                .distinct()
                .collect(Collectors.joining(", "));
    }

    static void write(JsonWriter json, Result result) throws IOException {
        if (!result.levelEffects().isEmpty()) {
            json.array("groups");
            for (GroupedFactor factor : GroupedFactor.of(result)) {
                json.element()
                        .put("equation", factor.equation())
                        .put("factor", factor.name())
                        .put("kind", factor.absorbed() ? "absorbed" : "random")
                        .put("levels", factor.levels())
                        .end();
            }
            json.end();
        }
    }
}
