package io.ogive.input.bind;

import io.ogive.Column;
import io.ogive.input.ModelSchema;
import io.ogive.input.formula.CallArguments;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.ResponseCall;
import io.ogive.input.formula.ResponseColumns;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.Binder;
import io.ogive.input.value.CensoredLog;
import io.ogive.input.value.Cut;
import io.ogive.input.value.Factor;
import io.ogive.input.value.IntervalEnds;
import io.ogive.input.value.KnownLevels;
import io.ogive.input.value.Ranks;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.StoredColumn;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Binds the expressions of one equation, and remembers which of them a row may fail to supply. */
public final class RequiredValues implements ResponseColumns {
    public record Requirement(Value value, boolean mayBeInfinite, boolean mayBeMissing) {}

    /** The values to check in each row where the equation applies. */
    public final List<Requirement> requirements = new ArrayList<>();

    /** Those of them that hold the response, and are missing where it is. */
    final List<Value> outcomes = new ArrayList<>();

    /** What the response has to say once the rows in use are known. */
    public final List<String> warnings = new ArrayList<>();

    /** The levels of each factor among the terms, once the rows in use are known. */
    final Map<String, List<String>> factors = new LinkedHashMap<>();

    /** The levels of an earlier fit's factors, whose spellings of yes and no the terms' names keep. */
    public Map<String, List<String>> spellings = Map.of();

    public final Binder binder;
    final RowMask rows;

    /** The fit's schema, if the rows are new data or a partition. */
    final ModelSchema.@Nullable Part saved;

    /** Whether a row serves without its response. */
    final boolean predicts;

    public RequiredValues(DataTable table) {
        this(new Binder(table), null, false);
    }

    /** For a prediction, or for a fit to some of the rows with the levels of them all. */
    public RequiredValues(Binder binder, ModelSchema.@Nullable Part saved, boolean predicts) {
        this.binder = binder;
        this.saved = saved;
        this.predicts = predicts;
        rows = new RowMask(binder.table.rows());
        if (saved != null) {
            binder.fixAt(saved);
        }
    }

    Value variable(Expr expr) {
        if (saved == null) {
            return require(binder.variable(expr));
        }
        List<String> levels = saved.factors().get(expr.toString());
        if (levels != null) {
            return known(expr, levels);
        }
        Value value = require(binder.numbers(expr));
        return value.kind == Value.Kind.NUMBER ? value : known(expr, List.of("FALSE", "TRUE"));
    }

    Value known(Expr expr, List<String> levels) {
        return require(new KnownLevels(expr, binder.bind(expr), levels));
    }

    /** Stops asking for the response, which new data need not have. */
    void waive(ResponseCall response) {
        List<Expr> waived = response.outcomes().stream()
                .map(outcome -> binder.bind(outcome).expr)
                .toList();
        requirements.removeIf(need -> waived.contains(need.value().expr));
        outcomes.clear();
    }

    /** Call it once the rows in use are known. */
    Factor factor(Expr variable, Value value) {
        Factor factor = Factor.of(variable, value, rows);
        factor.spellAs(spellings.getOrDefault(variable.toString(), List.of()));
        factors.put(variable.toString(), factor.labels());
        // Effects look a column's levels up under factor(column), whatever put them in order.
        Expr inner = variable;
        while (inner instanceof Expr.Call call
                && List.of("relevel", "factor", "as.factor").contains(call.function())) {
            inner = new CallArguments(call, List.of("x", "ref", "levels")).required("x");
        }
        if (inner instanceof Expr.Name && variable.parts().size() > 1) {
            factors.putIfAbsent("factor(" + inner + ")", factor.labels());
        }
        return factor;
    }

    @Override
    public Value censored(Expr expr, Column lower, Column upper) {
        Value value =
                Binder.hasLogarithm(expr) ? new CensoredLog(binder.unbounded(expr), lower, upper) : binder.number(expr);
        // A row that lacks both its value and a limit is counted under the value.
        if (!value.isComplete()) {
            requirements.addFirst(new Requirement(value, false, false));
            outcomes.add(value);
        }
        return value;
    }

    @Override
    public Value number(Expr expr) {
        return outcome(binder.number(expr));
    }

    @Override
    public Value binary(Expr expr) {
        return outcome(binder.logical(expr));
    }

    /** One that names no column becomes a constant, which a model need not store. */
    @Override
    public Column limit(@Nullable Expr expr, double absent) {
        if (expr == null) {
            return Column.constant(absent);
        }
        if (!expr.columns().isEmpty()) {
            return add(binder.unbounded(expr), true, false);
        }
        Value value = binder.number(expr);
        double limit = value.at(0);
        if (Double.isNaN(limit)) {
            throw new BadInputException("the limit " + value.whyUndefined(0));
        }
        return Column.constant(limit);
    }

    @Override
    public List<Column> ends(Expr lower, Expr upper) {
        Value from = optional(binder.unbounded(lower), true);
        Value to = optional(binder.unbounded(upper), true);
        outcome(new IntervalEnds(from, to));
        return List.of(from, to);
    }

    @Override
    public Supplier<Levels> levels(CallArguments arguments) {
        Expr levels = arguments.optional("levels");
        Value y = binder.bind(arguments.required("y"));
        if (saved != null) {
            KnownLevels known = outcome(new KnownLevels(y.expr, y, saved.levels()));
            return () -> new Levels(known, known.labels);
        }
        if (levels != null) {
            Ranks ranks = outcome(new Ranks(y, levels, binder));
            return () -> {
                warnings.addAll(ranks.unused(rows));
                return new Levels(ranks, ranks.labels);
            };
        }
        if (!y.labels().isEmpty() || y instanceof Cut) {
            outcome(y);
            return () -> {
                Factor ranks = new Factor(y.expr, y, rows);
                return new Levels(ranks.codes(), ranks.labels());
            };
        }
        if (y.kind == Value.Kind.CATEGORY) {
            String hint = "list the levels from lowest to highest, as in " + ResponseForm.LEVELS_EXAMPLE;
            throw y instanceof StoredColumn stored && stored.profile.mostlyNumbers()
                    ? stored.notNumeric("; correct it, or " + hint)
                    : arguments.refusal("has text or categories, which have no order of their own; " + hint);
        }
        outcome(y);
        return () -> new Levels(y, List.of());
    }

    private <V extends Value> V outcome(V value) {
        if (!value.isComplete()) {
            outcomes.add(value);
        }
        return require(value);
    }

    /** A value that the caller has bound. */
    <V extends Value> V require(V value) {
        return add(value, false, false);
    }

    /** A value for which an empty cell has a meaning. It must still not be undefined. */
    Value optional(Value value, boolean mayBeInfinite) {
        return add(value, mayBeInfinite, true);
    }

    private <V extends Value> V add(V value, boolean mayBeInfinite, boolean mayBeMissing) {
        if (!value.isComplete()) {
            requirements.add(new Requirement(value, mayBeInfinite, mayBeMissing));
        }
        return value;
    }
}
