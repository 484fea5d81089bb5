package io.ogive.input.value;

import io.ogive.Column;
import io.ogive.input.formula.Expr;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Cells that stand in for a column of the file, for one that it lacks, or for a response such as {@code y > 0}. */
public final class SuppliedColumn extends Value {
    private final Column cells;

    public SuppliedColumn(Expr expr, Kind kind, DataTable table, Column cells) {
        super(expr, kind, table, List.of());
        this.cells = cells;
    }

    /** A column's name, or any other expression's text. */
    public static String key(Expr expr) {
        return expr instanceof Expr.Name name ? name.column() : expr.toString();
    }

    /** Columns that are missing in every row, by name. */
    public static Map<String, Value> empty(Collection<String> names, DataTable table) {
        Map<String, Value> columns = new HashMap<>();
        for (String name : names) {
            columns.put(name, new SuppliedColumn(new Expr.Name(name), Kind.NUMBER, table, Column.constant(Double.NaN)));
        }
        return columns;
    }

    /** Turns indices, counted from 0, into their levels. With no labels, the indices are a probit's 0 and 1. */
    public static SuppliedColumn levels(Expr expr, List<String> labels, DataTable table, Column indices) {
        boolean isName = expr instanceof Expr.Name;
        if (labels.isEmpty() || (!isName && labels.equals(List.of("FALSE", "TRUE")))) {
            return new SuppliedColumn(expr, isName ? Kind.NUMBER : Kind.LOGICAL, table, indices);
        }
        double[] levels = new double[labels.size()];
        Kind kind = Kind.NUMBER;
        for (int index = 0; index < levels.length; index++) {
            levels[index] = table.cells.encode(labels.get(index));
            kind = Cells.isText(levels[index]) ? Kind.CATEGORY : kind;
        }
        Column cells = ComputedColumn.map(indices, index -> Double.isNaN(index) ? Double.NaN : levels[(int) index]);
        return new SuppliedColumn(expr, kind, table, cells);
    }

    @Override
    public void read(long from, int count, double[] into) {
        cells.read(from, count, into);
    }

    @Override
    String missingColumn(long row) {
        return key(expr);
    }
}
