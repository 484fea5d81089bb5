package io.ogive.workflow.internal.format;

import io.ogive.Column;
import io.ogive.internal.runtime.Pace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.DoubleFunction;
import java.util.function.LongFunction;
import java.util.regex.Pattern;

/** Cells of CSV output, in which a user's names and levels stay text when a spreadsheet opens the file. */
public final class Csv {
    private static final int CHUNK_ROWS = 512;
    private static final String FORMULA_STARTS = "=+-@";
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?");

    private Csv() {}

    /** A text cell, in quotes if it needs them. Semicolons and tabs do, since some spreadsheets split at them. */
    public static String text(String text) {
        boolean plain = text.chars().noneMatch(character -> ",;\t\"\r\n".indexOf(character) >= 0);
        return plain ? inert(text) : quoted(text);
    }

    /** A text cell that is always in quotes. */
    public static String quoted(String text) {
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
    public static String number(double value) {
        if (Double.isInfinite(value)) {
            return value > 0 ? "Inf" : "-Inf";
        }
        if (value == Math.rint(value) && Math.abs(value) < 1e15) {
            return Long.toString((long) value);
        }
        return Double.isNaN(value) ? "" : Double.toString(value);
    }

    /** Streams a header, and the rows of some columns, each cell as it is to be spelled. Any thread may do the spelling. */
    public static void write(Writer out, Map<String, Column> columns, long rows, DoubleFunction<String> spelling)
            throws IOException {
        write(out, columns, Map.of(), rows, spelling);
    }

    /** The same with columns of text after the first column. Any thread may ask for their cells. */
    public static void write(
            Writer out,
            Map<String, Column> columns,
            Map<String, LongFunction<String>> texts,
            long rows,
            DoubleFunction<String> spelling)
            throws IOException {
        List<String> names = new ArrayList<>(columns.keySet());
        names.addAll(Math.min(1, names.size()), texts.keySet());
        out.write(line(names));
        List<LongFunction<String>> words = List.copyOf(texts.values());
        List<Column> sources = List.copyOf(columns.values());
        Pace.Stage<String> stage = (from, count) -> {
            double[][] cells = new double[sources.size()][count];
            for (int c = 0; c < cells.length; c++) {
                sources.get(c).read(from, count, cells[c]);
            }
            return () -> lines(cells, words, from, count, spelling);
        };
        try {
            // A cell and its text take the room of about four doubles.
            Pace.current().pass("rows", rows, CHUNK_ROWS, 4L * CHUNK_ROWS * sources.size(), stage, text -> {
                try {
                    out.write(text);
                } catch (IOException failed) {
                    throw new UncheckedIOException(failed);
                }
            });
        } catch (UncheckedIOException failed) {
            throw failed.getCause();
        }
    }

    private static String lines(
            double[][] cells, List<LongFunction<String>> words, long from, int count, DoubleFunction<String> spelling) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < count; i++) {
            for (int c = 0; c < cells.length; c++) {
                text.append(spelling.apply(cells[c][i]));
                for (int w = 0; c == 0 && w < words.size(); w++) {
                    text.append(',').append(text(words.get(w).apply(from + i)));
                }
                text.append(c + 1 < cells.length ? ',' : '\n');
            }
        }
        return text.toString();
    }

    /**
     * Quotes do not stop a spreadsheet from running a formula, but an apostrophe before it does. Ogive's reader takes one
     * off, so text that already starts with such apostrophes gets one more.
     */
    private static String inert(String text) {
        String start = text.stripLeading();
        int first = 0;
        while (first < start.length() && start.charAt(first) == '\'') {
            first++;
        }
        boolean runs = first < start.length()
                && FORMULA_STARTS.indexOf(start.charAt(first)) >= 0
                && !NUMBER.matcher(start).matches();
        return runs ? "'" + text : text;
    }
}
