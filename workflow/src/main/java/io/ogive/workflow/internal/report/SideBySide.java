package io.ogive.workflow.internal.report;

import static java.util.stream.Collectors.joining;

import io.ogive.EquationSummary;
import io.ogive.Fit;
import io.ogive.Parameter;
import io.ogive.Posterior;
import io.ogive.workflow.TableFormat;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.render.Grid;
import io.ogive.workflow.internal.render.Grid.Block;
import io.ogive.workflow.internal.render.Grid.Cell;
import io.ogive.workflow.internal.render.Grid.Row;
import io.ogive.workflow.internal.render.LatexGrid;
import io.ogive.workflow.internal.render.MarkdownGrid;
import io.ogive.workflow.internal.render.TextGrid;
import io.ogive.workflow.internal.run.Analysis;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The table of a paper: a column for each model, with each error under its estimate. */
public final class SideBySide {
    /** An estimate has a star for each of these that its p-value is under. */
    private static final double[] LEVELS = {0.05, 0.01, 0.001};

    private static final String LEGEND = "Standard errors in parentheses. * p < 0.05, ** p < 0.01, *** p < 0.001.";

    private static final int MOST_KINDS = 6;

    private final List<ModelColumn> models;

    /** Models of one equation each share their rows by term, whatever their responses are called. */
    private final boolean singleEquation;

    private SideBySide(List<ModelColumn> models) {
        this.models = models;
        singleEquation =
                models.stream().allMatch(model -> model.result().equations().size() == 1);
    }

    /** The table of one model. */
    public static String of(TableFormat format, Analysis<?> analysis) {
        return of(format, List.of(ModelColumn.of(analysis.result() instanceof Fit ? "Estimate" : "Mean", analysis)));
    }

    public static String of(TableFormat format, List<ModelColumn> models) {
        return switch (format) {
            case TEXT -> TextGrid.of(grid(models));
            case CSV -> TidyTable.of(models);
            case MARKDOWN -> MarkdownGrid.of(grid(models));
            case LATEX -> LatexGrid.of(grid(models));
        };
    }

    private static Grid grid(List<ModelColumn> models) {
        SideBySide table = new SideBySide(models);
        List<Block> blocks = table.parameters();
        blocks.add(table.facts());
        return new Grid(models.stream().map(ModelColumn::label).toList(), blocks, table.notes());
    }

    private List<Block> parameters() {
        Map<String, Map<String, List<Row>>> equations = new LinkedHashMap<>();
        Map<String, List<Row>> others = new LinkedHashMap<>();
        Map<String, List<Row>> random = new LinkedHashMap<>();
        for (int column = 0; column < models.size(); column++) {
            ModelColumn model = models.get(column);
            Function<String, ParameterLabel> labels = ParameterLabel.of(model.result());
            for (Parameter parameter : model.parameters()) {
                ParameterLabel term = labels.apply(parameter.name());
                Map<String, List<Row>> group = term.isCoefficient()
                        ? equations.computeIfAbsent(title(term, model), _ -> new LinkedHashMap<>())
                        : term.group().isEmpty() ? others : random;
                List<Row> pair = group.computeIfAbsent(term.label(), label -> List.of(blank(label), blank("")));
                double error = parameter.standardError();
                int stars = model.trusted() ? stars(parameter.pValue()) : 0;
                pair.get(0).cells().set(column, new Cell(Numbers.brief(parameter.estimate(), error), true, stars));
                boolean fixed = TextReport.isFixed(model.result(), parameter.name(), error);
                String below = fixed ? TextReport.FIXED : "(" + Numbers.brief(error, error) + ")";
                pair.get(1).cells().set(column, Cell.number(below));
            }
        }
        List<Block> blocks = new ArrayList<>();
        equations.forEach((title, pairs) -> blocks.add(block(title, pairs)));
        if (!others.isEmpty()) {
            blocks.add(block("", others));
        }
        if (!random.isEmpty()) {
            blocks.add(block(ParameterLabel.RANDOM, random));
        }
        return blocks;
    }

    private String title(ParameterLabel term, ModelColumn model) {
        if (!singleEquation) {
            return term.group();
        }
        return term.group().equals(model.result().equations().getFirst().name()) ? "" : "het";
    }

    private Row blank(String label) {
        return new Row(label, new ArrayList<>(Collections.nCopies(models.size(), Cell.EMPTY)));
    }

    private static Block block(String title, Map<String, List<Row>> pairs) {
        return new Block(title, pairs.values().stream().flatMap(List::stream).toList());
    }

    private static int stars(double p) {
        int stars = 0;
        while (stars < LEVELS.length && p < LEVELS[stars]) {
            stars++;
        }
        return stars;
    }

    private Block facts() {
        List<Row> rows = new ArrayList<>();
        if (singleEquation) {
            rows.add(fact("Response", model -> {
                String name = model.result().equations().getFirst().name();
                return model.responses().getOrDefault(name, name);
            }));
        } else {
            models.stream()
                    .flatMap(model -> model.responses().keySet().stream())
                    .distinct()
                    .forEach(name -> rows.add(fact(
                            "Response of " + name, model -> model.responses().getOrDefault(name, ""))));
        }
        rows.add(fact("Model", SideBySide::kinds));
        models.stream()
                .flatMap(model -> model.facts().keySet().stream())
                .distinct()
                .forEach(label -> rows.add(fact(label, model -> model.facts().getOrDefault(label, ""))));
        if (!models.stream().allMatch(ModelColumn::trusted)) {
            rows.add(fact("Status", model -> model.trusted() ? "ok" : "DO NOT TRUST"));
        }
        return new Block("", rows);
    }

    /** Those of many equations are counted, since a list would set the width of the column. */
    private static String kinds(ModelColumn model) {
        List<String> kinds =
                model.result().equations().stream().map(EquationSummary::kind).toList();
        return kinds.size() <= MOST_KINDS
                ? String.join(", ", kinds)
                : kinds.stream()
                        .distinct()
                        .map(kind -> Collections.frequency(kinds, kind) + " " + kind)
                        .collect(joining(", "));
    }

    private Row fact(String label, Function<ModelColumn, String> text) {
        boolean signed = label.equals(ModelColumn.LOG_LIKELIHOOD) || label.equals(ModelColumn.PSEUDO_LIKELIHOOD);
        return new Row(
                label,
                models.stream().map(text).map(cell -> new Cell(cell, signed, 0)).toList());
    }

    private List<String> notes() {
        List<String> notes = new ArrayList<>();
        boolean sampled = models.getFirst().result() instanceof Posterior;
        notes.add(sampled ? "Posterior means, with standard deviations in parentheses." : LEGEND);
        for (ModelColumn model : models) {
            if (model.result() instanceof Fit fit && !model.trusted()) {
                notes.add("DO NOT TRUST " + (models.size() == 1 ? "THESE NUMBERS" : model.label()) + ": "
                        + model.problem().orElse(EnumNames.of(fit.status())));
            }
        }
        return notes;
    }
}
