package io.ogive.workflow.internal.report;

import io.ogive.workflow.internal.render.Grid.Block;
import io.ogive.workflow.internal.render.Grid.Cell;
import io.ogive.workflow.internal.render.Grid.Row;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The lines under a table's estimates. */
final class TableFoot {
    /** These line up on their decimal points, and have a true minus sign. */
    private static final Set<String> SIGNED =
            Set.of(ModelColumn.LOG_LIKELIHOOD, ModelColumn.PSEUDO_LIKELIHOOD, "AIC", "BIC");

    private final List<TableColumn> columns;
    private final List<Map<String, String>> facts = new ArrayList<>();

    /** Takes whether the rows have no headings, so that the foot must say what each column's estimates are of. */
    TableFoot(List<TableColumn> columns, boolean unheaded) {
        this.columns = columns;
        boolean single = columns.stream().allMatch(column -> column.responses().size() == 1);
        for (TableColumn column : columns) {
            Map<String, String> own = new LinkedHashMap<>();
            if (unheaded && column.source().effects()) {
                own.put("Effect on", String.join("", column.headings()));
            }
            column.responses().forEach((equation, response) -> {
                if (single || !response.equals(equation)) {
                    own.put(single ? "Response" : "Response of " + equation, response);
                }
            });
            own.putAll(column.facts());
            facts.add(own);
        }
    }

    /** A line that only a later column has goes before the one that follows it there. */
    List<String> labels() {
        List<String> labels = new ArrayList<>();
        for (Map<String, String> own : facts) {
            int next = labels.size();
            for (String label : List.copyOf(own.keySet()).reversed()) {
                if (!labels.contains(label)) {
                    labels.add(next, label);
                }
                next = labels.indexOf(label);
            }
        }
        return labels;
    }

    /** Its labels and cells. */
    List<String> texts() {
        return Stream.concat(labels().stream(), facts.stream().flatMap(own -> own.values().stream()))
                .toList();
    }

    /** The mark on a fit that cannot be trusted can be neither dropped nor renamed. */
    Block block(RowChoice choice) {
        List<Row> rows = new ArrayList<>();
        for (String label : labels()) {
            if (!choice.drops(label)) {
                rows.add(new Row(
                        choice.text(label),
                        facts.stream()
                                .map(own ->
                                        new Cell(choice.text(own.getOrDefault(label, "")), SIGNED.contains(label), 0))
                                .toList()));
            }
        }
        if (!columns.stream().allMatch(TableColumn::trusted)) {
            rows.add(new Row(
                    "Status",
                    columns.stream()
                            .map(column -> Cell.words(column.trusted() ? "ok" : "DO NOT TRUST"))
                            .toList()));
        }
        return new Block("", rows);
    }
}
