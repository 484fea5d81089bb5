package io.ogive.input;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Binds the expressions of one equation, and remembers which of them a row may fail to supply. */
final class Needs {
    record Need(Value value, boolean mayBeInfinite, boolean mayBeMissing) {}

    /** The values to check in each row where the equation applies. */
    final List<Need> doubtful = new ArrayList<>();

    /** What the response has to say once the rows in use are known. */
    final List<String> warnings = new ArrayList<>();

    /** The levels of each factor among the terms, once the rows in use are known. */
    final Map<String, List<String>> factors = new LinkedHashMap<>();

    final Binder binder;
    final RowMask rows;

    Needs(Binder binder, RowMask rows) {
        this.rows = rows;
        this.binder = binder;
    }

    Value variable(Expr expr) {
        return add(binder.variable(expr), false);
    }

    /** Call it once the rows in use are known. */
    Factor factor(Expr variable, Value value, RowMask used) {
        Factor factor = new Factor(variable, value, used);
        factors.put(variable.toString(), factor.labels());
        return factor;
    }

    Value number(Expr expr) {
        return add(binder.number(expr), false);
    }

    Value binary(Expr expr) {
        return add(binder.logical(expr), false);
    }

    /** A value that the caller has bound. */
    <V extends Value> V require(V value) {
        add(value, false);
        return value;
    }

    /** A value for which an empty cell has a meaning. It must still not be undefined. */
    Value optional(Value value, boolean mayBeInfinite) {
        if (!value.isComplete()) {
            doubtful.add(new Need(value, mayBeInfinite, true));
        }
        return value;
    }

    /** A limit may be infinite. One that names no column becomes a constant, which a model need not store. */
    Column limit(@Nullable Expr expr, double absent) {
        if (expr == null) {
            return Column.constant(absent);
        }
        Value value = binder.number(expr);
        if (!expr.columns().isEmpty()) {
            return add(value, true);
        }
        double limit = value.at(0);
        if (Double.isNaN(limit)) {
            throw new BadInputException("the limit " + value.whyUndefined(0));
        }
        return Column.constant(limit);
    }

    private Value add(Value value, boolean mayBeInfinite) {
        if (!value.isComplete()) {
            doubtful.add(new Need(value, mayBeInfinite, false));
        }
        return value;
    }
}
