package io.ogive.internal.family;

import io.ogive.kernel.BadInputException;

/** Checks on single data values, and how messages show them. */
public final class Values {
    /** Squares of larger values, summed over the rows, could overflow. */
    public static final double LARGEST = 1e140;

    private Values() {}

    /** A number as a user would type it. */
    public static String show(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e15
                ? Long.toString((long) value)
                : Double.toString(value);
    }

    static double requireUsable(double value) {
        if (!(Math.abs(value) <= LARGEST)) {
            throw new BadInputException(whyUnusable(value));
        }
        return value;
    }

    public static String whyUnusable(double value) {
        if (Double.isNaN(value)) {
            return "is missing (NaN)";
        }
        return Double.isInfinite(value) ? "is infinite" : "is " + value + ", too large to square; rescale it";
    }
}
