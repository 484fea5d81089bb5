package io.ogive.input;

import io.ogive.Column;
import java.util.List;

/** Cells that stand in for a column of the file, or for one that it lacks. */
final class Supplied extends Value {
    private final String name;
    private final Column cells;

    Supplied(String name, Kind kind, Table table, Column cells) {
        super(new Expr.Name(name), kind, table, List.of());
        this.name = name;
        this.cells = cells;
    }

    @Override
    public void read(long from, int count, double[] into) {
        cells.read(from, count, into);
    }

    @Override
    String missingColumn(long row) {
        return name;
    }
}
