package io.ogive.workflow;

import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.format.JsonValue;
import io.ogive.workflow.internal.postfit.EffectsColumn;
import io.ogive.workflow.internal.postfit.SavedColumn;
import io.ogive.workflow.internal.report.RowChoice;
import io.ogive.workflow.internal.report.SideBySide;
import io.ogive.workflow.internal.report.TableColumn;
import io.ogive.workflow.internal.report.TableStyle;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * What {@code ogive table} prints: fits, posteriors and effects side by side. It is immutable, so each method gives a new table.
 *
 * {@snippet :
 * String latex = EstimateTable.empty().add("Probit", fitted.effects(data)).keep("age", "region").digits(2).render(TableFormat.LATEX);
 * }
 */
public final class EstimateTable {
    private final List<TableColumn> columns;
    private final RowChoice choice;
    private final TableStyle style;

    private EstimateTable(List<TableColumn> columns, RowChoice choice, TableStyle style) {
        this.columns = columns;
        this.choice = choice;
        this.style = style;
    }

    /** A table with no column yet. */
    public static EstimateTable empty() {
        return new EstimateTable(List.of(), RowChoice.ALL, TableStyle.DEFAULT);
    }

    /** Adds a column of a fit's estimates, under a label. */
    public EstimateTable add(String label, FittedModel model) {
        return add(model.column(label));
    }

    /** Adds a column of a posterior's means. */
    public EstimateTable add(String label, SampledModel model) {
        return add(model.column(label));
    }

    /** Adds a column of effects. */
    public EstimateTable add(String label, AverageEffects effects) {
        return add(EffectsColumn.of(label, JsonValue.parse(effects.json(), "cannot use the effects")));
    }

    /** Adds a column of a posterior's effects. */
    public EstimateTable add(String label, CredibleEffects effects) {
        return add(EffectsColumn.of(label, JsonValue.parse(effects.json(), "cannot use the effects")));
    }

    /** Adds a column from a file that {@code --save} wrote. */
    public EstimateTable add(String label, Path file) {
        return add(SavedColumn.read(label, file).column());
    }

    private EstimateTable add(TableColumn column) {
        return new EstimateTable(joined(columns, List.of(column)), choice, style);
    }

    /** Shows only some rows, terms or headings, with the rows in this order. A {@code *} stands for any text. */
    public EstimateTable keep(String... names) {
        return new EstimateTable(
                columns, new RowChoice(joined(choice.keep(), List.of(names)), choice.drop(), choice.renames()), style);
    }

    /** Leaves out some rows, terms or headings, or lines of the foot. */
    public EstimateTable drop(String... names) {
        return new EstimateTable(
                columns, new RowChoice(choice.keep(), joined(choice.drop(), List.of(names)), choice.renames()), style);
    }

    /** Gives a row, a term, a heading or a text of the foot another name. */
    public EstimateTable rename(String name, String replacement) {
        Map<String, String> renames = new LinkedHashMap<>(choice.renames());
        renames.put(name, replacement);
        return new EstimateTable(columns, new RowChoice(choice.keep(), choice.drop(), renames), style);
    }

    /** Gives every estimate and error so many decimals. */
    public EstimateTable digits(int decimals) {
        return new EstimateTable(columns, choice, new TableStyle(OptionalInt.of(decimals), style.stars()));
    }

    /** Gives an estimate a star for each of these that its p-value is under. With no level there are no stars. */
    public EstimateTable stars(double... levels) {
        return new EstimateTable(
                columns,
                choice,
                new TableStyle(style.digits(), Arrays.stream(levels).boxed().toList()));
    }

    /** Refuses a name to keep, drop or rename that no column has. */
    public String render(TableFormat format) {
        if (columns.isEmpty()) {
            throw new BadInputException("a table needs a column");
        }
        return SideBySide.of(format, columns, choice, style);
    }

    private static <T> List<T> joined(List<T> first, List<T> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
    }
}
