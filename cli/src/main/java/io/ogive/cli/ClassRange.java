package io.ogive.cli;

import io.ogive.kernel.BadInputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The value of {@code --classes}: {@code K} or {@code A..B}.
 *
 * @param compares whether it was written as a range, which asks for a comparison even if its ends are equal
 */
record ClassRange(int fewest, int most, boolean compares) {
    private static final Pattern FORM = Pattern.compile("([+-]?[0-9]+)(?:\\.\\.([+-]?[0-9]+))?");

    static ClassRange parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches()) {
            throw refusal("a whole number, or a range such as 1..5", text);
        }
        boolean compares = parts.group(2) != null;
        int fewest = count(parts.group(1), text);
        int most = compares ? count(parts.group(2), text) : fewest;
        if (most < fewest) {
            throw refusal("a range from fewer to more, such as " + most + ".." + fewest, text);
        }
        return new ClassRange(fewest, most, compares);
    }

    private static int count(String digits, String text) {
        double value = Double.parseDouble(digits);
        if (value < 1) {
            throw refusal("at least 1", text);
        }
        if (value > Integer.MAX_VALUE) {
            throw refusal("at most " + Integer.MAX_VALUE, text);
        }
        return (int) value;
    }

    private static BadInputException refusal(String rule, String text) {
        return new BadInputException("--classes must be " + rule + ", but is '" + text + "'");
    }
}
