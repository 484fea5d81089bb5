package io.ogive.input.formula;

import io.ogive.kernel.BadInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The calls whose value in one row depends on the other rows, through constants such as a mean or knots. */
public final class DataDependence {
    private DataDependence() {}

    /** The arguments of {@code poly}, {@code scale}, {@code ns} or {@code cut}, in R's order. */
    public static CallArguments arguments(Expr.Call call) {
        return new CallArguments(
                call,
                switch (call.function()) {
                    case "poly" -> List.of("x", "degree", "raw");
                    case "scale" -> List.of("x", "center", "scale");
                    case "ns" -> List.of("x", "df", "knots", "intercept", "Boundary.knots");
                    default -> List.of("x", "breaks", "labels", "include.lowest", "right", "dig.lab");
                });
    }

    /** The way to state a call's constants, or null if it takes none from the data. */
    private static @Nullable String statedForm(Expr.Call call) {
        return switch (call.function()) {
            case "poly" ->
                new Expr.Logical(true).equals(arguments(call).optional("raw")) ? null : "poly(x, 2, raw=TRUE)";
            case "scale" ->
                isOn(arguments(call).optional("center")) || isOn(arguments(call).optional("scale"))
                        ? "scale(x, center=40, scale=10)"
                        : null;
            case "ns" ->
                arguments(call).optional("knots") == null || arguments(call).optional("Boundary.knots") == null
                        ? "ns(x, knots=c(30, 50), Boundary.knots=c(18, 65))"
                        : null;
            case "cut" -> isList(arguments(call).required("breaks")) ? null : "cut(x, c(0, 30, 50, Inf))";
            default -> null;
        };
    }

    /** Whether an argument of {@code scale} asks for the data's own value. */
    public static boolean isOn(@Nullable Expr argument) {
        return argument == null || argument.equals(new Expr.Logical(true));
    }

    /** Whether it is {@code c(...)}, {@code seq(...)} or {@code a:b}. */
    public static boolean isList(Expr expr) {
        return (expr instanceof Expr.Call call && List.of("c", "seq").contains(call.function()))
                || (expr instanceof Expr.Binary range && range.operator().equals(":"));
    }

    /** Refuses any such call within an expression. Takes what the call therefore cannot do. */
    public static void refuse(Expr expr, String consequence) {
        String stated = expr instanceof Expr.Call call ? statedForm(call) : null;
        if (stated != null) {
            throw new BadInputException(expr + " depends on all the rows, and " + consequence
                    + "; use a form that does not, as in " + stated);
        }
        expr.parts().forEach(part -> refuse(part, consequence));
    }
}
