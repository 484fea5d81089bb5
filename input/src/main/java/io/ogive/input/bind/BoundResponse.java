package io.ogive.input.bind;

import io.ogive.Column;
import io.ogive.input.formula.CallArguments;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.ResponseColumns;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.value.Factor;
import io.ogive.input.value.IntervalEnds;
import io.ogive.input.value.KnownLevels;
import io.ogive.input.value.Ranks;
import io.ogive.input.value.StoredColumn;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The columns of a response's arguments on a table. */
record BoundResponse(RequiredValues required) implements ResponseColumns {
    @Override
    public Column number(Expr expr) {
        return required.number(expr);
    }

    @Override
    public Column binary(Expr expr) {
        return required.binary(expr);
    }
    /** One that names no column becomes a constant, which a model need not store. */
    @Override
    public Column limit(@Nullable Expr expr, double absent) {
        if (expr == null) {
            return Column.constant(absent);
        }
        Value value = required.binder.number(expr);
        if (!expr.columns().isEmpty()) {
            return required.add(value, true);
        }
        double limit = value.at(0);
        if (Double.isNaN(limit)) {
            throw new BadInputException("the limit " + value.whyUndefined(0));
        }
        return Column.constant(limit);
    }

    @Override
    public List<Column> ends(Expr lower, Expr upper) {
        Value from = required.optional(required.binder.number(lower), true);
        Value to = required.optional(required.binder.number(upper), true);
        required.require(new IntervalEnds(from, to));
        return List.of(from, to);
    }

    @Override
    public Supplier<Levels> levels(CallArguments arguments) {
        Expr levels = arguments.optional("levels");
        Value y = required.binder.bind(arguments.required("y"));
        if (required.saved != null) {
            KnownLevels known = required.require(new KnownLevels(y.expr, y, required.saved.levels()));
            return () -> new Levels(known, known.labels);
        }
        if (levels != null) {
            Ranks ranks = required.require(new Ranks(y, levels, required.binder));
            return () -> {
                required.warnings.addAll(ranks.unused(required.rows));
                return new Levels(ranks, ranks.labels);
            };
        }
        if (!y.labels().isEmpty()) {
            required.require(y);
            return () -> {
                Factor ranks = new Factor(y.expr, y, required.rows);
                return new Levels(ranks.codes(), ranks.labels());
            };
        }
        if (y.kind == Value.Kind.CATEGORY) {
            String hint = "list the levels from lowest to highest, as in " + ResponseForm.LEVELS_EXAMPLE;
            throw y instanceof StoredColumn stored && stored.profile.mostlyNumbers()
                    ? stored.notNumeric("; correct it, or " + hint)
                    : arguments.refusal("has text or categories, which have no order of their own; " + hint);
        }
        required.require(y);
        return () -> new Levels(y, List.of());
    }
}
