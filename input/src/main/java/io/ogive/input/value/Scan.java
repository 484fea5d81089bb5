package io.ogive.input.value;

import io.ogive.Column;
import io.ogive.input.table.DataTable;

/** Visits the cells of a column in order, for work that need not be fast. */
public final class Scan {
    public interface Visitor {
        void visit(long row, double cell);
    }

    private Scan() {}

    public static void of(Value value, Visitor visitor) {
        of(value, value.size(), visitor);
    }

    public static void of(Column column, long rows, Visitor visitor) {
        double[] cells = new double[DataTable.STEP];
        for (long from = 0; from < rows; from += cells.length) {
            int count = (int) Math.min(cells.length, rows - from);
            column.read(from, count, cells);
            for (int i = 0; i < count; i++) {
                visitor.visit(from + i, cells[i]);
            }
        }
    }
}
