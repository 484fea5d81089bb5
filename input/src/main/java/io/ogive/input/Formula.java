package io.ogive.input;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An equation as it was typed: {@code [label:] response ~ terms [if condition]}. */
record Formula(
        @Nullable String label,
        Response response,
        Expr terms,
        @Nullable Expr condition) {

    /** The label, or else the first column in the response. */
    String name() {
        return label != null ? label : response.columns().getFirst();
    }

    Set<String> conditionColumns() {
        return condition == null ? Set.of() : condition.columns();
    }

    /** The column that tells the cases of a multinomial response apart. */
    String caseColumn() {
        return response.arguments().required("id").columns().iterator().next();
    }

    /** Whether it describes a table of counts, and not a latent variable. */
    boolean isTable() {
        return response.form() == ResponseForm.COUNTS;
    }
}
