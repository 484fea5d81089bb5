package io.ogive.cli;

import io.ogive.EquationSummary;
import io.ogive.Errors;
import io.ogive.Fit;
import io.ogive.Marginal;
import io.ogive.Method;
import io.ogive.Parameter;
import io.ogive.Posterior;
import io.ogive.Status;
import io.ogive.input.RowDesign;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * What a table shows of one model, whether it was just fitted, sampled or read from a file.
 *
 * @param label its column's heading
 * @param marginals empty unless it is a posterior, whose parameters then hold its means and standard deviations
 * @param facts the rows under the estimates, by their labels
 * @param problem empty when the status is OK
 */
record ModelColumn(
        String label,
        List<Parameter> parameters,
        List<Marginal> marginals,
        List<EquationSummary> equations,
        Map<String, String> facts,
        Status status,
        String problem) {

    static final String LOG_LIKELIHOOD = "Log-likelihood";
    static final String PSEUDO_LIKELIHOOD = "Log pseudo-likelihood";

    static ModelColumn of(String label, SavedFit fit) {
        Map<String, String> facts =
                facts(fit.observations(), fit.logLikelihood(), fit.design(), fit.errors(), fit.method());
        String problem = Objects.requireNonNullElse(fit.problem(), "");
        return new ModelColumn(label, fit.parameters(), List.of(), fit.equations(), facts, fit.status(), problem);
    }

    static ModelColumn ofFit(Job<Fit> job) {
        Fit fit = job.result();
        Map<String, String> facts =
                facts(fit.observations(), fit.logLikelihood(), job.design(), fit.errors(), fit.method());
        String problem = fit.problem().orElse("");
        return new ModelColumn("Estimate", fit.parameters(), List.of(), fit.equations(), facts, fit.status(), problem);
    }

    static ModelColumn ofPosterior(Job<Posterior> job) {
        List<Marginal> marginals = job.result().parameters();
        List<Parameter> parameters = marginals.stream()
                .map(m -> new Parameter(m.name(), m.mean(), m.sd(), m.lower(), m.upper(), Double.NaN))
                .toList();
        Map<String, String> facts = sample(job.result().observations(), job.design());
        double rhat = marginals.stream().mapToDouble(Marginal::rhat).max().orElse(Double.NaN);
        double size = marginals.stream()
                .mapToDouble(Marginal::bulkEffectiveSize)
                .min()
                .orElse(Double.NaN);
        facts.put("Largest R-hat", Numbers.fixed(rhat, 3));
        facts.put("Smallest ESS", Numbers.fixed(size, 0));
        return new ModelColumn("Mean", parameters, marginals, job.result().equations(), facts, Status.OK, "");
    }

    private static Map<String, String> sample(double observations, RowDesign design) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Observations", Numbers.count(observations));
        if (design.weights() != null) {
            facts.put(design.sampling() ? "Sampling weights" : "Frequency weights", design.weights());
        }
        return facts;
    }

    private static Map<String, String> facts(
            double observations, double logLikelihood, RowDesign design, Errors errors, Method method) {
        Map<String, String> facts = sample(observations, design);
        if (!Double.isNaN(logLikelihood)) {
            facts.put(design.sampling() ? PSEUDO_LIKELIHOOD : LOG_LIKELIHOOD, Numbers.fixed(logLikelihood, 3));
        }
        facts.put(
                "Standard errors",
                switch (errors) {
                    case OIM -> method == Method.TWOSTEP ? "Heckman" : "OIM";
                    case OPG, SECM -> errors.name();
                    case EXPECTED, ROBUST -> Names.of(errors);
                    case LOUIS -> "Louis";
                    case BONHOMME -> "Bonhomme";
                    case CLUSTER -> "clustered by " + design.clusters();
                });
        // Every other method finds the same maximum.
        if (method == Method.TWOSTEP || method == Method.SEQUENTIAL || FitNotes.simulates(method)) {
            facts.put("Method", Names.of(method));
        }
        return facts;
    }

    boolean trusted() {
        return status == Status.OK;
    }

    boolean isPosterior() {
        return !marginals.isEmpty();
    }
}
