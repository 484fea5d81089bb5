package io.ogive.workflow.internal.report;

import io.ogive.EquationSummary;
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
import java.util.function.Function;

/**
 * What a table shows of one model, whether it was just fitted, sampled or read from a file.
 *
 * @param label its column's heading
 * @param marginals empty unless it is a posterior, whose parameters then hold its means and standard deviations
 * @param facts the rows under the estimates, by their labels
 * @param problem empty when the status is OK
 */
public record ModelColumn(
        String label,
        List<Parameter> parameters,
        List<Marginal> marginals,
        List<EquationSummary> equations,
        Function<String, ParameterLabel> labels,
        Map<String, String> facts,
        Status status,
        String problem) {

    private static final String CONSTRAINTS = "Constraints";
    static final String LOG_LIKELIHOOD = "Log-likelihood";
    static final String PSEUDO_LIKELIHOOD = "Log pseudo-likelihood";

    public static ModelColumn ofFit(String label, Analysis<Fit> analysis) {
        Fit fit = analysis.result();
        Map<String, String> facts = facts(fit, analysis.design());
        String problem = fit.problem().orElse("");
        return new ModelColumn(
                label,
                fit.parameters(),
                List.of(),
                fit.equations(),
                ParameterLabel.of(fit),
                facts,
                fit.status(),
                problem);
    }

    public static ModelColumn ofPosterior(Analysis<Posterior> analysis) {
        List<Marginal> marginals = analysis.result().parameters();
        List<Parameter> parameters = marginals.stream()
                .map(m -> new Parameter(m.name(), m.mean(), m.sd(), m.lower(), m.upper(), Double.NaN))
                .toList();
        Map<String, String> facts = sample(analysis.result(), analysis.design());
        double rhat = marginals.stream()
                .mapToDouble(Marginal::rhat)
                .filter(value -> !Double.isNaN(value))
                .max()
                .orElse(Double.NaN);
        double size = marginals.stream()
                .mapToDouble(Marginal::bulkEffectiveSize)
                .filter(value -> !Double.isNaN(value))
                .min()
                .orElse(Double.NaN);
        facts.put("Largest R-hat", Numbers.fixed(rhat, 3));
        facts.put("Smallest ESS", Numbers.fixed(size, 0));
        return new ModelColumn(
                "Mean",
                parameters,
                marginals,
                analysis.result().equations(),
                ParameterLabel.of(analysis.result()),
                facts,
                Status.OK,
                "");
    }

    private static Map<String, String> sample(Result result, RowDesign design) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Observations", Numbers.count(result.observations()));
        if (!result.constraints().isEmpty()) {
            facts.put(CONSTRAINTS, String.join("; ", result.constraints()));
        }
        if (design.weights() != null) {
            facts.put(design.sampling() ? "Sampling weights" : "Frequency weights", design.weights());
        }
        return facts;
    }

    private static Map<String, String> facts(Fit fit, RowDesign design) {
        Map<String, String> facts = sample(fit, design);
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
                    case CLUSTER -> "clustered by " + design.clusters();
                });
        // Every other method finds the same maximum.
        if (method == Method.TWOSTEP || method == Method.SEQUENTIAL || FitNotes.simulates(method)) {
            facts.put("Method", EnumNames.of(method));
        }
        return facts;
    }

    boolean trusted() {
        return status == Status.OK;
    }

    boolean isFixed(Parameter parameter) {
        return trusted() && facts.containsKey(CONSTRAINTS) && Double.isNaN(parameter.standardError());
    }

    boolean isPosterior() {
        return !marginals.isEmpty();
    }
}
