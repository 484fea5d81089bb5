package io.ogive.input.value;

import io.ogive.input.formula.Expr;
import io.ogive.input.table.Cells;

/** R's {@code is.na}, which takes text as well as numbers. */
final class Missingness extends Transform {
    Missingness(Expr expr, Value operand) {
        super(expr, Kind.LOGICAL, cell -> Cells.isMissing(cell) ? 1 : 0, operand);
    }
}
