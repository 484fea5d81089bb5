package io.ogive.input.prepare;

import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.Factor;
import io.ogive.input.value.StoredColumn;
import io.ogive.input.value.Value;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongPredicate;

/**
 * The few rows of a table that show all its levels: the first to have each. Binding equations to them alone gives the
 * levels and the refusals of the whole, by the code that serves a file.
 */
final class LevelExamples implements Serializable {
    private static final long serialVersionUID = 1;

    /** Enough to show that a factor has too many levels, even once the spellings of yes and no are merged. */
    private static final int MOST_KEPT = Factor.MOST_LEVELS + 100;

    private static final Comparator<Row> IN_ORDER =
            Comparator.comparingInt(Row::partition).thenComparingLong(Row::row);

    private record Row(int partition, long row, List<String> cells) implements Serializable {}

    /** For each thing that is watched, the first row with each of its values. */
    private final HashMap<String, Map<String, Row>> firsts = new HashMap<>();

    /** Picks the rows of one partition. */
    final class Picker {
        private final DataTable table;
        private final int partition;
        private final int columns;
        private final Map<Long, Row> picked = new HashMap<>();

        Picker(DataTable table, int partition, int columns) {
            this.table = table;
            this.partition = partition;
            this.columns = columns;
        }

        void keep(String subject, long row) {
            offer(subject, "", row(row));
        }

        /** Keeps the first of some rows to have each value. */
        void keepLevels(String subject, Value value, LongPredicate counts) {
            Set<Long> seen = new HashSet<>();
            value.scan((row, cell) -> {
                if (seen.size() < MOST_KEPT && counts.test(row) && seen.add(Cells.key(cell))) {
                    offer(subject, spelling(cell), row(row));
                }
            });
        }

        /** Keeps the first row with each text, and always with those that are quoted or are a yes or a no. */
        void keepTexts(StoredColumn column, Set<Long> quoted) {
            Set<Long> seen = new HashSet<>();
            keep("first text of " + column.expr, column.profile.firstTextRow());
            column.scan((row, cell) -> {
                if (!Cells.isText(cell)) {
                    return;
                }
                boolean vital = quoted.contains(Cells.key(cell)) || Cells.truth(spelling(cell)) != null;
                if ((vital || seen.size() < MOST_KEPT) && seen.add(Cells.key(cell))) {
                    offer((vital ? "named texts of " : "texts of ") + column.expr, spelling(cell), row(row));
                }
            });
        }

        private Row row(long row) {
            return picked.computeIfAbsent(row, _ -> {
                List<String> cells = new ArrayList<>();
                for (int c = 0; c < columns; c++) {
                    cells.add(spelling(table.at(c, row)));
                }
                return new Row(partition, row, cells);
            });
        }

        private String spelling(double cell) {
            return Cells.isText(cell) ? table.cells.label(cell) : Double.toString(cell);
        }
    }

    private void offer(String subject, String value, Row row) {
        firsts.computeIfAbsent(subject, _ -> new HashMap<>())
                .merge(value, row, (a, b) -> IN_ORDER.compare(a, b) <= 0 ? a : b);
    }

    /** The same in any order of merging. */
    LevelExamples plus(LevelExamples other) {
        LevelExamples both = new LevelExamples();
        for (LevelExamples side : List.of(this, other)) {
            side.firsts.forEach((subject, rows) -> rows.forEach((value, row) -> both.offer(subject, value, row)));
        }
        for (Map<String, Row> rows : both.firsts.values()) {
            if (rows.size() > MOST_KEPT) {
                Row last = rows.values().stream().sorted(IN_ORDER).toList().get(MOST_KEPT - 1);
                rows.values().removeIf(row -> IN_ORDER.compare(row, last) > 0);
            }
        }
        return both;
    }

    /** The rows in their order, each named in messages by its index in the whole. */
    DataTable table(List<String> names, List<String> identifiers) {
        Set<Row> distinct = new TreeSet<>(IN_ORDER);
        firsts.values().forEach(rows -> distinct.addAll(rows.values()));
        List<Row> rows = List.copyOf(distinct);
        Map<String, String[]> columns = new HashMap<>();
        for (int c = 0; c < names.size(); c++) {
            int column = c;
            columns.put(
                    names.get(c),
                    rows.stream().map(row -> row.cells().get(column)).toArray(String[]::new));
        }
        DataTable table = new Partition(0, rows.size(), columns).table(names, identifiers);
        table.rowNames = row -> Partition.locate(
                rows.get((int) row).partition(), rows.get((int) row).row());
        return table;
    }
}
