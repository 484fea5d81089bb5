package io.ogive.input.predict;

import io.ogive.input.formula.Expr;
import io.ogive.input.formula.Formula;
import io.ogive.input.formula.ResponseCall;
import io.ogive.input.formula.ResponseForm.Shows;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What equations' responses are, where their names do not say: {@code log(wage) ~ x} is named {@code wage}. */
public final class Responses {
    private Responses() {}

    /** The responses that are not bare columns, as typed, by the names of their equations. */
    public static Map<String, String> transformed(List<String> equations) {
        Map<String, String> responses = new LinkedHashMap<>();
        for (Formula formula : Formula.parse(equations)) {
            if (isTransformed(formula)) {
                responses.put(formula.name(), text(formula));
            }
        }
        return Collections.unmodifiableMap(responses);
    }

    /** For each transformed response that has a mean, a sentence that says of what. */
    public static List<String> scaleNotes(List<String> equations) {
        return Formula.parse(equations).stream()
                .filter(formula -> isTransformed(formula) && hasMean(formula))
                .map(formula -> "mean(" + formula.name() + ") is the mean of " + text(formula)
                        + ": predictions are not transformed back")
                .toList();
    }

    public static boolean lastIsProbit(List<String> equations) {
        return Formula.outline(equations).getLast().response().shows() == Shows.SIGN;
    }

    /** An equation as a sentence names it: {@code wage}, {@code log(wage)}, or with a label {@code union (log(wage))}. */
    static String title(Formula formula) {
        if (!isTransformed(formula)) {
            return formula.name();
        }
        return formula.label() == null ? text(formula) : formula.name() + " (" + text(formula) + ")";
    }

    private static boolean hasMean(Formula formula) {
        return List.of(Shows.VALUE, Shows.RANGE, Shows.DURATION)
                .contains(formula.response().shows());
    }

    private static boolean isTransformed(Formula formula) {
        return !values(formula.response()).stream().allMatch(Expr.Name.class::isInstance);
    }

    private static String text(Formula formula) {
        return values(formula.response()).stream().map(Expr::toString).collect(Collectors.joining(" to "));
    }

    /** An interval's two ends, or else the outcome without a duration's event. */
    private static List<Expr> values(ResponseCall response) {
        return response.innermost().shows() == Shows.RANGE ? response.outcomes() : List.of(response.outcome());
    }
}
