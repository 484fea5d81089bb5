package io.ogive.input.predict;

import io.ogive.Column;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.value.Binder;
import io.ogive.input.value.SuppliedColumn;
import io.ogive.input.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A probit of the system, and the level, 0 or 1, that it must show for another equation to apply. */
record Selection(String probit, int level) {

    static List<Selection> of(NewData data, int equation) {
        List<Selection> selections = new ArrayList<>();
        Expr condition = data.plans.get(equation).formula().condition();
        for (int p = 0; condition != null && p < data.plans.size(); p++) {
            Formula formula = data.plans.get(p).formula();
            if (p != equation && formula.response().shows() == ResponseForm.Shows.SIGN) {
                boolean atZero = allows(data, condition, p, 0);
                if (atZero != allows(data, condition, p, 1)) {
                    selections.add(new Selection(formula.name(), atZero ? 0 : 1));
                }
            }
        }
        return selections;
    }

    /** Whether a condition can hold at a probit's level, with all else unknown. */
    private static boolean allows(NewData data, Expr condition, int probit, int level) {
        Expr outcome = data.plans.get(probit).formula().response().outcomes().getFirst();
        Map<String, Value> unknown = SuppliedColumn.empty(condition.columns(), data.table);
        SuppliedColumn shown = SuppliedColumn.levels(
                outcome, data.schema.equations().get(probit).levels(), data.table, Column.constant(level));
        unknown.put(SuppliedColumn.key(outcome), shown);
        return new Binder(data.table, unknown).logical(condition).at(0) != 0;
    }
}
