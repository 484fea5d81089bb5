package io.ogive.workflow.internal.format;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers for people to read, the same in every locale. What is undefined is a full stop, as in Stata. */
public final class Numbers {
    private static final int DIGITS = 5;
    private static final int MOST_DIGITS = 15;
    private static final int BRIEF_DECIMALS = 3;

    /** Powers of ten outside which plain notation is mostly zeros. */
    private static final int SMALLEST_PLAIN = -4;

    private static final int LARGEST_PLAIN = 6;

    private static final double SMALLEST_P = 1e-4;

    private Numbers() {}

    /** Five significant digits. */
    public static String significant(double value) {
        return significant(value, Double.NaN);
    }

    /**
     * Five significant digits, or as many as reach the second digit of the error, so that an interval's ends differ.
     */
    public static String significant(double value, double error) {
        if (!Double.isFinite(value) || value == 0) {
            return fixed(value, 0);
        }
        BigDecimal exact = new BigDecimal(value);
        int digits = error > 0 && Double.isFinite(error)
                ? Math.clamp(exponent(exact) - exponent(new BigDecimal(error)) + 2L, DIGITS, MOST_DIGITS)
                : DIGITS;
        BigDecimal rounded = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
        int exponent = exponent(rounded);
        if (exponent >= SMALLEST_PLAIN && exponent <= Math.max(LARGEST_PLAIN, digits - 1)) {
            return fixed(value, Math.max(0, digits - 1 - exponent));
        }
        String mantissa = rounded.scaleByPowerOfTen(-exponent)
                .setScale(digits - 1, RoundingMode.HALF_EVEN)
                .toPlainString();
        return mantissa + (exponent < 0 ? "e-" : "e+") + (Math.abs(exponent) < 10 ? "0" : "") + Math.abs(exponent);
    }

    /**
     * For a paper's table: three decimals, or as many as reach the second digit of a small error, or none for a large.
     */
    public static String brief(double value, double error) {
        double size = error > 0 && Double.isFinite(error) ? error : Math.abs(value);
        if (!Double.isFinite(size) || size == 0) {
            return fixed(value, BRIEF_DECIMALS);
        }
        int exponent = exponent(BigDecimal.valueOf(size));
        if (Math.abs(exponent) > LARGEST_PLAIN) {
            return significant(value, error);
        }
        return fixed(value, exponent >= BRIEF_DECIMALS ? 0 : Math.max(BRIEF_DECIMALS, 1 - exponent));
    }

    /** A set number of decimals, unless the value is too large for them to mean anything. */
    public static String fixed(double value, int decimals) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "." : value > 0 ? "Inf" : "-Inf";
        }
        return Math.abs(value) >= Math.pow(10, MOST_DIGITS)
                ? significant(value)
                : new BigDecimal(value)
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .toPlainString();
    }

    public static String probability(double p) {
        return p < SMALLEST_P ? "<" + fixed(SMALLEST_P, 4) : fixed(p, 4);
    }

    /** A count, with commas between its thousands. A sum of weights may have a fraction. */
    public static String count(double value) {
        if (!isWhole(value)) {
            return significant(value, 0.1);
        }
        StringBuilder digits = new StringBuilder().append((long) value);
        for (int at = digits.length() - 3; at > 0; at -= 3) {
            digits.insert(at, ',');
        }
        return digits.toString();
    }

    /** Such as "1 row" or "1,200 rows". */
    public static String count(long value, String noun) {
        return count((double) value) + " " + noun + (value == 1 ? "" : "s");
    }

    public static boolean isWhole(double value) {
        return value == Math.rint(value) && Math.abs(value) <= 0x1p53;
    }

    private static int exponent(BigDecimal value) {
        return value.precision() - value.scale() - 1;
    }
}
