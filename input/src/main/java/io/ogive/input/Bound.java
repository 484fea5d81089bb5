package io.ogive.input;

import org.jspecify.annotations.Nullable;

/** A formula that is bound to a table, with what {@link RowUsage} needs to decide its rows. */
abstract class Bound {
    final String name;
    final @Nullable Value condition;
    final RowMask rows;
    final Needs needs;

    Bound(Formula formula, Table table) {
        Binder binder = new Binder(table);
        name = formula.name();
        condition = formula.condition() == null ? null : binder.logical(formula.condition());
        rows = new RowMask(table.rows());
        needs = new Needs(binder, rows);
    }
}
