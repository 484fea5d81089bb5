package io.ogive.input.bind;

import io.ogive.input.ModelSchema;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.FormulaPlan;
import io.ogive.input.table.DataTable;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.Value;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A formula that is bound to a table, with what {@link RowUsage} needs to decide its rows. */
public abstract class BoundFormula {
    public final FormulaPlan plan;
    public final String name;
    public final @Nullable Value condition;
    public final RowMask rows;
    public final RequiredValues required;

    final DataTable table;

    BoundFormula(FormulaPlan plan, RequiredValues required) {
        table = required.binder.table;
        this.plan = plan;
        Formula formula = plan.formula();
        name = formula.name();
        condition = formula.condition() == null ? null : required.binder.logical(formula.condition());
        rows = required.rows;
        this.required = required;
    }

    /** A choice or an equation. */
    public static BoundFormula of(FormulaPlan plan, RequiredValues required) {
        return plan.formula().isChoice() ? new BoundChoice(plan, required) : new BoundEquation(plan, required);
    }

    /** The levels of an ordered or a choice response. Call it, like the methods below, once the model is made. */
    public List<String> levels() {
        return List.of();
    }

    public List<String> coefficients() {
        return List.of();
    }

    /** The equation as it could be typed for any file. */
    String text() {
        return plan.text();
    }

    public final Map<String, List<String>> factors() {
        return required.factors;
    }

    public final ModelSchema.Part describe() {
        return new ModelSchema.Part(
                name, text(), required.factors, levels(), coefficients(), required.binder.constants);
    }
}
