package io.ogive.input.value;

import io.ogive.Column;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongToDoubleFunction;

/** A column that is worked out when it is read, and fits any number of rows. */
@FunctionalInterface
public interface ComputedColumn extends Column {
    @Override
    default long size() {
        return ANY_SIZE;
    }

    static Column of(ComputedColumn column) {
        return column;
    }

    static Column byRow(LongToDoubleFunction function) {
        return of((from, count, into) -> {
            for (int i = 0; i < count; i++) {
                into[i] = function.applyAsDouble(from + i);
            }
        });
    }

    static Column map(Column column, DoubleUnaryOperator function) {
        return of((from, count, into) -> {
            column.read(from, count, into);
            for (int i = 0; i < count; i++) {
                into[i] = function.applyAsDouble(into[i]);
            }
        });
    }

    static Column combine(Column left, Column right, DoubleBinaryOperator operator) {
        return of((from, count, into) -> {
            double[] rights = new double[count];
            left.read(from, count, into);
            right.read(from, count, rights);
            for (int i = 0; i < count; i++) {
                into[i] = operator.applyAsDouble(into[i], rights[i]);
            }
        });
    }
}
