package io.ogive.workflow.internal.report;

import io.ogive.EquationSummary;
import io.ogive.Fit;
import io.ogive.Iteration;
import io.ogive.Marginal;
import io.ogive.Method;
import io.ogive.MixtureFit;
import io.ogive.Parameter;
import io.ogive.Posterior;
import io.ogive.Result;
import io.ogive.Status;
import io.ogive.Warning;
import io.ogive.input.RowDesign;
import io.ogive.internal.plan.ParameterId;
import io.ogive.internal.plan.ParameterNames;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.render.Escape;
import io.ogive.workflow.internal.run.Analysis;
import io.ogive.workflow.internal.run.SamplerSettings;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;

/** Results for people to read: what the data showed, the table, and how the run ended. */
public final class TextReport {
    static final List<String> FIT_HEADINGS = List.of("Estimate", "Std. error", "z", "P>|z|", "Lower 95%", "Upper 95%");
    static final List<String> POSTERIOR_HEADINGS = List.of("Mean", "SD", "2.5%", "Median", "97.5%", "ESS", "R-hat");
    static final String FIXED = "(fixed)";
    static final String POSTERIOR_TITLE = "Posterior summaries";

    private TextReport() {}

    /** Takes whether to list the iterations. */
    public static String fit(Analysis<Fit> analysis, boolean trace) {
        Fit fit = analysis.result();
        ParameterTable table = new ParameterTable(fit.equations(), FIT_HEADINGS.toArray(String[]::new));
        CorrelationMatrices matrices = new CorrelationMatrices(analysis);
        List<ParameterId> ids = ParameterNames.read(fit);
        int classes = fit instanceof MixtureFit mixture && mixture.classes() > 1 ? mixture.classes() : 0;
        for (int rank = 1; rank <= classes + 1; rank++) {
            if (classes > 0) {
                table.section(rank <= classes ? "Class " + rank : "All classes");
            }
            for (int i = 0; i < ids.size(); i++) {
                if (rank(ids.get(i), classes + 1) == rank
                        && !matrices.show(ids.get(i).name())) {
                    table.add(
                            ids.get(i) instanceof ParameterId.Share
                                    ? new ParameterLabel("", "share")
                                    : ParameterLabel.of(ids.get(i).withinClass()),
                            cells(fit, fit.parameters().get(i)));
                }
            }
        }
        return (analysis.comparison() == null ? "" : MixtureNotes.comparison(analysis.comparison()))
                + (trace ? FitNotes.history(fit) : "") + title(fit.method()) + "\n"
                + MixtureNotes.classes(fit, analysis.design())
                + lines(data(analysis))
                + (fit.problem().isEmpty() ? "" : Escape.line(distrust(analysis)) + "\n\n")
                + table.render() + matrices.text() + FitNotes.errors(analysis)
                + FitNotes.logLikelihood(fit, analysis.design())
                + InformationCriteria.of(analysis).text() + MixtureNotes.separation(fit)
                + ending(fit) + "\n"
                + FitNotes.missingInformation(fit)
                + FitNotes.derived(fit) + FitNotes.firstStages(analysis) + TestResult.under(fit);
    }

    /** The class of a parameter. Takes what stands for all classes. */
    private static int rank(ParameterId id, int common) {
        return id instanceof ParameterId.InClass own
                ? own.rank()
                : id instanceof ParameterId.Share share ? share.rank() : common;
    }

    /** Whether a parameter lacks its error because constraints or the anchors of factors determine it, and not because the fit or its sandwich failed. */
    static boolean isFixed(Result result, String name, double error) {
        return Double.isNaN(error)
                && (!result.constraints().isEmpty() || ParameterNames.factors(result) > 0)
                && !(result instanceof Fit fit && fit.status() != Status.OK)
                && result.codedWarnings().stream()
                        .noneMatch(warning -> warning.code() == Warning.Code.SINGULAR_SANDWICH
                                && warning.parameters().contains(name));
    }

    static String title(Method method) {
        return switch (method) {
            case TWOSTEP -> "Two-step estimates";
            case PAIRWISE -> "Pairwise estimates";
            case SEQUENTIAL -> "Sequential estimates";
            default -> "Maximum likelihood estimates";
        };
    }

    /** For a fit that has a problem. */
    static String distrust(Analysis<Fit> analysis) {
        return "DO NOT TRUST THESE NUMBERS: " + analysis.problem().orElseThrow();
    }

    static String ending(Fit fit) {
        boolean trusted = fit.problem().isEmpty();
        return (trusted && fit.converged() ? "Converged" : "Stopped") + " after " + iterations(fit)
                + (trusted ? "" : ", with status " + EnumNames.of(fit.status())) + ".";
    }

