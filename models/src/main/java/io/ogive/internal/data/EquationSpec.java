package io.ogive.internal.data;

import io.ogive.Column;
import io.ogive.internal.family.Response;
import io.ogive.internal.family.Slot;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One equation as a user described it.
 *
 * @param terms the regressors' names, with the intercept if there is one
 * @param condition nonzero in the rows where the equation applies
 */
public record EquationSpec(
        String name,
        Response response,
        List<String> terms,
        List<Column> regressors,
        @Nullable Column offset,
        Column condition) {

    public static final String INTERCEPT = "(Intercept)";

    public EquationSpec withResponse(Response other) {
        return new EquationSpec(name, other, terms, regressors, offset, condition);
    }

    public EquationSpec withName(String other) {
        return new EquationSpec(other, response, terms, regressors, offset, condition);
    }

    public EquationSpec withCondition(Column other) {
        return new EquationSpec(name, response, terms, regressors, offset, other);
    }

    /** The value that a slot has in every row, or NaN if it varies. */
    double constant(Slot slot) {
        return slot == Slot.OFFSET && offset != null ? Double.NaN : response.constant(slot);
    }
}
