package io.ogive.input.predict;

import io.ogive.Column;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.formula.ResponseCall;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.table.Cells;
import io.ogive.input.value.ComputedColumn;
import io.ogive.input.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** CSV has no value labels, so a labelled column is written in the form that the model will look for. */
final class LabelledOutput {
    private LabelledOutput() {}

    /** Its labels, unless some equation needs its codes. */
    static Column of(Value column, List<FormulaPlan> plans) {
        if (column.labels().isEmpty() || plans.stream().anyMatch(plan -> needsCodes(plan, column.expr))) {
            return column;
        }
        Cells cells = column.table.cells;
        return ComputedColumn.map(column, code -> {
            double label = Double.isFinite(code) ? cells.encode(column.labels().name(code, cells)) : code;
            return Cells.isMissing(label) ? code : label;
        });
    }

    private static boolean needsCodes(FormulaPlan plan, Expr column) {
        ResponseCall response = plan.response();
        List<Expr> uses = new ArrayList<>(response.expr().parts());
        if (response.form() == ResponseForm.MULTINOMIAL
                && column.equals(response.arguments().required("alt"))) {
            uses.remove(column);
        }
        Stream.ofNullable(plan.formula().condition()).forEach(uses::add);
        uses.addAll(plan.regressors());
        return uses.stream().anyMatch(use -> needsCodes(use, column));
    }

    private static boolean needsCodes(Expr use, Expr column) {
        boolean byLabel = switch (use) {
            case Expr.Call call -> List.of("factor", "as.factor").contains(call.function());
            case Expr.Binary pair ->
                List.of("==", "!=").contains(pair.operator())
                        && (pair.left() instanceof Expr.Text || pair.right() instanceof Expr.Text);
            default -> false;
        };
        if (byLabel && use.parts().contains(column)) {
            return false;
        }
        return use.equals(column) || use.parts().stream().anyMatch(part -> needsCodes(part, column));
    }
}
