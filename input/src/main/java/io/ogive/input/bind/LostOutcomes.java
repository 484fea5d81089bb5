package io.ogive.input.bind;

import io.ogive.input.formula.Expr;
import io.ogive.input.formula.ResponseCall;
import io.ogive.input.formula.ResponseForm;
import io.ogive.input.table.Cells;
import io.ogive.input.value.Value;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds where dropped rows took one outcome of a probit or Tobit with them. The usual cause is a selection model whose
 * second equation lacks its {@code if}.
 */
public final class LostOutcomes {
    private LostOutcomes() {}

    /** Refuses a probit that is left with one outcome, once rows were dropped. */
    public static void refuse(List<BoundEquation> equations, Map<String, Long> dropped) {
        for (BoundEquation probit : dropped.isEmpty() ? List.<BoundEquation>of() : equations) {
            if (probit.plan.response().shows() != ResponseForm.Shows.SIGN) {
                continue;
            }
            Expr outcome = probit.plan.response().outcome();
            long[] kept = count(probit.required.binder.logical(outcome), probit.rows::contains);
            if (kept[0] > 0 && kept[1] > 0) {
                continue;
            }
            int shown = kept[1] > 0 ? 1 : 0;
            String advice = equations.stream()
                    .filter(other -> mayLackCondition(other, probit, dropped))
                    .findFirst()
                    .map(other -> "; " + advice(other, shows(probit, outcome, shown)))
                    .orElse("");
            throw new BadInputException(probit.name + " is " + shown
                    + " in every row in use, but a binary response needs both outcomes; rows were dropped ("
                    + RowUsage.reasons(dropped) + ")" + advice);
        }
    }

    /** For each outcome of which most rows were dropped for what another equation lacks, while few of the other's were. */
    public static List<String> warnings(List<BoundEquation> equations, Map<String, Long> dropped) {
        List<String> warnings = new ArrayList<>();
        for (BoundEquation selector : equations) {
            Expr selected = selection(selector.plan.response());
            for (BoundEquation other : equations) {
                if (selected == null || !mayLackCondition(other, selector, dropped)) {
                    continue;
                }
                Value outcome = selector.required.binder.logical(selected);
                long[] kept = count(outcome, selector.rows::contains);
                long[] lost = count(outcome, row -> !selector.rows.contains(row) && lacksAValue(other, row));
                for (int gone = 0; gone <= 1; gone++) {
                    if (lost[gone] > kept[gone] && lost[1 - gone] < kept[1 - gone]) {
                        warnings.add(lost[gone] + " of the " + (lost[gone] + kept[gone]) + " rows where "
                                + shows(selector, selected, gone) + " were dropped for lacking a value that "
                                + other.name + " needs; " + advice(other, shows(selector, selected, 1 - gone)));
                    }
                }
            }
        }
        return warnings;
    }

    /** A probit's outcome, or that a Tobit is above its lower limit; else null. */
    private static @Nullable Expr selection(ResponseCall response) {
        if (response.shows() == ResponseForm.Shows.SIGN) {
            return response.outcome();
        }
        Expr lower = response.arguments().optional("lower");
        return lower == null ? null : new Expr.Binary(">", response.outcome(), lower);
    }

    private static boolean mayLackCondition(BoundEquation other, BoundEquation selector, Map<String, Long> dropped) {
        Set<String> own = other.plan.columns();
        own.removeAll(selector.plan.columns());
        return other.condition == null && own.stream().anyMatch(column -> dropped.containsKey("missing " + column));
    }

    private static boolean lacksAValue(BoundEquation equation, long row) {
        return equation.required.requirements.stream()
                .anyMatch(need ->
                        !need.mayBeMissing() && Cells.isMissing(need.value().at(row)));
    }

    /** The zeros and the ones among some rows. */
    private static long[] count(Value outcome, LongPredicate among) {
        long[] counts = new long[2];
        outcome.scan((row, cell) -> {
            if (!Double.isNaN(cell) && among.test(row)) {
                counts[(int) cell]++;
            }
        });
        return counts;
    }

    /** The condition, as it could be typed, that an outcome is 0 or 1. */
    private static String shows(BoundEquation equation, Expr outcome, int level) {
        if (equation.required.binder.bind(outcome).kind == Value.Kind.NUMBER) {
            return outcome + " == " + level;
        }
        return level == 1 ? outcome.toString() : "!(" + outcome + ")";
    }

    private static String advice(BoundEquation other, String condition) {
        return "if " + other.name + " is seen only where " + condition + ", end its equation with 'if " + condition
                + "'";
    }
}
