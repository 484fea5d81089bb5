package io.ogive.input.bind;

import io.ogive.Regressors;
import io.ogive.input.formula.CallArguments;
import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Terms;
import io.ogive.input.value.RowMask;
import io.ogive.input.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Terms bound to a table, which become regressors once the rows in use are known. */
public final class RightSide {
    static final String INTERCEPT = "(Intercept)";

    public final ModelMatrix matrix;

    /** The names of the columns but the intercept, after {@link #regressors}. */
    final List<String> names = new ArrayList<>();

    final boolean intercept;

    private final @Nullable Value offset;

    /** Takes whether the model spans a constant whatever the terms say, which decides how factors are coded. */
    RightSide(Terms terms, boolean spansConstant, RequiredValues required) {
        intercept = terms.intercept();
        matrix = new ModelMatrix(terms, intercept || spansConstant, required);
        Expr sum = null;
        for (Expr.Call call : terms.offsets()) {
            sum = sum == null ? CallArguments.only(call) : new Expr.Binary("+", sum, CallArguments.only(call));
        }
        offset = sum == null ? null : required.number(sum);
    }

    Regressors regressors(RowMask rows) {
        Regressors x =
                intercept ? Regressors.intercept() : Regressors.intercept().withoutIntercept();
        names.clear();
        for (ModelMatrix.Named column : matrix.columns(rows)) {
            x = x.with(column.name(), column.column());
            names.add(column.name());
        }
        return offset == null ? x : x.offset(offset);
    }
}
