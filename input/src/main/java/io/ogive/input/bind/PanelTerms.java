package io.ogive.input.bind;

import io.ogive.input.ModelSchema;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.formula.PanelCall;
import io.ogive.input.table.Cells;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.Binder;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Works out the lags and unit means of some equations, once for them all. A mean is over the rows that some equation can
 * use, whatever their weights and clusters, so that a prediction finds the means that its fit found.
 */
public final class PanelTerms {
    private PanelTerms() {}

    /** A binder to {@linkplain Binder#adopt adopt} in a fit. */
    public static Binder ofFit(List<FormulaPlan> plans, DataTable table) {
        return bind(plans, () -> new Binder(table), (binder, _) -> new RequiredValues(binder, null, false));
    }

    /**
     * The values on new data, by their text.
     *
     * @param answered whether the data have an equation's response
     */
    public static Map<String, Value> ofNewData(
            List<FormulaPlan> plans,
            DataTable table,
            Map<String, Value> supplied,
            ModelSchema schema,
            IntPredicate answered) {
        Binder bound = bind(
                plans,
                () -> {
                    Binder binder = new Binder(table, supplied);
                    schema.equations().forEach(binder::fixAt);
                    return binder;
                },
                (binder, e) -> answered.test(e)
                        ? new RequiredValues(binder, null, false)
                        : new RequiredValues(binder, schema.equations().get(e), true));
        Map<String, Value> values = new HashMap<>();
        FormulaPlan.union(plans, FormulaPlan::panelCalls)
                .forEach(call -> values.put(call.call().toString(), bound.bind(call.call())));
        return values;
    }

    private static Binder bind(
            List<FormulaPlan> plans, Supplier<Binder> binders, BiFunction<Binder, Integer, RequiredValues> needs) {
        Set<PanelCall> calls = FormulaPlan.union(plans, FormulaPlan::panelCalls);
        Binder binder = binders.get();
        if (calls.stream().anyMatch(PanelCall::averages)
                && !plans.getFirst().formula().isTable()) {
            // Where a mean is missing does not depend on the rows that it counts, so means over all rows serve to find
            // those.
            Binder trial = binders.get();
            List<RowMask> usable = IntStream.range(0, plans.size())
                    .mapToObj(e -> usable(BoundFormula.of(plans.get(e), needs.apply(trial, e))))
                    .toList();
            binder.averageOver(usable.stream()
                    .reduce((one, other) -> RowMask.where(one.size(), row -> one.contains(row) || other.contains(row)))
                    .orElseThrow());
        }
        calls.forEach(call -> binder.bind(call.call()));
        return binder;
    }

    private static RowMask usable(BoundFormula equation) {
        RowMask rows = equation.rows;
        if (equation.condition != null) {
            equation.condition.scan((row, holds) -> {
                if (holds != 1) {
                    rows.exclude(row);
                }
            });
        }
        for (RequiredValues.Requirement need : equation.required.requirements) {
            need.value().scan((row, cell) -> {
                if (Cells.isMissing(cell) && !need.mayBeMissing()) {
                    rows.exclude(row);
                }
            });
        }
        return rows;
    }
}
