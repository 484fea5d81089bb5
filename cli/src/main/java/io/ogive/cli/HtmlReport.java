package io.ogive.cli;

import io.ogive.EquationSummary;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Marginal;
import io.ogive.Parameter;
import io.ogive.Posterior;
import io.ogive.Sampling;
import io.ogive.cli.render.CoefficientPlot;
import io.ogive.cli.render.CoefficientPlot.Interval;
import io.ogive.cli.render.DrawsPlot;
import io.ogive.cli.render.Figure;
import io.ogive.cli.render.Grid;
import io.ogive.cli.render.Grid.Block;
import io.ogive.cli.render.Grid.Cell;
import io.ogive.cli.render.Grid.Row;
import io.ogive.cli.render.Page;
import io.ogive.cli.render.Page.Tone;
import io.ogive.cli.render.PathPlot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the page of {@code --report} says, in order. Its words and numbers are the {@link TextReport}'s.
 *
 * @param data the name of the data file
 * @param equations as they were typed
 */
record HtmlReport(String data, List<String> equations, List<String> warnings, FittedFigures fitted) {
    /** Each parameter's trace and density take about 15 kB. */
    private static final int MOST_TRACES = 100;

    Page fit(Job<Fit> job, Fitting options) {
        Fit fit = job.result();
        Page page = new Page(TextReport.title(fit.method()), data).code(equations);
        if (fit.problem().isPresent()) {
            page.notice(Tone.BAD, TextReport.distrust(fit));
        }
        page.notice(fit.problem().isEmpty() && fit.converged() ? Tone.GOOD : Tone.WARNING, TextReport.ending(fit));
        warnings.forEach(warning -> page.notice(Tone.WARNING, "Warning: " + warning));
        String closing = FitNotes.errors(fit, job.design(), options)
                + FitNotes.logLikelihood(fit, job.design())
                + MixtureNotes.classes(fit, job.design())
                + MixtureNotes.criteria(fit);
        page.facts(TextReport.data(job))
                .table(table(fit.parameters(), fit.equations()))
                .facts(closing.lines().toList());
        if (!fit.derived().isEmpty()) {
            page.heading("Derived from the estimates").table(table(fit.derived(), List.of()));
        }
        plots(page, ModelColumn.ofFit(job));
        List<Figure> path = PathPlot.of(fit.history());
        return path.isEmpty() ? page : page.section("Convergence", "", path);
    }

    Page posterior(Job<Posterior> job, Sampling options) {
        Posterior posterior = job.result();
        Page page = new Page(TextReport.POSTERIOR_TITLE, data).code(equations);
        warnings.forEach(warning -> page.notice(Tone.WARNING, "Warning: " + warning));
        List<Block> blocks = blocks(posterior.parameters(), posterior.equations(), Marginal::name, TextReport::cells);
        page.facts(TextReport.data(job))
                .table(new Grid(TextReport.POSTERIOR_HEADINGS, blocks, List.of()))
                .facts(List.of("Prior: " + options.prior(), TextReport.ending(posterior, options)));
        plots(page, ModelColumn.ofPosterior(job));
        return traces(page, posterior, options);
    }

    private static Grid table(List<Parameter> parameters, List<EquationSummary> equations) {
        return new Grid(
                TextReport.FIT_HEADINGS, blocks(parameters, equations, Parameter::name, TextReport::cells), List.of());
    }

    private static <T> List<Block> blocks(
            List<T> parameters,
            List<EquationSummary> equations,
            Function<T, String> name,
            Function<T, String[]> cells) {
        Map<String, Block> blocks = new LinkedHashMap<>();
        equations.forEach(equation -> blocks.put(equation.name(), new Block(equation.name(), new ArrayList<>())));
        for (T parameter : parameters) {
            Term term = Term.of(name.apply(parameter), equations);
            List<Cell> numbers =
                    Stream.of(cells.apply(parameter)).map(Cell::number).toList();
            blocks.computeIfAbsent(term.equation(), title -> new Block(title, new ArrayList<>()))
                    .rows()
                    .add(new Row(term.label(), numbers));
        }
        return blocks.values().stream().filter(block -> !block.rows().isEmpty()).toList();
    }

    private void plots(Page page, ModelColumn model) {
        Map<String, List<Interval>> byEquation = new LinkedHashMap<>();
        for (Parameter parameter : model.parameters()) {
            Term term = Term.of(parameter.name(), model.equations());
            if (term.isCoefficient()) {
                byEquation
                        .computeIfAbsent(term.equation(), _ -> new ArrayList<>())
                        .add(new Interval(term.label(), parameter.estimate(), parameter.lower(), parameter.upper()));
            }
        }
        List<Figure> figures = new ArrayList<>();
        byEquation.forEach((equation, intervals) -> {
            // An intercept's size says only where the regressors have their zero.
            List<Interval> slopes = intervals.stream()
                    .filter(interval -> !interval.name().startsWith("(Intercept)"))
                    .toList();
            figures.addAll(CoefficientPlot.of(equation, slopes.isEmpty() ? intervals : slopes));
        });
        if (!figures.isEmpty()) {
            page.section("Coefficients", "With 95% intervals, and a filled dot where zero is outside.", figures);
        }
        page.section("Observed against fitted", fitted.note(), fitted.figures());
    }

    private static Page traces(Page page, Posterior posterior, Sampling options) {
        List<Marginal> shown = posterior.parameters();
        String note = "After the warm-up.";
        if (options.draws() > DrawsPlot.MOST_DRAWS) {
            note += " A trace shows " + DrawsPlot.MOST_DRAWS
                    + " evenly spaced draws of a chain, and a density uses all.";
        }
        if (options.chains() > DrawsPlot.MOST_CHAINS) {
            note += " Only the first " + DrawsPlot.MOST_CHAINS + " chains are drawn.";
        }
        if (shown.size() > MOST_TRACES) {
            note += " These are the " + MOST_TRACES + " parameters with the smallest ESS.";
            shown = shown.stream()
                    .sorted(Comparator.comparingDouble(Marginal::bulkEffectiveSize))
                    .limit(MOST_TRACES)
                    .toList();
        }
        List<Figure> figures = new ArrayList<>();
        for (Marginal marginal : shown) {
            String detail = "ESS " + Numbers.fixed(marginal.bulkEffectiveSize(), 0) + ", R-hat "
                    + Numbers.fixed(marginal.rhat(), 3);
            figures.add(DrawsPlot.of(marginal.name(), detail, posterior.draws(marginal.name())));
        }
        List<String> chains = IntStream.rangeClosed(1, Math.min(options.chains(), DrawsPlot.MOST_CHAINS))
                .mapToObj(chain -> "chain " + chain)
                .toList();
        return page.heading("Traces and densities").note(note).legend(chains).figures(figures);
    }
}
