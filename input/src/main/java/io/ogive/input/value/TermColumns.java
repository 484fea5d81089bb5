package io.ogive.input.value;

import io.ogive.input.formula.Expr;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** A term of several columns, each a function of one value. It reads as its last column, which is missing where any is. */
public final class TermColumns extends Transform {
    public final List<Value> columns;

    private TermColumns(Expr expr, List<DoubleUnaryOperator> functions, Value operand) {
        super(expr, Kind.NUMBER, functions.getLast(), operand);
        columns = functions.stream()
                .<Value>map(column -> new Transform(expr, Kind.NUMBER, column, operand))
                .toList();
    }

    /** A single column is an ordinary value, whose name has no number, as in R. */
    static Value of(Expr expr, List<DoubleUnaryOperator> functions, Value operand) {
        return functions.size() == 1
                ? new Transform(expr, Kind.NUMBER, functions.getFirst(), operand)
                : new TermColumns(expr, functions, operand);
    }
}
