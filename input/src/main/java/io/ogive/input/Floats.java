package io.ogive.input;

/** Single-precision values from a file or a DataFrame, as the numbers that were typed. */
public final class Floats {
    /** Every power of ten up to this one is exact in a double. */
    private static final double[] POWERS_OF_TEN = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22
    };

    private Floats() {}

    /**
     * The decimal of up to seven digits that a float stands for, if there is one, and else its exact value. A float
     * holds 0.1 as 0.100000001, which would otherwise escape {@code lower=0.1} and {@code x == 0.1}.
     */
    public static double widened(float value) {
        double exact = value;
        if (exact == Math.rint(exact) || Double.isNaN(exact)) {
            return exact;
        }
        int sixDigits = 5 - (int) Math.floor(Math.log10(Math.abs(exact)));
        for (int decimals = Math.max(0, sixDigits);
                decimals <= sixDigits + 1 && decimals < POWERS_OF_TEN.length;
                decimals++) {
            double rounded = Math.rint(exact * POWERS_OF_TEN[decimals]) / POWERS_OF_TEN[decimals];
            if ((float) rounded == value) {
                return rounded;
            }
        }
        return exact;
    }
}
