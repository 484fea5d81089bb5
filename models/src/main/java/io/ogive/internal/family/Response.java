package io.ogive.internal.family;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An observation rule: how a row's values describe the cell of a latent variable. It is all that a model adds. */
public interface Response {
    /** The code of a row that shows nothing. */
    int NO_CELL = -1;

    /** What fixes the units of the latent variable. */
    enum Scale {
        /** The data do: bounds are known and the variance is estimated. A code is a {@link Cell}. */
        MEASURED,
        /** Nothing does: the variance is 1, the first cut point is 0, and a code is a level. */
        CATEGORICAL,
        /**
         * The latent variable is an alternative's utility less the base's. The first such variance is 1, the bound is 0,
         * and a cell is {@link Cell#BELOW} for an alternative that was not chosen.
         */
        CHOICE,
        /** The latent variable is an exponential duration, not a normal. A code is a {@link Cell}. */
        DURATION
    }

    Scale scale();

    /** The model's name in output, such as "tobit". */
    String kind();

    /** The columns that {@link #classify} reads. */
    List<Column> inputs();

    /** The rule for these data, for one that must see the response before it can classify a row. */
    default Response surveyed(String name, long rows, Column condition, @Nullable Column weights) {
        return this;
    }

    /** The number of codes. */
    int codes();

    /**
     * Describes one row.
     *
     * @param input the row's value in each of {@link #inputs}
     * @param slots takes the row's value for each {@link Slot} that is not {@link #constant}
     * @return the row's code, or {@link #NO_CELL}
     * @throws BadInputException with words that follow the equation's name, and to which the caller adds the row
     */
    int classify(double[] input, double[] slots);

    /** The value that a slot has in every row, or NaN if it varies. */
    default double constant(Slot slot) {
        return switch (slot) {
            case BOUND -> scale() == Scale.CATEGORICAL || scale() == Scale.CHOICE ? 0 : Double.NaN;
            case WIDTH, OFFSET -> 0;
            case CENSOR_LOWER, TRUNCATE_LOWER -> Double.NEGATIVE_INFINITY;
            case CENSOR_UPPER, TRUNCATE_UPPER -> Double.POSITIVE_INFINITY;
        };
    }

    /** Whether every row shows its value, with no limit of any kind. */
    default boolean isLinear() {
        return false;
    }

    /** Whether the rule has limits at which a value piles up, even if they are infinite. */
    default boolean isCensored() {
        return false;
    }

    default boolean isTruncated() {
        return !Double.isInfinite(constant(Slot.TRUNCATE_LOWER)) || !Double.isInfinite(constant(Slot.TRUNCATE_UPPER));
    }

    /** What to call the rows of a code when they are counted. */
    String label(int code);

    /** Refuses data whose counts of rows by code leave nothing to estimate. */
    void check(String name, long[] counts);

    /** Whether the rule also says what each row would have shown at other values, as expected information needs. */
    default boolean knowsEveryOutcome() {
        return true;
    }

    /** Whether the intercept is reported as the first of the cut points. */
    default boolean reportsCuts() {
        return false;
    }

    default Cell cell(int code) {
        if (code == NO_CELL) {
            return Cell.ABSENT;
        }
        if (scale() != Scale.CATEGORICAL) {
            return Cell.ofCode(code);
        }
        if (code == 0) {
            return Cell.BELOW;
        }
        return code == codes() - 1 ? Cell.ABOVE : Cell.BETWEEN;
    }
}
