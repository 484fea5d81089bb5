package io.ogive.input;

import io.ogive.Equation;
import io.ogive.Regressors;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** An equation whose expressions are bound to a table. Its rows are decided next, and its levels last. */
final class BoundEquation extends Bound {
    final RightSide right;

    private final Function<Regressors, Equation> estimator;

    BoundEquation(Plan plan, Table table) {
        super(plan, table);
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

    @Override
    List<String> levels() {
        Response response = plan.formula().response();
        if (response.form() != ResponseForm.ORDERED) {
            return List.of();
        }
        Value y = needs.binder.bind(response.arguments().required("y"));
        List<String> used = new Factor(y.expr, y, rows).labels();
        Expr listed = response.arguments().optional("levels");
        if (listed == null || y.kind == Value.Kind.LOGICAL) {
            return used;
        }
        return new Ranks(y, listed, needs.binder)
                .labels.stream().filter(used::contains).toList();
    }

    @Override
    List<String> coefficients() {
        List<String> terms = new ArrayList<>(right.names);
        if (right.intercept && plan.formula().response().form() != ResponseForm.ORDERED) {
            terms.addFirst(RightSide.INTERCEPT);
        }
        return terms.stream().map(term -> name + "~" + term).toList();
    }
}
