package io.ogive.internal.family;

/** What a row shows of one latent variable. */
public enum Cell {
    /** Its value. */
    POINT,
    /** That it is below a bound. */
    BELOW,
    /** That it is above a bound. */
    ABOVE,
    /** That it is between two bounds. */
    BETWEEN,
    /** That it is the largest of a choice's utilities, where the base alternative is not on offer. */
    LARGEST,
    /** That it is the largest of a choice's utilities, and above the base alternative's zero. */
    LARGEST_ABOVE,
    /** Nothing: the equation does not apply. */
    ABSENT,
    /** In a block that is packed by row: whatever each row's own code says. */
    BY_ROW;

    private static final Cell[] BY_CODE = values();

    /** The number of codes that a measured response uses. */
    static final int CODES = 4;

    /** How {@link Response#classify} names this cell for a measured response. */
    @SuppressWarnings("EnumOrdinal")
    public int code() {
        return ordinal();
    }

    static Cell ofCode(int code) {
        return BY_CODE[code];
    }

    /** -1 for a cell below its bound, which is reflected so that every one-sided range is [a, ∞); else 1. */
    public double side() {
        return this == BELOW ? -1 : 1;
    }
}
