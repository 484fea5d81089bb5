package io.ogive.input.predict;

import io.ogive.Effect;
import java.util.List;

/**
 * Effects that are averaged in one way.
 *
 * @param meaning says what is averaged, as a sentence without its full stop
 * @param rows the rows of the file that the average covers, whatever their weights
 */
public record EffectTable(
        String equation, Kind kind, String meaning, long rows, List<Effect> effects, Setting setting) {
    /** Of all the rows, as they are. */
    public EffectTable(String equation, Kind kind, String meaning, long rows, List<Effect> effects) {
        this(equation, kind, meaning, rows, effects, Setting.NONE);
    }

    public enum Kind {
        MARGINAL,
        GIVEN_SELECTION,
        THROUGH_TREATMENT,
        AVERAGE_TREATMENT,
        ON_TREATED,
        EXPECTED_TREATMENT
    }
}
