package io.ogive.input.prepare;

import io.ogive.input.bind.BoundFormula;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.formula.PanelCall;
import io.ogive.input.table.Cells;
import io.ogive.input.value.StoredColumn;
import io.ogive.input.value.Value;
import java.util.List;
import java.util.Set;

/** Finds the regressors' columns whose effect is a change from 0 to 1, and not a slope. */
final class BinaryColumns {
    private BinaryColumns() {}

    /** Those that are 0 or 1 in every row of each equation that uses them. */
    static List<String> of(List<? extends BoundFormula> equations) {
        Set<String> columns = FormulaPlan.union(equations, equation -> equation.plan.regressorVariables());
        for (BoundFormula equation : equations) {
            for (PanelCall call : PanelCall.within(equation.plan.regressors())) {
                if (!isBinary(equation.required.binder.bind(call.call()), equation)) {
                    columns.remove(call.call().toString());
                }
            }
            for (String name : equation.plan.regressorColumns()) {
                if (!isBinary(new StoredColumn(equation.required.binder.table, name), equation)) {
                    columns.remove(name);
                }
            }
        }
        return List.copyOf(columns);
    }

    private static boolean isBinary(Value column, BoundFormula equation) {
        boolean known = column instanceof StoredColumn stored && stored.profile.binary();
        for (long row = 0; !known && row < equation.rows.size(); row++) {
            double cell = equation.rows.contains(row) ? column.at(row) : 0;
            if (cell != 0 && cell != 1 && !Cells.isMissing(cell)) {
                return false;
            }
        }
        return true;
    }
}
