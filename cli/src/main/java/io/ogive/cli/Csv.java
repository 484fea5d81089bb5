package io.ogive.cli;

import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Cells of CSV output, in which a user's names and levels stay text when a spreadsheet opens the file. */
final class Csv {
    private static final String FORMULA_STARTS = "=+-@";
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?");

    private Csv() {}

    /** A text cell, in quotes if it needs them. Semicolons and tabs do, since some spreadsheets split at them. */
    static String text(String text) {
        boolean plain = text.chars().noneMatch(character -> ",;\t\"\r\n".indexOf(character) >= 0);
        return plain ? inert(text) : quoted(text);
    }

    /** A text cell that is always in quotes. */
    static String quoted(String text) {
        return '"' + inert(text).replace("\"", "\"\"") + '"';
    }

    /** A line of text cells, such as a header, with its line end. */
    static String line(List<String> texts) {
        StringJoiner line = new StringJoiner(",", "", "\n");
        for (String text : texts) {
            line.add(text(text));
        }
        return line.toString();
    }

    /** A number with every bit; empty if it is undefined. */
    static String number(double value) {
        if (Double.isInfinite(value)) {
            return value > 0 ? "Inf" : "-Inf";
        }
        if (value == Math.rint(value) && Math.abs(value) < 1e15) {
            return Long.toString((long) value);
        }
        return Double.isNaN(value) ? "" : Double.toString(value);
    }

    /** Quotes do not stop a spreadsheet from running a formula, but an apostrophe before it does. */
    private static String inert(String text) {
        String start = text.stripLeading();
        boolean runs = !start.isEmpty()
                && FORMULA_STARTS.indexOf(start.charAt(0)) >= 0
                && !NUMBER.matcher(start).matches();
        return runs ? "'" + text : text;
    }
}
