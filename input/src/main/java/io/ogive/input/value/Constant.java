package io.ogive.input.value;

import io.ogive.input.formula.Expr;
import io.ogive.input.table.DataTable;
import java.util.Arrays;
import java.util.List;

/** The same cell in every row. */
final class Constant extends Value {
    final double cell;

    Constant(Expr expr, Kind kind, DataTable table, double cell) {
        super(expr, kind, table, List.of());
        this.cell = cell;
    }

    @Override
    public void read(long from, int count, double[] into) {
        Arrays.fill(into, 0, count, cell);
    }
}
