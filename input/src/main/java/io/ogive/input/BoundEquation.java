package io.ogive.input;

import io.ogive.Equation;
import io.ogive.Regressors;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An equation whose expressions are bound to a table. Its rows are decided next, and its levels last. */
final class BoundEquation extends Bound {
    final ModelMatrix matrix;

    private final Function<Regressors, Equation> estimator;

    private final boolean intercept;
    private final @Nullable Value offset;

    BoundEquation(Plan plan, Table table) {
        super(plan.formula(), table);
        Response response = plan.formula().response();
        estimator = response.form().bind(response.arguments(), needs);
        // Cut points span a constant, whatever the terms say.
        matrix = new ModelMatrix(
                plan.terms(), plan.terms().intercept() || response.form() == ResponseForm.ORDERED, needs);
        intercept = plan.terms().intercept();
        Expr sum = null;
        for (Expr.Call call : plan.terms().offsets()) {
            sum = sum == null ? Arguments.only(call) : new Expr.Binary("+", sum, Arguments.only(call));
        }
        offset = sum == null ? null : needs.number(sum);
    }

    /** Call it once {@link RowUsage} has decided the rows. */
    Equation equation() {
        Regressors x =
                intercept ? Regressors.intercept() : Regressors.intercept().withoutIntercept();
        for (ModelMatrix.Named column : matrix.columns(rows)) {
            x = x.with(column.name(), column.column());
        }
        Equation equation =
                estimator.apply(offset == null ? x : x.offset(offset)).named(name);
        return rows.isFull() ? equation : equation.where(rows);
    }
}
