package io.ogive.input;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Locale;

/** How numbers, text and suggestions appear in names and messages. */
public final class Wording {
    /** A longer list would bury the message. */
    public static final int MOST_LISTED = 20;

    private Wording() {}

    /** The first of some names, with a count of any others. */
    public static String list(Collection<String> names) {
        String first = String.join(", ", names.stream().limit(MOST_LISTED).toList());
        return names.size() > MOST_LISTED ? first + " and " + (names.size() - MOST_LISTED) + " more" : first;
    }

    public static String quoted(String text) {
        return "\"" + text + "\"";
    }

    /** Text as an equation spells it, in the quotes that it does not hold. */
    public static String literal(String text) {
        return text.contains("\"") ? "'" + text + "'" : quoted(text);
    }

    /** A value from a data file: whole numbers in full, and others as {@link #shortest}. */
    public static String number(double value) {
        return value == Math.rint(value) && Math.abs(value) < 1e15 ? Long.toString((long) value) : shortest(value);
    }

    /** The narrower of fixed and scientific notation, as R prints a number. */
    public static String shortest(double value) {
        if (Double.isInfinite(value)) {
            return value > 0 ? "Inf" : "-Inf";
        }
        BigDecimal decimal = BigDecimal.valueOf(Math.abs(value)).stripTrailingZeros();
        int exponent = decimal.precision() - decimal.scale() - 1;
        String fixed = decimal.toPlainString();
        String scientific = decimal.movePointLeft(exponent).stripTrailingZeros().toPlainString()
                + (exponent < 0 ? "e-" : "e+")
                + (Math.abs(exponent) < 10 ? "0" : "")
                + Math.abs(exponent);
        return (value < 0 ? "-" : "") + (fixed.length() <= scientific.length() ? fixed : scientific);
    }

    /** Ends a message about an unknown word: with a likely slip if there is one, else the nearest and the choices. */
    public static String suggestion(String word, Collection<String> known) {
        String nearest = "";
        int least = Integer.MAX_VALUE;
        for (String candidate : known) {
            int distance = distance(word.toLowerCase(Locale.ROOT), candidate.toLowerCase(Locale.ROOT));
            if (distance < least) {
                least = distance;
                nearest = candidate;
            }
        }
        if (least <= (word.length() + 2) / 3) {
            return "; did you mean " + nearest + "?";
        }
        if (known.size() > MOST_LISTED) {
            return "; the nearest is " + nearest;
        }
        return known.isEmpty() ? "" : "; the choices are " + String.join(", ", known);
    }

    /** Levenshtein's distance: the fewest insertions, deletions and replacements. */
    private static int distance(String a, String b) {
        int[] costs = new int[b.length() + 1];
        for (int j = 0; j < costs.length; j++) {
            costs[j] = j;
        }
        for (int i = 0; i < a.length(); i++) {
            int diagonal = costs[0]++;
            for (int j = 1; j < costs.length; j++) {
                int replaced = diagonal + (a.charAt(i) == b.charAt(j - 1) ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.min(replaced, Math.min(costs[j], costs[j - 1]) + 1);
            }
        }
        return costs[b.length()];
    }
}
