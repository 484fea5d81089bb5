package io.ogive.workflow.internal.postfit;

import io.ogive.Effect;
import io.ogive.Parameter;
import io.ogive.input.predict.EffectRequest;
import io.ogive.input.predict.EffectRequest.Measure;
import io.ogive.input.predict.EffectTable;
import io.ogive.input.predict.Setting;
import io.ogive.workflow.TableFormat;
import io.ogive.workflow.internal.format.Csv;
import io.ogive.workflow.internal.format.EnumNames;
import io.ogive.workflow.internal.format.Numbers;
import io.ogive.workflow.internal.postfit.EffectBlock.Line;
import io.ogive.workflow.internal.render.Grid;
import io.ogive.workflow.internal.render.Grid.Block;
import io.ogive.workflow.internal.render.Grid.Cell;
import io.ogive.workflow.internal.render.Grid.Row;
import io.ogive.workflow.internal.render.LatexGrid;
import io.ogive.workflow.internal.render.MarkdownGrid;
import io.ogive.workflow.internal.report.ParameterTable;
import io.ogive.workflow.internal.report.TextReport;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** The tables of an {@link EffectsReport} in each format: a row for each average, with its test and interval. */
final class EffectsLayout {
    private final EffectsReport report;
    private final List<String> headings;

    EffectsLayout(EffectsReport report) {
        this.report = report;
        EffectRequest request = report.request();
        String first =
                !request.contrasts().isEmpty() ? "Contrast" : request.measure() == Measure.MARGIN ? "Margin" : "Effect";
        List<String> all = new ArrayList<>(
                report.sampled() == null
                        ? List.of(first, "Std. error", "z", "P>|z|", "Lower 95%", "Upper 95%")
                        : List.of(first, "Std. dev.", "Lower 95%", "Upper 95%"));
        if (!request.by().isEmpty()) {
            all.add("Rows");
        }
        headings = List.copyOf(all);
    }

    String in(TableFormat format) {
        return switch (format) {
            case TEXT -> text();
            case CSV -> csv();
            case MARKDOWN -> MarkdownGrid.of(grid());
            case LATEX -> LatexGrid.of(grid());
        };
    }

    private String[] cells(Line line) {
        return Stream.concat(
                        tested(List.of(TextReport.cells(line.summary(), "."))).stream(),
                        Stream.of(Numbers.count((double) line.rows())))
                .limit(headings.size())
                .toArray(String[]::new);
    }

    /** Takes an estimate, its error, its z and p-value, and what follows. A posterior has no such test. */
    private <T> List<T> tested(List<T> cells) {
        return report.sampled() == null
                ? cells
                : Stream.concat(cells.stream().limit(2), cells.stream().skip(4)).toList();
    }

    private String text() {
        StringBuilder text = new StringBuilder();
        report.distrust().ifPresent(notice -> text.append(notice).append("\n\n"));
        for (EffectBlock block : EffectBlock.of(report)) {
            ParameterTable table = new ParameterTable(List.of(), headings.toArray(String[]::new));
            block.outcomes().forEach((outcome, lines) -> {
                table.section(outcome);
                lines.forEach(line -> table.add(line.label(), cells(line)));
            });
            text.append(block.title()).append("\n\n").append(table.render()).append('\n');
        }
        return text + String.join("\n", report.notes()) + "\n";
    }

    /** One table of all the blocks. Where there are several, each is numbered, and a note says what it averages. */
    private Grid grid() {
        List<EffectBlock> all = EffectBlock.of(report);
        List<Block> blocks = new ArrayList<>();
        List<String> notes = new ArrayList<>(report.distrust().stream().toList());
        for (int b = 0; b < all.size(); b++) {
            String number = all.size() > 1 ? "(" + (b + 1) + ") " : "";
            blocks.addAll(blocks(all.get(b), number));
            notes.add(number + all.get(b).title() + ".");
        }
        notes.addAll(report.notes());
        return new Grid(headings, blocks, notes);
    }

    Grid grid(EffectBlock block) {
        return new Grid(headings, blocks(block, ""), List.of());
    }

    private List<Block> blocks(EffectBlock block, String prefix) {
        return block.outcomes().entrySet().stream()
                .map(outcome -> new Block(
                        prefix + outcome.getKey(),
                        outcome.getValue().stream()
                                .map(line -> new Row(
                                        line.label(),
                                        Stream.of(cells(line)).map(Cell::number).toList()))
                                .toList()))
                .toList();
    }

    /** With the column names of R's broom package, and a column for each held variable and each column of groups. */
    private String csv() {
        List<EffectTable> tables = report.effects().tables();
        Setting first = tables.isEmpty() ? Setting.NONE : tables.getFirst().setting();
        // A file outlives the warning and the exit status, so it carries its own mark.
        boolean marked = !report.saved().isTrusted();
        StringBuilder csv = new StringBuilder("equation,kind,outcome,term,");
        first.at().keySet().forEach(name -> csv.append(Csv.text("at." + name)).append(','));
        first.by().keySet().forEach(name -> csv.append(Csv.text("by." + name)).append(','));
        csv.append(String.join(
                        ",",
                        tested(List.of(
                                "estimate", "std.error", "statistic", "p.value", "conf.low", "conf.high", "rows"))))
                .append(marked ? ",status\n" : "\n");
        for (EffectTable table : tables) {
            for (Effect effect : table.effects()) {
                Parameter p = report.summary(effect);
                Stream.of(
                                List.of(
                                        table.equation(),
                                        EnumNames.of(table.kind()),
                                        effect.outcome(),
                                        effect.variable()),
                                table.setting().at().values(),
                                table.setting().by().values())
                        .flatMap(Collection::stream)
                        .forEach(text -> csv.append(Csv.text(text)).append(','));
                for (double number :
                        tested(List.of(p.estimate(), p.standardError(), p.z(), p.pValue(), p.lower(), p.upper()))) {
                    csv.append(Csv.number(number)).append(',');
                }
                csv.append(table.rows())
                        .append(marked ? "," + EnumNames.of(report.saved().fit().status()) : "")
                        .append('\n');
            }
        }
        return csv.toString();
    }
}
