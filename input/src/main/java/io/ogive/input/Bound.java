package io.ogive.input;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A formula that is bound to a table, with what {@link RowUsage} needs to decide its rows. */
abstract class Bound {
    final Plan plan;
    final String name;
    final @Nullable Value condition;
    final RowMask rows;
    final Needs needs;

    Bound(Plan plan, Needs needs) {
        this.plan = plan;
        Formula formula = plan.formula();
        name = formula.name();
        condition = formula.condition() == null ? null : needs.binder.logical(formula.condition());
        rows = needs.rows;
        this.needs = needs;
    }

    /** A choice or an equation. */
    static Bound of(Plan plan, Needs needs) {
        return plan.formula().isChoice() ? new BoundChoice(plan, needs) : new BoundEquation(plan, needs);
    }

    /** The levels of an ordered or a choice response. Call it, like the methods below, once the model is made. */
    List<String> levels() {
        return List.of();
    }

    List<String> coefficients() {
        return List.of();
    }

    final Blueprint.Part describe() {
        return new Blueprint.Part(name, plan.text(), needs.factors, levels(), coefficients());
    }
}
