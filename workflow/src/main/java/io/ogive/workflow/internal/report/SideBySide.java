package io.ogive.workflow.internal.report;

import io.ogive.Fit;
import io.ogive.Parameter;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.TableFormat;
import io.ogive.workflow.internal.render.Grid;
import io.ogive.workflow.internal.render.Grid.Block;
import io.ogive.workflow.internal.render.Grid.Cell;
import io.ogive.workflow.internal.render.Grid.Row;
import io.ogive.workflow.internal.render.LatexGrid;
import io.ogive.workflow.internal.render.MarkdownGrid;
import io.ogive.workflow.internal.render.TextGrid;
import io.ogive.workflow.internal.report.TableColumn.Entry;
import io.ogive.workflow.internal.report.TableColumn.Part;
import io.ogive.workflow.internal.run.Analysis;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/** The table of a paper: a column for each model, with each error under its estimate. */
public final class SideBySide {
    private final List<TableColumn> columns;
    private final RowChoice choice;
    private final TableStyle style;

    /** Columns of one equation or outcome each share their rows by term, whatever their responses are called. */
    private final boolean unheaded;

    /** The two rows of an estimate, and where they stand among those that are kept. */
    private record Pair(Row estimates, Row errors, int rank) {}

    private SideBySide(List<TableColumn> columns, RowChoice choice, TableStyle style) {
        this.columns = columns;
        this.choice = choice;
        this.style = style;
        unheaded = columns.stream()
                .allMatch(column -> column.source().effects()
                        ? column.headings().size() <= 1
                        : column.responses().size() == 1);
    }

    /** The table of one model. */
    public static String of(TableFormat format, Analysis<?> analysis) {
        String label = analysis.result() instanceof Fit ? "Estimate" : "Mean";
        return of(format, List.of(ModelColumn.of(label, analysis).column()), RowChoice.ALL, TableStyle.DEFAULT);
    }

    public static String of(TableFormat format, List<TableColumn> columns, RowChoice choice, TableStyle style) {
        TableFoot whole = new TableFoot(columns, true);
        choice.checkRenames(columns, whole.texts());
        SideBySide table = new SideBySide(choice.select(columns, whole.labels()), choice, style);
        return switch (format) {
            case TEXT -> TextGrid.of(table.grid());
            case CSV -> TidyTable.of(table.columns, choice);
            case MARKDOWN -> MarkdownGrid.of(table.grid());
            case LATEX -> LatexGrid.of(table.grid());
        };
    }

    private Grid grid() {
        List<Block> blocks = new ArrayList<>(blocks(part -> part == Part.MEAN || part == Part.SCALE));
        blocks.addAll(blocks(part -> part == Part.OTHER));
        blocks.addAll(blocks(part -> part == Part.RANDOM));
        blocks.add(new TableFoot(columns, unheaded).block(choice));
        blocks.removeIf(block -> block.rows().isEmpty());
        return new Grid(columns.stream().map(TableColumn::label).toList(), blocks, notes());
    }

    private List<Block> blocks(Predicate<Part> wanted) {
        Map<String, Map<String, Pair>> titled = new LinkedHashMap<>();
        for (int index = 0; index < columns.size(); index++) {
            for (Entry entry : columns.get(index).entries()) {
                if (wanted.test(entry.part())) {
                    Pair pair = titled.computeIfAbsent(choice.text(title(entry)), _ -> new LinkedHashMap<>())
                            .computeIfAbsent(
                                    choice.label(entry),
                                    label -> new Pair(blank(label), blank(""), choice.rank(entry)));
                    set(pair, index, entry);
                }
            }
        }
        List<Block> blocks = new ArrayList<>();
        titled.forEach((title, pairs) -> blocks.add(new Block(
                title,
                pairs.values().stream()
                        .sorted(Comparator.comparingInt(Pair::rank))
                        .flatMap(pair -> List.of(pair.estimates, pair.errors).stream())
                        .toList())));
        return blocks;
    }

    private void set(Pair pair, int index, Entry entry) {
        TableColumn column = columns.get(index);
        if (!pair.estimates.cells().get(index).equals(Cell.EMPTY)) {
            throw new BadInputException("column " + column.label() + " has two estimates for the row '"
                    + pair.estimates.label() + "'; give them different names");
        }
        Parameter parameter = entry.parameter();
        double error = parameter.standardError();
        int stars = column.trusted() && !column.source().sampled() ? style.stars(parameter.pValue()) : 0;
        pair.estimates.cells().set(index, new Cell(style.number(parameter.estimate(), error), true, stars));
        pair.errors
                .cells()
                .set(index, Cell.number(entry.fixed() ? TextReport.FIXED : "(" + style.number(error, error) + ")"));
    }

    private String title(Entry entry) {
        return unheaded && entry.part() == Part.MEAN
                ? ""
                : unheaded && entry.part() == Part.SCALE ? "het" : entry.heading();
    }

    private Row blank(String label) {
        return new Row(label, new ArrayList<>(Collections.nCopies(columns.size(), Cell.EMPTY)));
    }

    private List<String> notes() {
        // Each sentence, with the columns of which it is true.
        Map<String, List<String>> sentences = new LinkedHashMap<>();
        BiConsumer<TableColumn, String> say = (column, sentence) ->
                sentences.computeIfAbsent(sentence, _ -> new ArrayList<>()).add(column.label());
        columns.forEach(column -> column.notes().forEach(note -> say.accept(column, note)));
        columns.forEach(column -> say.accept(
                column,
                column.source().sampled()
                        ? "Posterior means, with standard deviations in parentheses."
                        : "Standard errors in parentheses." + style.legend()));
        List<String> notes = new ArrayList<>();
        sentences.forEach((sentence, labels) ->
                notes.add(labels.size() == columns.size() ? sentence : String.join(", ", labels) + ": " + sentence));
        for (TableColumn column : columns) {
            if (!column.trusted()) {
                notes.add("DO NOT TRUST " + (columns.size() == 1 ? "THESE NUMBERS" : column.label()) + ": "
                        + column.problem());
            }
        }
        return notes;
    }
}
