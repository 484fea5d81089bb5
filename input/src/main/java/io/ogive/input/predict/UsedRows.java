package io.ogive.input.predict;

import io.ogive.Column;
import io.ogive.input.RowDesign;
import io.ogive.input.bind.BoundChoice;
import io.ogive.input.bind.BoundDesign;
import io.ogive.input.bind.BoundFormula;
import io.ogive.input.bind.RequiredValues;
import io.ogive.input.bind.RowUsage;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.value.Binder;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.StoredColumn;
import io.ogive.input.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The rows of new data that a fit would use in each equation. A response that the file lacks is not asked for. */
final class UsedRows {
    final Map<String, Long> dropped;

    private final Column weights;
    private final List<BoundFormula> equations = new ArrayList<>();
    private final List<RowMask> masks = new ArrayList<>();

    UsedRows(NewData data, RowDesign design) {

        Binder binder = new Binder(data.table, data.supplied);
        data.schema.equations().forEach(binder::fixAt);
        for (int e = 0; e < data.plans.size(); e++) {
            FormulaPlan plan = data.plans.get(e);
            List<String> responses = data.responseColumns(e);
            boolean answered = data.columns.containsAll(responses)
                    && !(design.keepsIncomplete() && responses.stream().allMatch(data::isEmpty));
            RequiredValues required = new RequiredValues(
                    binder, answered ? null : data.schema.equations().get(e), !answered);
            equations.add(BoundFormula.of(plan, required));
        }
        Map<String, Long> reasons = RowUsage.decide(equations, new BoundDesign(design, data.table));
        weights = design.weights() == null ? Column.constant(1) : new StoredColumn(data.table, design.weights());
        dropped = equations.getFirst() instanceof BoundChoice choice ? choice.dropBrokenCases(reasons) : reasons;
        equations.forEach(equation -> masks.add(equation.rows));
    }

    private UsedRows(UsedRows all, RowMask among) {
        dropped = all.dropped;
        weights = all.weights;
        equations.addAll(all.equations);
        all.masks.forEach(mask -> masks.add(
                mask.firstOutside(among) < 0
                        ? mask
                        : RowMask.where(mask.size(), row -> mask.contains(row) && among.contains(row))));
    }

    UsedRows among(RowMask rows) {
        return new UsedRows(this, rows);
    }

    /** The rows that any of some equations use. */
    RowMask any(IntPredicate which) {
        return IntStream.range(0, masks.size())
                .filter(which)
                .mapToObj(masks::get)
                .reduce((a, b) -> a.isFull() ? a : RowMask.where(a.size(), row -> a.contains(row) || b.contains(row)))
                .orElseThrow();
    }

    RowMask of(int equation) {
        return masks.get(equation);
    }

    /** Those of some rows in which a probit shows 1. */
    RowMask treated(RowMask among, int probit) {
        BoundFormula equation = equations.get(probit);
        Value shown = equation.required.binder.logical(equation.plan.response().outcome());
        return RowMask.where(among.size(), row -> among.contains(row) && shown.at(row) == 1);
    }

    Column weights(RowMask rows) {
        return rows.masking(weights, 0);
    }
}
