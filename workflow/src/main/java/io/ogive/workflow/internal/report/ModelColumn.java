package io.ogive.workflow.internal.report;

import static java.util.stream.Collectors.joining;

import io.ogive.EquationSummary;
import io.ogive.Fit;
import io.ogive.Marginal;
import io.ogive.Method;
import io.ogive.Parameter;
import io.ogive.Posterior;
import io.ogive.Result;
import io.ogive.Status;
import io.ogive.input.RowDesign;
import io.ogive.input.predict.TermIndex;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.report.TableColumn.Part;
import io.ogive.workflow.internal.run.Analysis;
import io.ogive.workflow.internal.run.FirstStage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * What a table shows of one model, whether it was just fitted, sampled or read from a file.
 *
 * @param label its column's heading
 */
public record ModelColumn(String label, Analysis<?> analysis) {
    static final String LOG_LIKELIHOOD = "Log-likelihood";
    static final String PSEUDO_LIKELIHOOD = "Log pseudo-likelihood";

    private static final int MOST_KINDS = 6;

    public static ModelColumn of(String label, Analysis<?> analysis) {
        return new ModelColumn(label, analysis);
    }

    public TableColumn column() {
        Result result = analysis.result();
        Map<String, String> responses = new LinkedHashMap<>();
        result.equations()
                .forEach(equation -> responses.put(
                        equation.name(), analysis.labels().responses().getOrDefault(equation.name(), equation.name())));
        Status status = result instanceof Fit fit ? fit.status() : Status.OK;
        return new TableColumn(
                label,
                new TableColumn.Source(false, result instanceof Posterior),
                entries(),
                responses,
                facts(),
                status,
                analysis.problem().orElse(EnumNames.of(status)),
                List.of());
    }

    private List<TableColumn.Entry> entries() {
        Result result = analysis.result();
        Map<String, String> terms = new HashMap<>();
        if (analysis.schema() != null) {
            TermIndex.of(analysis.schema(), result)
                    .terms()
                    .forEach(term -> term.parameters().forEach(name -> terms.put(name, term.name())));
        }
        List<ParameterId> ids = ParameterNames.read(result);
        List<TableColumn.Entry> entries = new ArrayList<>();
        for (Parameter parameter : parameters()) {
            ParameterId id = ids.get(entries.size());
            ParameterLabel place = ParameterLabel.of(id);
            Part part = !place.isCoefficient()
                    ? (place.group().isEmpty() ? Part.OTHER : Part.RANDOM)
                    : (id instanceof ParameterId.ScaleCoefficient ? Part.SCALE : Part.MEAN);
            Marginal marginal = result instanceof Posterior posterior
                    ? posterior.parameters().get(entries.size())
                    : null;
            entries.add(new TableColumn.Entry(
                    part,
                    place.group(),
                    place.label(),
                    terms.getOrDefault(parameter.name(), place.label()),
                    parameter,
                    TextReport.isFixed(result, parameter.name(), parameter.standardError()),
                    marginal == null ? List.of() : List.of(marginal.rhat(), marginal.bulkEffectiveSize())));
        }
        return entries;
    }

    /** Those of a posterior hold its means and standard deviations. */
    List<Parameter> parameters() {
        Result result = analysis.result();
        if (result instanceof Posterior posterior) {
            return posterior.parameters().stream()
                    .map(m -> new Parameter(m.name(), m.mean(), m.sd(), m.lower(), m.upper(), Double.NaN))
                    .toList();
        }
        return ((Fit) result).parameters();
    }

    /** The rows under the estimates, by their labels. */
    public Map<String, String> facts() {
        Result result = analysis.result();
        RowDesign design = analysis.design();
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Model", kinds());
        facts.put("Observations", Numbers.count(result.observations()));
        if (result instanceof Fit fit && !fit.clusterCounts().isEmpty()) {
            facts.put(
                    "Clusters",
                    fit.clusterCounts().stream()
                            .map(count -> Numbers.count(count.doubleValue()))
                            .collect(joining(" and ")));
        }
        facts.putAll(GroupNotes.facts(result));
        if (analysis.execution().correctsBias()) {
            facts.put("Bias corrected", "yes");
        }
        if (!result.constraints().isEmpty()) {
            facts.put("Constraints", String.join("; ", result.constraints()));
        }
        if (design.weights() != null) {
            facts.put(design.sampling() ? "Sampling weights" : "Frequency weights", design.weights());
        }
        if (result instanceof Posterior posterior) {
            facts.put(
                    "Largest R-hat",
                    Numbers.fixed(defined(posterior, Marginal::rhat).max().orElse(Double.NaN), 3));
            OptionalDouble size =
                    defined(posterior, Marginal::bulkEffectiveSize).min();
            facts.put("Smallest ESS", Numbers.fixed(size.orElse(Double.NaN), 0));
        } else {
            addFacts(facts, (Fit) result);
        }
        return facts;
    }

    private static DoubleStream defined(Posterior posterior, ToDoubleFunction<Marginal> diagnostic) {
        return posterior.parameters().stream().mapToDouble(diagnostic).filter(value -> !Double.isNaN(value));
    }

    private void addFacts(Map<String, String> facts, Fit fit) {
        Method method = fit.method();
        RowDesign design = analysis.design();
        if (!Double.isNaN(fit.logLikelihood())) {
            facts.put(design.sampling() ? PSEUDO_LIKELIHOOD : LOG_LIKELIHOOD, Numbers.fixed(fit.logLikelihood(), 3));
        }
        InformationCriteria criteria =
                InformationCriteria.of(fit, design, analysis.execution().correctsBias());
        if (criteria.isDefined()) {
            facts.put("AIC", Numbers.fixed(criteria.aic(), 3));
            facts.put("BIC", Numbers.fixed(criteria.bic(), 3));
        }
        for (FirstStage stage : analysis.firstStages()) {
            facts.merge(
                    "First-stage F of " + stage.first(),
                    Numbers.fixed(stage.f(), 2),
                    (one, other) -> one.equals(other) ? one : one + ", " + other);
        }
        facts.put(
                "Standard errors",
                switch (fit.errors()) {
                    case OIM -> method == Method.TWOSTEP ? "Heckman" : "OIM";
                    case OPG, SECM -> fit.errors().name();
                    case EXPECTED, ROBUST -> EnumNames.of(fit.errors());
                    case LOUIS -> "Louis";
                    case BONHOMME -> "Bonhomme";
                    case CLUSTER -> "clustered by " + String.join(" and ", design.clusterColumns());
                });
        // Every other method finds the same maximum.
        if (method == Method.TWOSTEP
                || method == Method.SEQUENTIAL
                || method == Method.PAIRWISE
                || FitNotes.simulates(method)) {
            facts.put("Method", EnumNames.of(method));
        }
    }

    /** Those of many equations are counted, since a list would set the width of the column. */
    private String kinds() {
        List<String> kinds = analysis.result().equations().stream()
                .map(EquationSummary::kind)
                .toList();
        return kinds.size() <= MOST_KINDS
                ? String.join(", ", kinds)
                : kinds.stream()
                        .distinct()
                        .map(kind -> Collections.frequency(kinds, kind) + " " + kind)
                        .collect(joining(", "));
    }
}
