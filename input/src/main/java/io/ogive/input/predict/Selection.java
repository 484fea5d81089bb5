package io.ogive.input.predict;

import io.ogive.Column;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.PanelCall;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.value.Binder;
import io.ogive.input.value.SuppliedColumn;
import io.ogive.input.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A probit of the system, by index and name, and the level, 0 or 1, that it must show for another equation to apply. */
record Selection(int equation, String probit, int level) {

    /** The probits whose levels decide where an equation applies. */
    static List<Selection> of(NewData data, int equation) {
        List<Selection> selections = new ArrayList<>();
        Expr condition = data.formula(equation).condition();
        for (int p = 0; condition != null && p < data.plans.size(); p++) {
            Formula formula = data.formula(p);
            if (p != equation && formula.response().shows() == ResponseForm.Shows.SIGN) {
                boolean atZero = allows(data, condition, p, 0);
                if (atZero != allows(data, condition, p, 1)) {
                    selections.add(new Selection(p, formula.name(), atZero ? 0 : 1));
                }
            }
        }
        return selections;
    }

    /** Whether a condition can hold at a probit's level, with all else unknown. */
    private static boolean allows(NewData data, Expr condition, int probit, int level) {
        Expr outcome = data.formula(probit).response().outcome();
        Map<String, Value> unknown = SuppliedColumn.empty(condition.columns(), data.table);
        for (PanelCall call : PanelCall.within(List.of(condition))) {
            unknown.put(
                    call.call().toString(),
                    new SuppliedColumn(call.call(), Value.Kind.NUMBER, data.table, Column.constant(Double.NaN)));
        }
        SuppliedColumn shown =
                SuppliedColumn.levels(outcome, data.responseLevels(probit), data.table, Column.constant(level));
        unknown.put(SuppliedColumn.key(outcome), shown);
        return new Binder(data.table, unknown).logical(condition).at(0) != 0;
    }
}
