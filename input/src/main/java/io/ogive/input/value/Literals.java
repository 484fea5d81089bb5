package io.ogive.input.value;

import io.ogive.input.formula.CallArguments;
import io.ogive.input.formula.DataDependence;
import io.ogive.input.formula.Expr;
import io.ogive.kernel.BadInputException;
import java.util.List;
import java.util.stream.IntStream;

/** The arguments of a call that name no column: numbers, switches and lists. */
final class Literals {
    private static final int MOST_IN_RANGE = 10_000;

    private Literals() {}

    static double number(Expr expr, Binder binder) {
        double number = expr.columns().isEmpty() ? binder.number(expr).at(0) : Double.NaN;
        if (Double.isNaN(number)) {
            throw new BadInputException(expr + " stands where a constant number is needed");
        }
        return number + 0.0;
    }

    static int count(CallArguments arguments, String parameter, int absent, int most, Binder binder) {
        Expr given = arguments.optional(parameter);
        double count = given == null ? absent : given.columns().isEmpty() ? number(given, binder) : Double.NaN;
        if (count != Math.rint(count) || count < 1 || count > most) {
            throw arguments.refusal("needs a whole number from 1 to " + most + " as its " + parameter);
        }
        return (int) count;
    }

    static boolean truth(CallArguments arguments, String parameter, boolean absent) {
        return switch (arguments.optional(parameter)) {
            case null -> absent;
            case Expr.Logical logical -> logical.value();
            default -> throw arguments.refusal("needs TRUE or FALSE as its " + parameter);
        };
    }

    /** The elements of {@code c(...)}, {@code seq(...)} or {@code a:b}. Anything else is a list of one. */
    static List<Expr> list(Expr expr, Binder binder) {
        if (!expr.columns().isEmpty()) {
            throw new BadInputException(expr + " must list numbers or quoted text, as in c(1, 2) or c(\"a\", \"b\")");
        }
        if (!DataDependence.isList(expr)) {
            return List.of(expr);
        }
        if (expr instanceof Expr.Call call && call.function().equals("c")) {
            return call.parts().stream()
                    .flatMap(part -> list(part, binder).stream())
                    .toList();
        }
        CallArguments range = new CallArguments(
                expr instanceof Expr.Call call
                        ? call
                        : new Expr.Call(
                                "seq",
                                expr.parts().stream()
                                        .map(end -> new Expr.Argument(null, end))
                                        .toList()),
                List.of("from", "to", "by"));
        double from = number(range.required("from"), binder);
        double to = number(range.required("to"), binder);
        Expr step = range.optional("by");
        double by = step == null ? Math.copySign(1, to - from) : number(step, binder);
        // R's allowance for rounding, so that seq(0, 1, 0.1) reaches 1.
        double steps = Math.floor((to - from) / by + 1e-10);
        if (!(steps >= 0 && steps < MOST_IN_RANGE)) {
            throw new BadInputException(expr + " must make from 1 to " + MOST_IN_RANGE + " numbers");
        }
        return IntStream.rangeClosed(0, (int) steps)
                .<Expr>mapToObj(
                        i -> new Expr.Numeral(by > 0 ? Math.min(from + i * by, to) : Math.max(from + i * by, to)))
                .toList();
    }

    static double[] sortedNumbers(Expr expr, Binder binder) {
        return list(expr, binder).stream()
                .mapToDouble(element -> number(element, binder))
                .sorted()
                .toArray();
    }
}
