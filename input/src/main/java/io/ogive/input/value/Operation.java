package io.ogive.input.value;

import io.ogive.input.formula.Expr;
import java.util.List;

/** An operator applied to two values. */
class Operation extends Value {
    final Operator operator;
    final Value left;
    final Value right;
    private double[] rights = {};

    Operation(Expr expr, Kind kind, Operator operator, Value left, Value right) {
        super(expr, kind, left.table, List.of(left, right));
        this.operator = operator;
        this.left = left;
        this.right = right;
    }

    @Override
    public final void read(long from, int count, double[] into) {
        if (rights.length < count) {
            rights = new double[count];
        }
        left.read(from, count, into);
        right.read(from, count, rights);
        for (int i = 0; i < count; i++) {
            into[i] = operator.apply(into[i], rights[i]);
        }
    }
}
