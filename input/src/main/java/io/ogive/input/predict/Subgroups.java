package io.ogive.input.predict;

import io.ogive.input.formula.Expr;
import io.ogive.input.table.Cells;
import io.ogive.input.value.Binder;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/** The rows that meet a request's condition, and the groups that its columns make of them. */
final class Subgroups {
    /** Each takes its own passes over the file. */
    private static final int MOST = 200;

    record Subgroup(Setting setting, RowMask rows) {}

    /** Those in some group. */
    final RowMask rows;

    /** A factor's base comes first; numbers ascend, and other text is alphabetical. */
    final List<Subgroup> list;

    final List<String> warnings = new ArrayList<>();

    private final NewData data;

    /** Takes the rows that some equation uses. */
    Subgroups(NewData data, RowMask used, @Nullable Expr condition, List<String> columns) {
        this.data = data;
        Binder binder = new Binder(data.table, data.supplied);
        RowMask kept = used;
        if (condition != null) {
            Value holds = binder.logical(condition);
            kept = narrowed(known(holds, kept), holds, cell -> cell == 1);
        }
        List<Value> values =
                columns.stream().map(name -> binder.bind(new Expr.Name(name))).toList();
        for (Value value : values) {
            kept = known(value, kept);
        }
        if (kept.isEmpty() && !used.isEmpty()) {
            throw new BadInputException("there is nothing to average: "
                    + (warnings.isEmpty()
                            ? "no row that the model can use meets " + condition
                            : String.join("; ", warnings)));
        }
        rows = kept;
        List<Subgroup> groups = List.of(new Subgroup(Setting.NONE, rows));
        for (int c = 0; c < columns.size(); c++) {
            List<Subgroup> finer = new ArrayList<>();
            for (Subgroup group : groups) {
                split(group, columns.get(c), values.get(c), finer);
            }
            groups = finer;
        }
        list = groups;
    }

    private RowMask known(Value value, RowMask among) {
        if (data.formula(0).isChoice() && Variable.differsWithinCases(data, value, among)) {
            throw new BadInputException(
                    value.expr + " differs between the alternatives of a case, and an average takes whole cases");
        }
        RowMask known = narrowed(among, value, cell -> !Cells.isMissing(cell));
        if (known.count() < among.count()) {
            warnings.add(value.expr + " is missing in " + (among.count() - known.count()) + " of " + among.count()
                    + " rows, which are left out");
        }
        return known;
    }

    private static RowMask narrowed(RowMask among, Value value, DoublePredicate test) {
        RowMask kept = new RowMask(among.size());
        value.scan((row, cell) -> {
            if (!among.contains(row) || !test.test(cell)) {
                kept.exclude(row);
            }
        });
        return kept;
    }

    private void split(Subgroup group, String name, Value value, List<Subgroup> into) {
        Map<Long, Double> cells = new HashMap<>();
        value.scan((row, cell) -> {
            if (group.rows.contains(row)
                    && cells.putIfAbsent(Cells.key(cell), cell) == null
                    && into.size() + cells.size() > MOST) {
                throw new BadInputException(
                        "--by " + name + " makes more than " + MOST + " groups; use a column with fewer values");
            }
        });
        List<String> fitted = NewData.fittedLevels(data.schema, name);
        cells.values().stream()
                .sorted(Comparator.comparingInt((Double cell) -> fitted.indexOf(label(cell)))
                        .thenComparingDouble(cell -> cell)
                        .thenComparing(this::label, String.CASE_INSENSITIVE_ORDER)
                        .thenComparing(this::label))
                .forEach(cell -> into.add(new Subgroup(
                        group.setting.withBy(name, label(cell)),
                        narrowed(group.rows, value, other -> Cells.key(other) == Cells.key(cell)))));
    }

    private String label(double cell) {
        return data.table.cells.label(cell).strip();
    }
}
