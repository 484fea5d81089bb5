package io.ogive.input.bind;

import io.ogive.input.ModelSchema;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.ResponseCall;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.Binder;
import io.ogive.input.value.Factor;
import io.ogive.input.value.KnownLevels;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Binds the expressions of one equation, and remembers which of them a row may fail to supply. */
public final class RequiredValues {
    public record Requirement(Value value, boolean mayBeInfinite, boolean mayBeMissing) {}

    /** The values to check in each row where the equation applies. */
    public final List<Requirement> requirements = new ArrayList<>();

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
        this(new Binder(table), new RowMask(table.rows()), null);
    }

    /** For a prediction, if anything is saved. */
    public RequiredValues(Binder binder, RowMask rows, ModelSchema.@Nullable Part saved) {
        this(binder, rows, saved, saved != null);
    }

    /** For a fit to some of the rows, with the levels of them all. */
    public static RequiredValues ofPartition(DataTable table, ModelSchema.Part whole) {
        return new RequiredValues(new Binder(table), new RowMask(table.rows()), whole, false);
    }

    private RequiredValues(Binder binder, RowMask rows, ModelSchema.@Nullable Part saved, boolean predicts) {
        this.predicts = predicts;
        this.saved = saved;
        this.rows = rows;
        this.binder = binder;
    }

    Value variable(Expr expr) {
        if (saved == null) {
            return add(binder.variable(expr), false);
        }
        List<String> levels = saved.factors().get(expr.toString());
        if (levels != null) {
            return known(expr, levels);
        }
        Value value = number(expr);
        return value.kind == Value.Kind.NUMBER ? value : known(expr, List.of("FALSE", "TRUE"));
    }

    Value known(Expr expr, List<String> levels) {
        return add(new KnownLevels(expr, binder.bind(expr), levels), false);
    }

    /** Stops asking for the response, which new data need not have. */
    void waive(ResponseCall response) {
        List<Expr> outcomes = response.outcomes().stream()
                .map(outcome -> binder.bind(outcome).expr)
                .toList();
        requirements.removeIf(need -> outcomes.contains(need.value().expr));
    }

    /** Call it once the rows in use are known. */
    Factor factor(Expr variable, Value value, RowMask used) {
        Factor factor = Factor.of(variable, value, used);
        factor.spellAs(spellings.getOrDefault(variable.toString(), List.of()));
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
            requirements.add(new Requirement(value, mayBeInfinite, true));
        }
        return value;
    }

    Value add(Value value, boolean mayBeInfinite) {
        if (!value.isComplete()) {
            requirements.add(new Requirement(value, mayBeInfinite, false));
        }
        return value;
    }
}
