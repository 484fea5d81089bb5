package io.ogive.input.prepare;

import io.ogive.input.bind.BoundFormula;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.table.Cells;
import io.ogive.input.value.StoredColumn;
import java.util.List;
import java.util.Set;

/** Finds the regressors' columns whose effect is a change from 0 to 1, and not a slope. */
final class BinaryColumns {
    private BinaryColumns() {}

    /** Those that are 0 or 1 in every row of each equation that uses them. */
    static List<String> of(List<? extends BoundFormula> equations) {
        Set<String> columns = FormulaPlan.union(equations, equation -> equation.plan.regressorColumns());
        for (BoundFormula equation : equations) {
            for (String name : equation.plan.regressorColumns()) {
                if (!isBinary(new StoredColumn(equation.required.binder.table, name), equation)) {
                    columns.remove(name);
                }
            }
        }
        return List.copyOf(columns);
    }

    private static boolean isBinary(StoredColumn column, BoundFormula equation) {
        for (long row = 0; !column.profile.binary() && row < equation.rows.size(); row++) {
            double cell = equation.rows.contains(row) ? column.at(row) : 0;
            if (cell != 0 && cell != 1 && !Cells.isMissing(cell)) {
                return false;
            }
        }
        return true;
    }
}
