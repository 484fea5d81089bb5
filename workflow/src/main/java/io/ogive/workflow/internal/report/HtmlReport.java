package io.ogive.workflow.internal.report;

import io.ogive.Fit;
import io.ogive.Marginal;
import io.ogive.Parameter;
import io.ogive.Posterior;
import io.ogive.Result;
import io.ogive.input.ModelSchema;
import io.ogive.input.prepare.FittedRows;
import io.ogive.input.prepare.Formulas;
import io.ogive.input.prepare.ModelFrame;
import io.ogive.input.source.DataSource;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.render.CoefficientPlot;
import io.ogive.workflow.internal.render.CoefficientPlot.Interval;
import io.ogive.workflow.internal.render.DrawsPlot;
import io.ogive.workflow.internal.render.Figure;
import io.ogive.workflow.internal.render.Grid;
import io.ogive.workflow.internal.render.Grid.Block;
import io.ogive.workflow.internal.render.Grid.Cell;
import io.ogive.workflow.internal.render.Grid.Row;
import io.ogive.workflow.internal.render.Page;
import io.ogive.workflow.internal.render.Page.Tone;
import io.ogive.workflow.internal.render.PathPlot;
import io.ogive.workflow.internal.run.Analysis;
import io.ogive.workflow.internal.run.SamplerSettings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What the page of {@code --report} says, in order. Its words and numbers are the {@link TextReport}'s.
 *
 * @param data the name of the data file
 * @param equations as they were typed
 */
public record HtmlReport(String data, List<String> equations, FittedFigures fitted) {
    /** Each parameter's trace and density take about 15 kB. */
    private static final int MOST_TRACES = 100;

    public String fit(Analysis<Fit> analysis) {
        Fit fit = analysis.result();
        Page page = new Page(TextReport.title(fit.method()), data).code(equations);
        if (fit.problem().isPresent()) {
            page.notice(Tone.BAD, TextReport.distrust(analysis));
        }
        page.notice(fit.problem().isEmpty() && fit.converged() ? Tone.GOOD : Tone.WARNING, TextReport.ending(fit));
        analysis.warnings().forEach(warning -> page.notice(Tone.WARNING, "Warning: " + warning));
        String closing = FitNotes.errors(analysis)
                + FitNotes.logLikelihood(fit, analysis.design())
                + MixtureNotes.classes(fit, analysis.design())
                + InformationCriteria.of(analysis).text()
                + MixtureNotes.separation(fit)
                + FitNotes.firstStages(analysis);
        estimates(
                page,
                analysis,
                closing.lines().toList(),
                listed -> table(
                        fit.parameters().stream()
                                .filter(parameter -> listed.test(parameter.name()))
                                .toList(),
                        fit));
        if (!fit.derived().isEmpty()) {
            page.heading("Derived from the estimates").table(table(fit.derived(), fit));
        }
        plots(page, analysis);
        List<Figure> path = PathPlot.of(fit.history(), FitNotes.objective(fit));
        return (path.isEmpty() ? page : page.section("Convergence", "", path)).html();
    }

    public String posterior(Analysis<Posterior> analysis, SamplerSettings options) {
        Posterior posterior = analysis.result();
        Page page = new Page(TextReport.POSTERIOR_TITLE, data).code(equations);
        analysis.warnings().forEach(warning -> page.notice(Tone.WARNING, "Warning: " + warning));
        List<String> closing = List.of("Prior: " + options.prior(), TextReport.ending(posterior, options));
        estimates(page, analysis, closing, listed -> table(posterior, listed));
        plots(page, analysis);
        return traces(page, posterior, options).html();
    }

    /** Takes what makes the table of the parameters whose names pass a test. */
    private static void estimates(
            Page page, Analysis<?> analysis, List<String> closing, Function<Predicate<String>, Grid> table) {
        CorrelationMatrices matrices = new CorrelationMatrices(analysis);
        page.facts(TextReport.data(analysis))
                .table(table.apply(name -> !matrices.show(name)))
                .facts(closing);
        if (!matrices.isEmpty()) {
            matrices.draw(page);
            page.folded("Each correlation with its interval", table.apply(matrices::show));
        }
    }

    private static Grid table(Posterior posterior, Predicate<String> listed) {
        List<Marginal> marginals = posterior.parameters().stream()
                .filter(marginal -> listed.test(marginal.name()))
                .toList();
        return new Grid(
                TextReport.POSTERIOR_HEADINGS,
                blocks(marginals, posterior, Marginal::name, marginal -> TextReport.cells(posterior, marginal)),
                List.of());
    }

    private static Grid table(List<Parameter> parameters, Fit fit) {
        return new Grid(
                TextReport.FIT_HEADINGS,
                blocks(parameters, fit, Parameter::name, parameter -> TextReport.cells(fit, parameter)),
                List.of());
    }

    private static <T> List<Block> blocks(
            List<T> parameters, Result result, Function<T, String> name, Function<T, String[]> cells) {
        Map<String, Block> blocks = new LinkedHashMap<>();
        Function<String, ParameterLabel> labels = ParameterLabel.of(result);
        result.equations()
                .forEach(equation -> blocks.put(equation.name(), new Block(equation.name(), new ArrayList<>())));
        for (T parameter : parameters) {
            ParameterLabel term = labels.apply(name.apply(parameter));
            List<Cell> numbers =
                    Stream.of(cells.apply(parameter)).map(Cell::number).toList();
            blocks.computeIfAbsent(term.group(), title -> new Block(title, new ArrayList<>()))
                    .rows()
                    .add(new Row(term.label(), numbers));
        }
        return blocks.values().stream().filter(block -> !block.rows().isEmpty()).toList();
    }

    private void plots(Page page, Analysis<?> analysis) {
        Map<String, List<Interval>> byEquation = new LinkedHashMap<>();
        Function<String, ParameterLabel> labels = ParameterLabel.of(analysis.result());
        for (Parameter parameter : ModelColumn.of("", analysis).parameters()) {
            ParameterLabel term = labels.apply(parameter.name());
            if (term.isCoefficient()
                    && !TextReport.isFixed(analysis.result(), parameter.name(), parameter.standardError())) {
                byEquation
                        .computeIfAbsent(term.group(), _ -> new ArrayList<>())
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

    private static Page traces(Page page, Posterior posterior, SamplerSettings options) {
        List<Marginal> shown = posterior.parameters().stream()
                .filter(marginal -> !TextReport.isFixed(posterior, marginal.name(), marginal.sd()))
                .toList();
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

    /** A page gets passed around, so it does not tell the folder. */
    public static String nameOf(Path file) {
        String name = Objects.requireNonNullElse(file.getFileName(), file).toString();
        return name.equals("-") ? "standard input" : name;
    }

    /** Reads the rows of an earlier analysis again, to set them against its fitted values. */
    public static HtmlReport of(Analysis<?> analysis, DataSource data, String name) {
        ModelSchema schema = Objects.requireNonNull(analysis.schema());
        try (ModelFrame frame = Formulas.of(schema.texts()).read(data, analysis.design())) {
            frame.spellAs(schema);
            frame.keepSchema();
            FittedRows rows = frame.bindRows();
            ModelSchema found = frame.schema();
            if (found != null && !found.equals(schema)) {
                throw new BadInputException(
                        "a report needs the data that were fitted, but the rows, responses, weights or levels of "
                                + name + " differ");
            }
            return new HtmlReport(name, schema.texts(), FittedFigures.of(rows, analysis.result()));
        }
    }
}
