package io.ogive.input.formula;

import io.ogive.Column;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How a {@link ResponseForm} asks for the columns of its arguments. A row that lacks one of them is dropped. */
public interface ResponseColumns {
    /** Ordered levels. With no labels, the codes are the values themselves. */
    record Levels(Column codes, List<String> labels) {}

    Column number(Expr expr);

    Column binary(Expr expr);

    /** A Tobit's value, in which log(0) lies past any finite limit. */
    Column censored(Expr expr, Column lower, Column upper);

    /** A limit may be infinite. Takes its value where none is given. */
    Column limit(@Nullable Expr expr, double absent);

    /** The two ends of an interval, of which a row may lack one. */
    List<Column> ends(Expr lower, Expr upper);

    /** Those of the arguments {@code y} and {@code levels}, which are known once the rows in use are. */
    Supplier<Levels> levels(CallArguments arguments);
}
