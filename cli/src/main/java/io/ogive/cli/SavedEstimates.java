package io.ogive.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads the estimates back from a model file or the output of {@code fit --json}, by parameter name. */
final class SavedEstimates {
    private SavedEstimates() {}

    static Map<String, Double> read(Path file) {
        JsonValue json = JsonValue.read(
                file, "--start takes zero, a model file or the output of fit --json, but cannot use " + file);
        SavedFit.requireKnownFormat(json);
        if (!json.has("parameters") || json.get("parameters").elements().isEmpty()) {
            throw json.refusal("it has no parameters");
        }
        Map<String, Double> estimates = new LinkedHashMap<>();
        for (JsonValue parameter : json.get("parameters").elements()) {
            String name = parameter.get("name").text();
            double estimate = parameter.get("estimate").number();
            if (!Double.isFinite(estimate)) {
                throw json.refusal(name + " has no finite estimate");
            }
            if (estimates.put(name, estimate) != null) {
                throw json.refusal("it has " + name + " twice");
            }
        }
        return estimates;
    }
}
