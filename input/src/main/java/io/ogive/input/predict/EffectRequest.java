package io.ogive.input.predict;

import io.ogive.kernel.BadInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What to average, at which values and over which rows. docs/effects.md has the syntax of each part.
 *
 * @param variables those whose effects are wanted, or none for all
 * @param at for each variable that is held, its values, as in {@code kids=0,1}
 * @param by the columns whose values make the groups
 * @param condition what a row must meet to count
 * @param contrasts those held variables and columns of groups whose later values are compared with their first
 */
public record EffectRequest(
        List<String> variables,
        Measure measure,
        List<String> at,
        List<String> by,
        @Nullable String condition,
        List<String> contrasts) {

    /** The margin itself, or a derivative as Stata names it: e marks the side that is in logs. */
    public enum Measure {
        MARGIN("Predictive margins of "),
        DYDX("Average marginal effects on "),
        EYEX("Average elasticities of "),
        EYDX("Average semi-elasticities, d log y / dx, of "),
        DYEX("Average semi-elasticities, dy / d log x, of ");

        /** What comes before the response in a table's title. */
        final String opening;

        Measure(String opening) {
            this.opening = opening;
        }

        public boolean logsOutcome() {
            return this == EYEX || this == EYDX;
        }

        boolean logsVariable() {
            return this == EYEX || this == DYEX;
        }
    }

    public EffectRequest {
        if (measure == Measure.MARGIN && !variables.isEmpty()) {
            throw new BadInputException(
                    "a margin is the level of an outcome, and no variable's effect; for the margins at"
                            + " some values of " + variables.getFirst() + ", give those with --at");
        }
    }

    /** Plain effects over all the rows. */
    public static EffectRequest of(List<String> variables) {
        return new EffectRequest(variables, Measure.DYDX, List.of(), List.of(), null, List.of());
    }
}
