package io.ogive.workflow.internal.store;

import io.ogive.Fit;
import io.ogive.LevelEffects;
import io.ogive.Status;
import io.ogive.input.LevelLabels;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.workflow.internal.format.JsonValue;
import io.ogive.workflow.internal.format.JsonWriter;
import io.ogive.workflow.internal.run.Analysis;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The part of a model file that holds the effects of levels, and their labels. */
final class SavedLevels {
    private SavedLevels() {}

    static void write(JsonWriter json, Analysis<?> analysis) throws IOException {
        if (analysis.result().levelEffects().isEmpty()) {
            return;
        }
        json.array("levelEffects");
        for (LevelEffects effects : analysis.result().levelEffects()) {
            json.element()
                    .put("equation", effects.equation())
                    .put("term", effects.term())
                    .put("factor", effects.factor())
                    .put("levels", effects.size(), effects::level)
                    .put("estimates", effects.size(), effects::estimate)
                    .put("se", effects.size(), effects::standardError)
                    .put("mean", effects.mean())
                    .object("drift");
            for (Map.Entry<String, Double> drift : effects.drift().entrySet()) {
                json.put(drift.getKey(), drift.getValue().doubleValue());
            }
            json.end();
            double[] infinite = effects.infiniteLevels();
            if (infinite.length > 0) {
                json.object("infinite")
                        .put("levels", infinite.length, i -> infinite[i])
                        .put("ranks", infinite.length, i -> effects.infinity(infinite[i]))
                        .end();
            }
            json.end();
        }
        json.end().object("levelLabels");
        for (Map.Entry<String, LevelLabels> factor : analysis.labels().levels().entrySet()) {
            double[] keys = factor.getValue().keys();
            json.object(factor.getKey())
                    .put("levels", keys.length, level -> keys[level])
                    .array("variables");
            for (List<String> part : factor.getValue().parts()) {
                json.element().put("labels", part).end();
            }
            json.end().end();
        }
        json.end();
    }

    static List<LevelEffects> effects(JsonValue model) {
        return model.has("levelEffects")
                ? model.get("levelEffects").elements().stream()
                        .map(SavedLevels::ofTerm)
                        .toList()
                : List.of();
    }

    private static double[] ascending(JsonValue list) {
        double[] levels = list.numbers();
        if (!IntStream.range(1, levels.length).allMatch(i -> levels[i - 1] < levels[i])) {
            throw list.mismatch("numbers that ascend");
        }
        return levels;
    }

    private static LevelEffects ofTerm(JsonValue json) {
        double[] levels = ascending(json.get("levels"));
        double[] infinite =
                json.has("infinite") ? ascending(json.get("infinite").get("levels")) : new double[0];
        Map<String, Double> drift = new LinkedHashMap<>();
        json.get("drift")
                .keys()
                .forEach(name -> drift.put(name, json.get("drift").get(name).number()));
        return new LevelEffects(
                        json.get("equation").text(),
                        json.get("term").text(),
                        json.get("factor").text(),
                        levels,
                        byLevel(json.get("estimates"), levels.length),
                        byLevel(json.get("se"), levels.length))
                .withInfinite(
                        infinite,
                        infinite.length == 0
                                ? infinite
                                : byLevel(json.get("infinite").get("ranks"), infinite.length))
                .withDrift(drift)
                .withMean(json.get("mean").number());
    }

    private static double[] byLevel(JsonValue list, int levels) {
        double[] numbers = list.numbers();
        if (numbers.length != levels) {
            throw list.mismatch("a number for each level");
        }
        return numbers;
    }

    static Map<String, LevelLabels> labels(JsonValue model) {
        Map<String, LevelLabels> labels = new LinkedHashMap<>();
        for (String name : model.has("levelLabels") ? model.get("levelLabels").keys() : List.<String>of()) {
            JsonValue factor = model.get("levelLabels").get(name);
            double[] keys = factor.get("levels").numbers();
            List<List<String>> parts = factor.get("variables").elements().stream()
                    .map(part -> part.get("labels").texts())
                    .toList();
            if (parts.stream().anyMatch(part -> part.size() != keys.length)) {
                throw factor.get("variables").mismatch("a label for each level");
            }
            labels.put(name, new LevelLabels(keys, parts));
        }
        return labels;
    }

    /** A random effect whose levels were lost would otherwise be averaged, as if every level were new. */
    static void requireEveryEffect(Fit fit, JsonValue json) {
        for (ParameterId id : ParameterNames.read(fit)) {
            if (id instanceof ParameterId.GroupSd(ParameterId.Coefficient term, String factor)
                    && fit.status() == Status.OK
                    && fit.levelEffects().stream()
                            .noneMatch(effects -> effects.factor().equals(factor)
                                    && effects.equation().equals(term.equation())
                                    && effects.term().equals(term.term()))) {
                throw json.refusal("it is damaged: it has no effects of the levels for " + id.name());
            }
        }
    }
}
