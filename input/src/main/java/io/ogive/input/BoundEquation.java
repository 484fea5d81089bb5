package io.ogive.input;

import io.ogive.Equation;
import io.ogive.Regressors;
import java.util.function.Function;

/** An equation whose expressions are bound to a table. Its rows are decided next, and its levels last. */
final class BoundEquation extends Bound {
    final RightSide right;

    private final Function<Regressors, Equation> estimator;

    BoundEquation(Plan plan, Table table) {
        super(plan.formula(), table);
        Response response = plan.formula().response();
        estimator = response.form().bind(response.arguments(), needs);
        // Cut points span a constant, whatever the terms say.
        right = new RightSide(plan.terms(), response.form() == ResponseForm.ORDERED, needs);
    }

    /** Call it once {@link RowUsage} has decided the rows. */
    Equation equation() {
        Equation equation = estimator.apply(right.regressors(rows)).named(name);
        return rows.isFull() ? equation : equation.where(rows);
    }
}
