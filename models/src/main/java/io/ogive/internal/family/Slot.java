package io.ogive.internal.family;

/** The numbers that an equation keeps for a row, beside its regressors. */
public enum Slot {
    /** The value, the finite end of a one-sided range, or the lower end of a two-sided one. */
    BOUND,
    /** The width of a two-sided range, kept apart because a difference of close ends has few digits. */
    WIDTH,
    /** The limit below which the row would have been censored. */
    CENSOR_LOWER,
    CENSOR_UPPER,
    /** The limit below which the row would not have been in the data. */
    TRUNCATE_LOWER,
    TRUNCATE_UPPER,
    /** A known part of the linear predictor. */
    OFFSET;

    public static final Slot[] ALL = values();

    @SuppressWarnings("EnumOrdinal")
    public int index() {
        return ordinal();
    }

    /** Whether the number is a position on the response's axis, which moves when the response is centred. */
    public boolean isPosition() {
        return this != WIDTH && this != OFFSET;
    }
}
