package io.ogive.cli;

import io.ogive.EquationSummary;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Iteration;
import io.ogive.Marginal;
import io.ogive.Method;
import io.ogive.MixtureFit;
import io.ogive.Parameter;
import io.ogive.Posterior;
import io.ogive.Sampling;
import io.ogive.cli.render.Escape;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Results for people to read: what the data showed, the table, and how the run ended. */
final class TextReport {
    static final List<String> FIT_HEADINGS = List.of("Estimate", "Std. error", "z", "P>|z|", "Lower 95%", "Upper 95%");
    static final List<String> POSTERIOR_HEADINGS = List.of("Mean", "SD", "2.5%", "Median", "97.5%", "ESS", "R-hat");
    static final String POSTERIOR_TITLE = "Posterior summaries";

    private TextReport() {}

    static String fit(Job<Fit> job, Fitting options) {
        Fit fit = job.result();
        ParameterTable table = new ParameterTable(fit.equations(), FIT_HEADINGS.toArray(String[]::new));
        if (fit instanceof MixtureFit mixture && mixture.classes() > 1) {
            MixtureNotes.byClass(mixture, table, (name, parameter) -> table.add(name, cells(parameter)));
        } else {
            fit.parameters().forEach(parameter -> table.add(parameter.name(), cells(parameter)));
        }
        return title(fit.method()) + "\n"
                + MixtureNotes.classes(fit, job.design())
                + lines(data(job))
                + (fit.problem().isEmpty() ? "" : Escape.line(distrust(fit)) + "\n\n")
                + table.render()
                + FitNotes.errors(fit, job.design(), options)
                + FitNotes.logLikelihood(fit, job.design())
                + MixtureNotes.criteria(fit)
                + ending(fit) + "\n"
                + FitNotes.missingInformation(fit)
                + FitNotes.derived(fit);
    }

    static String title(Method method) {
        return switch (method) {
            case TWOSTEP -> "Two-step estimates";
            case SEQUENTIAL -> "Sequential estimates";
            default -> "Maximum likelihood estimates";
        };
    }

    /** For a fit that has a problem. */
    static String distrust(Fit fit) {
        return "DO NOT TRUST THESE NUMBERS: " + fit.problem().orElseThrow();
    }

    static String ending(Fit fit) {
        boolean trusted = fit.problem().isEmpty();
        return (trusted && fit.converged() ? "Converged" : "Stopped") + " after " + iterations(fit)
                + (trusted ? "" : ", with status " + Names.of(fit.status())) + ".";
    }

    /** What goes under {@link #FIT_HEADINGS}. */
    static String[] cells(Parameter parameter) {
        double error = parameter.standardError();
        boolean tested = !Double.isNaN(parameter.z());
        return new String[] {
            Numbers.significant(parameter.estimate(), error),
            Numbers.significant(error),
            tested ? Numbers.fixed(parameter.z(), 2) : "",
            tested ? Numbers.probability(parameter.pValue()) : "",
            Numbers.significant(parameter.lower(), error),
            Numbers.significant(parameter.upper(), error)
        };
    }

    static String posterior(Job<Posterior> job, Sampling options) {
        Posterior posterior = job.result();
        ParameterTable table = new ParameterTable(posterior.equations(), POSTERIOR_HEADINGS.toArray(String[]::new));
        posterior.parameters().forEach(marginal -> table.add(marginal.name(), cells(marginal)));
        return POSTERIOR_TITLE + "\nPrior: " + options.prior() + "\n"
                + lines(data(job))
                + table.render()
                + ending(posterior, options) + "\n";
    }

    /** What goes under {@link #POSTERIOR_HEADINGS}. */
    static String[] cells(Marginal marginal) {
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

    static String ending(Posterior posterior, Sampling options) {
        return "Sampler: " + posterior.sampler() + ", " + Numbers.count(options.chains(), "chain") + " of "
                + Numbers.count(options.draws(), "draw")
                + " after " + Numbers.count(options.warmup() - posterior.skippedWarmup()) + " of warm-up, from seed "
                + options.seed() + ".";
    }

    /** What the data showed, a line at a time. */
    static List<String> data(Job<?> job) {
        List<String> lines = new ArrayList<>();
        lines.add("Observations: " + Numbers.count(job.result().observations()));
        if (job.design().weights() != null) {
            lines.add(FitNotes.weights(job.design()).strip());
        }
        for (Map.Entry<String, Long> reason : job.dropped().entrySet()) {
            lines.add("Dropped " + Numbers.count(reason.getValue().doubleValue()) + " of "
                    + Numbers.count(job.rowsRead(), "row") + ": " + reason.getKey());
        }
        for (EquationSummary equation : job.result().equations()) {
            lines.add("Equation " + equation.name() + ": " + equation.kind() + ", "
                    + Numbers.count(equation.rows(), "row") + breakdown(equation.counts()));
        }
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
