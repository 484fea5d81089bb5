package io.ogive.workflow.internal.report;

import io.ogive.Result;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * Where a parameter stands in a table.
 *
 * @param group the heading of a coefficient's equation, or of the random effects' parameters; empty for any other parameter, such as {@code sigma(y)}
 */
record ParameterLabel(String group, String label, boolean isCoefficient) {
    static final String RANDOM = "Random effects";

    ParameterLabel(String group, String label) {
        this(group, label, !group.isEmpty());
    }

    static ParameterLabel of(ParameterId id) {
        return switch (id.withinClass()) {
            case ParameterId.Coefficient coefficient -> new ParameterLabel(coefficient.equation(), id.shortName());
            case ParameterId.ScaleCoefficient scale
            when id.equals(scale) -> new ParameterLabel("het(" + scale.equation() + ")", scale.term());
            case ParameterId.GroupSd _, ParameterId.GroupCorrelation _ -> new ParameterLabel(RANDOM, id.name(), false);
            default -> new ParameterLabel("", id.name());
        };
    }

    /** The label of each of a result's names. Any other name stands for itself. */
    static Function<String, ParameterLabel> of(Result result) {
        Map<String, ParameterLabel> labels = new HashMap<>();
        ParameterNames.read(result).forEach(id -> labels.put(id.name(), of(id)));
        return name -> labels.getOrDefault(name, new ParameterLabel("", name));
    }
}
