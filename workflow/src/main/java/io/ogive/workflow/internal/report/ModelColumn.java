package io.ogive.workflow.internal.report;

import io.ogive.Fit;
import io.ogive.Marginal;
import io.ogive.Method;
import io.ogive.Parameter;
import io.ogive.Posterior;
import io.ogive.Result;
import io.ogive.Status;
import io.ogive.input.RowDesign;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.run.Analysis;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/**
 * What a table shows of one model, whether it was just fitted, sampled or read from a file.
 *
 * @param label its column's heading
 * @param responses those that are not bare columns, by equation
 * @param problem why it cannot be trusted
 */
public record ModelColumn(
        String label,
        Result result,
        RowDesign design,
        Map<String, String> responses,
        Optional<String> problem,
        boolean correctsBias) {
    static final String LOG_LIKELIHOOD = "Log-likelihood";
    static final String PSEUDO_LIKELIHOOD = "Log pseudo-likelihood";

    public static ModelColumn of(String label, Analysis<?> analysis) {
        return new ModelColumn(
                label,
                analysis.result(),
                analysis.design(),
                analysis.labels().responses(),
                analysis.problem(),
                analysis.execution().correctsBias());
    }

    /** Those of a posterior hold its means and standard deviations. */
    List<Parameter> parameters() {
        if (result instanceof Posterior posterior) {
            return posterior.parameters().stream()
                    .map(m -> new Parameter(m.name(), m.mean(), m.sd(), m.lower(), m.upper(), Double.NaN))
                    .toList();
        }
        return ((Fit) result).parameters();
    }

    /** The rows under the estimates, by their labels. */
    Map<String, String> facts() {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Observations", Numbers.count(result.observations()));
        facts.putAll(GroupNotes.facts(result));
        if (correctsBias) {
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
        if (!Double.isNaN(fit.logLikelihood())) {
            facts.put(design.sampling() ? PSEUDO_LIKELIHOOD : LOG_LIKELIHOOD, Numbers.fixed(fit.logLikelihood(), 3));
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

    Status status() {
        return result instanceof Fit fit ? fit.status() : Status.OK;
    }

    boolean trusted() {
        return status() == Status.OK;
    }
}
