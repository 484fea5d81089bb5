package io.ogive.workflow.internal.store;

import io.ogive.Fit;
import io.ogive.Group;
import io.ogive.MixtureFit;
import io.ogive.Result;
import io.ogive.Status;
import io.ogive.input.ModelSchema;
import io.ogive.input.RowDesign;
import io.ogive.input.predict.PointEstimates;
import io.ogive.internal.plan.GroupedFactor;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.run.Analysis;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * A fit with its schema, which is all that a model file holds and all that new data need.
 *
 * @param title what messages call it, such as {@code the fit in model.json}
 */
public record SavedFit(String title, Analysis<Fit> analysis) implements SavedModel {
    public Fit fit() {
        return analysis.result();
    }

    public ModelSchema schema() {
        return Objects.requireNonNull(analysis.schema());
    }

    public RowDesign design() {
        return analysis.design();
    }

    /** 0 unless it is a mixture. */
    public int classes() {
        return fit() instanceof MixtureFit mixture ? mixture.classes() : 0;
    }

    public PointEstimates estimates() {
        return estimates(Group.KNOWN);
    }

    /** Whose effects are wanted by default: an absorbed factor has no distribution to average over. */
    public Group groupOfEffects() {
        return GroupedFactor.absorbedIn(fit()).isEmpty() ? Group.AVERAGE : Group.KNOWN;
    }

    public PointEstimates estimates(Group group) {
        Map<String, Double> estimates = new LinkedHashMap<>();
        fit().parameters().forEach(parameter -> estimates.put(parameter.name(), parameter.estimate()));
        return new PointEstimates(estimates, fit().aliases(), fit().levelEffects(), group);
    }

    /** The coefficients that were dropped, which count as zero. */
    public List<String> collinear() {
        return collinear(fit(), schema());
    }

    static List<String> collinear(Result result, ModelSchema schema) {
        Set<String> estimated = new HashSet<>();
        ParameterNames.read(result).forEach(id -> estimated.add(id.withinClass().name()));
        return schema.equations().stream()
                .flatMap(equation -> equation.coefficients().stream())
                .filter(name -> !estimated.contains(name))
                .toList();
    }

    @Override
    public boolean isTrusted() {
        return fit().status() == Status.OK;
    }

    /** Why it cannot be trusted, if it cannot. */
    public String problem() {
        return analysis.problem().orElse(EnumNames.of(fit().status()));
    }

    /** What anything computed from it must pass on: its warnings, and last of all that it cannot be trusted. */
    @Override
    public List<String> caveats() {
        List<String> caveats = new ArrayList<>();
        fit().warnings().forEach(warning -> caveats.add(title + " warned: " + warning));
        if (!isTrusted()) {
            caveats.add(title + " cannot be trusted, nor what is computed from it: " + problem());
        }
        return caveats;
    }
}
