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
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;

/** Results for people to read: what the data showed, the table, and how the run ended. */
final class TextReport {
    private TextReport() {}

    static String fit(Job<Fit> job, Fitting options) {
        Fit fit = job.result();
        ParameterTable table =
                new ParameterTable(fit.equations(), "Estimate", "Std. error", "z", "P>|z|", "Lower 95%", "Upper 95%");
        if (fit instanceof MixtureFit mixture && mixture.classes() > 1) {
            MixtureNotes.byClass(mixture, table, (name, parameter) -> addRow(table, name, parameter));
        } else {
            fit.parameters().forEach(parameter -> addRow(table, parameter.name(), parameter));
        }
        boolean trusted = fit.problem().isEmpty();
        return title(fit.method())
                + MixtureNotes.classes(fit, job.design())
                + data(job)
                + (trusted ? "" : "DO NOT TRUST THESE NUMBERS: " + fit.problem().orElseThrow() + "\n\n")
                + table.render()
                + FitNotes.errors(fit, job.design(), options)
                + FitNotes.logLikelihood(fit, job.design())
                + MixtureNotes.criteria(fit)
                + (trusted && fit.converged() ? "Converged" : "Stopped")
                + " after " + iterations(fit)
                + (trusted ? "" : ", with status " + Names.of(fit.status()))
                + ".\n" + FitNotes.missingInformation(fit) + FitNotes.derived(fit);
    }

    private static String title(Method method) {
        return switch (method) {
            case TWOSTEP -> "Two-step estimates\n";
            case SEQUENTIAL -> "Sequential estimates\n";
            default -> "Maximum likelihood estimates\n";
        };
    }

    private static void addRow(ParameterTable table, String name, Parameter parameter) {
        double error = parameter.standardError();
        boolean tested = !Double.isNaN(parameter.z());
        table.add(
                name,
                Numbers.significant(parameter.estimate(), error),
                Numbers.significant(error),
                tested ? Numbers.fixed(parameter.z(), 2) : "",
                tested ? Numbers.probability(parameter.pValue()) : "",
                Numbers.significant(parameter.lower(), error),
                Numbers.significant(parameter.upper(), error));
    }

    static String posterior(Job<Posterior> job, Sampling options) {
        Posterior posterior = job.result();
        ParameterTable table =
                new ParameterTable(posterior.equations(), "Mean", "SD", "2.5%", "Median", "97.5%", "ESS", "R-hat");
        for (Marginal marginal : posterior.parameters()) {
            table.add(
                    marginal.name(),
                    Numbers.significant(marginal.mean(), marginal.sd()),
                    Numbers.significant(marginal.sd()),
                    Numbers.significant(marginal.lower(), marginal.sd()),
                    Numbers.significant(marginal.median(), marginal.sd()),
                    Numbers.significant(marginal.upper(), marginal.sd()),
                    Numbers.fixed(marginal.bulkEffectiveSize(), 0),
                    Numbers.fixed(marginal.rhat(), 3));
        }
        return "Posterior summaries\nPrior: " + options.prior() + "\n"
                + data(job)
                + table.render()
                + "Sampler: " + posterior.sampler() + ", " + Numbers.count(options.chains(), "chain") + " of "
                + Numbers.count(options.draws(), "draw")
                + " after " + Numbers.count(options.warmup()) + " of warm-up, from seed " + options.seed() + ".\n";
    }

    private static String data(Job<?> job) {
        StringBuilder text =
                new StringBuilder("Observations: " + Numbers.count(job.result().observations()) + "\n");
        text.append(FitNotes.weights(job.design()));
        for (Map.Entry<String, Long> reason : job.dropped().entrySet()) {
            text.append("Dropped " + Numbers.count(reason.getValue().doubleValue()) + " of "
                    + Numbers.count(job.rowsRead(), "row") + ": " + reason.getKey() + "\n");
        }
        for (EquationSummary equation : job.result().equations()) {
            text.append("Equation " + equation.name() + ": " + equation.kind() + ", "
                    + Numbers.count(equation.rows(), "row") + breakdown(equation.counts()) + "\n");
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
