package io.ogive.workflow.internal.report;

import io.ogive.Fit;
import io.ogive.Iteration;
import io.ogive.Method;
import io.ogive.MissingInformation;
import io.ogive.Parameter;
import io.ogive.input.RowDesign;
import io.ogive.input.Wording;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.render.Escape;
import io.ogive.workflow.internal.run.Analysis;
import io.ogive.workflow.internal.run.FirstStage;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The text that goes round a fit's table. Each part is whole lines, and is empty where it has nothing to say. */
public final class FitNotes {
    private FitNotes() {}

    public static boolean simulates(Method method) {
        return switch (method) {
            case MCEM, MCEM_LINEAR, STEM, SIMEM, SIMEM_SHARED -> true;
            default -> false;
        };
    }

    /** The heading of what the iterations raise. */
    static String objective(Fit fit) {
        return fit.method() == Method.PAIRWISE ? "Pairwise objective" : "Log-likelihood";
    }

    static String history(Fit fit) {
        ParameterTable table = new ParameterTable(List.of(), "Step", objective(fit), "Criterion");
        for (Iteration iteration : fit.history()) {
            table.add(
                    Integer.toString(iteration.number()),
                    iteration.step(),
                    Numbers.fixed(iteration.logLikelihood(), 6),
                    Numbers.significant(iteration.criterion()));
        }
        return "Iterations\n" + table.render() + "\n";
    }

    static String errors(Analysis<Fit> analysis) {
        Fit fit = analysis.result();
        String kind = switch (fit.errors()) {
            case OIM ->
                fit.method() == Method.TWOSTEP ? "Heckman's, corrected for the first step" : "observed information";
            case OPG -> "outer product of the scores";
            case EXPECTED -> "expected information";
            case LOUIS -> "Louis's information";
            case SECM -> "supplemented ECM";
            case BONHOMME -> "Bonhomme's sandwich";
            case ROBUST -> fit.method() == Method.PAIRWISE ? "Godambe's sandwich" : "robust";
            case CLUSTER ->
                "robust to "
                        + IntStream.range(0, fit.clusterCounts().size())
                                .mapToObj(way -> Numbers.count(
                                                fit.clusterCounts().get(way), "cluster") + " in "
                                        + analysis.design().clusterColumns().get(way))
                                .collect(Collectors.joining(" and "));
        };
        String noise = simulates(fit.method())
                ? ", including simulation noise (seed " + analysis.execution().seed() + ")"
                : "";
        return (analysis.execution().correctsBias()
                        ? "The estimates are corrected for the bias of the absorbed effects.\n"
                        : "")
                + "Standard errors: " + kind + noise + "\n";
    }

    static String logLikelihood(Fit fit, RowDesign design) {
        if (Double.isNaN(fit.logLikelihood())) {
            return "";
        }
        String name = design.sampling() ? "Log pseudo-likelihood: " : "Log-likelihood: ";
        double error = fit.logLikelihoodError();
        if (fit.integration().isPresent()) {
            return name + Numbers.fixed(fit.logLikelihood(), 3)
                    + (error > 0 ? " (with an error of about " + String.format(Locale.ROOT, "%.1g", error) + ")" : "")
                    + "\nIntegration: "
                    + Escape.line(fit.integration().orElseThrow()) + "\n";
        }
        return name + Numbers.fixed(fit.logLikelihood(), 3)
                + (error > 0 ? " (simulated, with standard error " + Numbers.significant(error) + ")" : "") + "\n";
    }

    /** Outcomes that exclude the same instruments share a line. */
    static String firstStages(Analysis<Fit> analysis) {
        Map<List<String>, List<FirstStage>> shared = new LinkedHashMap<>();
        for (FirstStage stage : analysis.firstStages()) {
            shared.computeIfAbsent(stage.parameters(), _ -> new ArrayList<>()).add(stage);
        }
        StringBuilder text = new StringBuilder();
        for (List<FirstStage> stages : shared.values()) {
            FirstStage stage = stages.getFirst();
            String outcomes =
                    Wording.list(stages.stream().map(FirstStage::outcome).toList());
            String strength = Double.isNaN(stage.f())
                    ? "no test is possible"
                    : "F(" + stage.test().degreesOfFreedom() + ") = " + Numbers.significant(stage.f());
            text.append(Escape.line("First stage of " + stage.first() + " in " + outcomes
                            + TestResult.form(analysis.result()) + ": " + strength + " for "
                            + Wording.list(stage.instruments())
                            + (stage.isWeak() ? ", which is weak" : "")))
                    .append('\n');
        }
        return text.toString();
    }

    static String missingInformation(Fit fit) {
        if (fit.missingInformation().isEmpty()) {
            return "";
        }
        MissingInformation missing = fit.missingInformation().orElseThrow();
        ParameterTable table = new ParameterTable(fit.equations(), "Fraction");
        Function<String, ParameterLabel> labels = ParameterLabel.of(fit);
        missing.fractions().forEach((name, fraction) -> table.add(labels.apply(name), Numbers.fixed(fraction, 4)));
        return "\nMissing information\n" + table.render()
                + "Largest fraction for any combination: " + Numbers.fixed(missing.largestFraction(), 4) + "\n"
                + "Asymmetry of the covariance: " + Numbers.significant(missing.asymmetry()) + "\n";
    }

    static String derived(Fit fit) {
        if (fit.derived().isEmpty()) {
            return "";
        }
        boolean anyError = fit.derived().stream().anyMatch(parameter -> !Double.isNaN(parameter.standardError()));
        ParameterTable table = anyError
                ? new ParameterTable(List.of(), "Estimate", "Std. error", "Lower 95%", "Upper 95%")
                : new ParameterTable(List.of(), "Estimate");
        for (Parameter parameter : fit.derived()) {
            double error = parameter.standardError();
            table.add(
                    parameter.name(),
                    Numbers.significant(parameter.estimate(), error),
                    Numbers.significant(error),
                    Numbers.significant(parameter.lower(), error),
                    Numbers.significant(parameter.upper(), error));
        }
        return "\nDerived from the estimates\n" + table.render();
    }
}