    /** What goes under {@link #FIT_HEADINGS}. */
    static String[] cells(Fit fit, Parameter parameter) {
        if (isFixed(fit, parameter.name(), parameter.standardError())) {
            return new String[] {Numbers.significant(parameter.estimate()), FIXED, "", "", "", ""};
        }
        return cells(parameter, "");
    }

    /** Takes what stands for an undefined z and its p-value. */
    public static String[] cells(Parameter parameter, String untested) {
        double error = parameter.standardError();
        boolean tested = !Double.isNaN(parameter.z());
        return new String[] {
            Numbers.significant(parameter.estimate(), error),
            Numbers.significant(error),
            tested ? Numbers.fixed(parameter.z(), 2) : untested,
            tested ? Numbers.probability(parameter.pValue()) : untested,
            Numbers.significant(parameter.lower(), error),
            Numbers.significant(parameter.upper(), error)
        };
    }

    public static String posterior(Analysis<Posterior> analysis, SamplerSettings options) {
        Posterior posterior = analysis.result();
        ParameterTable table = new ParameterTable(posterior.equations(), POSTERIOR_HEADINGS.toArray(String[]::new));
        Function<String, ParameterLabel> labels = ParameterLabel.of(posterior);
        CorrelationMatrices matrices = new CorrelationMatrices(analysis);
        posterior.parameters().stream()
                .filter(marginal -> !matrices.show(marginal.name()))
                .forEach(marginal -> table.add(labels.apply(marginal.name()), cells(posterior, marginal)));
        return POSTERIOR_TITLE + "\nPrior: " + options.prior() + "\n"
                + lines(data(analysis))
                + table.render() + matrices.text() + ending(posterior, options) + "\n";
    }

    /** What goes under {@link #POSTERIOR_HEADINGS}. */
    static String[] cells(Posterior posterior, Marginal marginal) {
        if (isFixed(posterior, marginal.name(), marginal.sd())) {
            return new String[] {Numbers.significant(marginal.mean()), FIXED, "", "", "", "", ""};
        }
        return new String[] {
            Numbers.significant(marginal.mean(), marginal.sd()),
            Numbers.significant(marginal.sd()),
            Numbers.significant(marginal.lower(), marginal.sd()),
            Numbers.significant(marginal.median(), marginal.sd()),
            Numbers.significant(marginal.upper(), marginal.sd()),
            Numbers.fixed(marginal.bulkEffectiveSize(), 0),
            Numbers.fixed(marginal.rhat(), 3)
        };
    }

    static String ending(Posterior posterior, SamplerSettings options) {
        return "Sampler: " + posterior.sampler() + ", " + Numbers.count(options.chains(), "chain") + " of "
                + Numbers.count(options.draws(), "draw")
                + " after " + Numbers.count(options.warmup() - posterior.skippedWarmup()) + " of warm-up, from seed "
                + options.seed() + ".";
    }

    /** What the data showed, a line at a time. */
    static List<String> data(Analysis<?> analysis) {
        List<String> lines = new ArrayList<>();
        lines.add("Observations: " + Numbers.count(analysis.result().observations()));
        RowDesign design = analysis.design();
        if (design.weights() != null) {
            lines.add(((design.sampling() ? "Sampling" : "Frequency") + " weights: " + design.weights()).strip());
        }
        analysis.result().constraints().forEach(constraint -> lines.add("Constraint: " + constraint));
        lines.addAll(RowNotes.of(analysis.rows(), design));
        for (EquationSummary equation : analysis.result().equations()) {
            lines.add("Equation " + equation.name() + ": " + equation.kind() + ", "
                    + Numbers.count(equation.rows(), "row") + breakdown(equation.counts()));
            String response = analysis.labels().responses().get(equation.name());
            if (response != null) {
                lines.add("Response of " + equation.name() + ": " + response);
            }
        }
        GroupNotes.facts(analysis.result()).forEach((kind, factors) -> lines.add(kind + ": " + factors));
        return lines;
    }

    private static String lines(List<String> lines) {
        StringBuilder text = new StringBuilder();
        for (String line : lines) {
            text.append(Escape.line(line)).append('\n');
        }
        return text.append('\n').toString();
    }

    private static String iterations(Fit fit) {
        Map<String, Long> steps = new LinkedHashMap<>();
        for (Iteration iteration : fit.history()) {
            if (iteration.number() > 0) {
                steps.put(iteration.step(), steps.getOrDefault(iteration.step(), 0L) + 1);
            }
        }
        return Numbers.count(fit.iterations(), "iteration") + breakdown(steps);
    }

    /** Such as " (451 left-censored, 150 uncensored)". */
    private static String breakdown(Map<String, Long> counts) {
        StringJoiner parts = new StringJoiner(", ", " (", ")").setEmptyValue("");
        for (Map.Entry<String, Long> count : counts.entrySet()) {
            parts.add(Numbers.count(count.getValue().doubleValue()) + " " + count.getKey());
        }
        return parts.toString();
    }
}
