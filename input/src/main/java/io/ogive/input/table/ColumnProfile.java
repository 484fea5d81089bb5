package io.ogive.input.table;

import java.io.Serializable;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** What the cells of one column were, gathered as they are read so that a clean column needs no second look. */
public final class ColumnProfile {
    /** The counts of cells that decide a column's type. */
    public record Tally(long numbers, long texts, long formattedNumbers) implements Serializable {
        public Tally plus(Tally other) {
            return new Tally(numbers + other.numbers, texts + other.texts, formattedNumbers + other.formattedNumbers);
        }
    }

    private static final Pattern FORMATTING = Pattern.compile("[,%\\u2212\\p{Sc}]");

    public final String name;

    /** Whether the column has rows elsewhere, so that nothing may be refused for what these rows lack. */
    public boolean partial;

    /** The dictionary codes of its text cells. */
    public final BitSet textCodes = new BitSet();

    /** The identifiers that are numbers, but are not spelled as such, like {@code 007}. Each has its first spelling. */
    public final Map<Double, String> spellings = new HashMap<>();

    private final BitSet formattedCodes = new BitSet();
    private long numbers;
    private long texts;
    private long formattedNumbers;
    private long firstTextRow = -1;
    private boolean finite = true;
    private boolean binary = true;

    ColumnProfile(String name) {
        this.name = name;
    }

    /** Takes the cells of the rows from {@code from} on. */
    void add(double[] values, int count, long from, Cells cells) {
        int others = 0;
        for (int i = 0; i < count; i++) {
            double value = values[i];
            if (binary && value != 0 && value != 1) {
                binary = false;
            }
            if (!Double.isFinite(value)) {
                finite = false;
                others += Double.isNaN(value) ? 1 : 0;
                if (Cells.isText(value)) {
                    addText(Cells.code(value), from + i, cells);
                }
            }
        }
        numbers += count - others;
    }

    /** Notes how an identifier was spelled, and returns its cell. */
    public double spelled(double cell, String text) {
        if (text.length() > 1 && (text.charAt(0) == '0' || text.indexOf('.') >= 0) && !Double.isNaN(cell)) {
            spellings.putIfAbsent(cell, text);
        }
        return cell;
    }

    /** Notes that one number became another, or became missing. */
    void replaced(double value) {
        binary &= value == 0 || value == 1;
        finite &= Double.isFinite(value);
    }

    private void addText(int code, long row, Cells cells) {
        if (texts++ == 0) {
            firstTextRow = row;
        }
        if (!textCodes.get(code)) {
            textCodes.set(code);
            formattedCodes.set(code, isFormattedNumber(cells.text(code)));
        }
        formattedNumbers += formattedCodes.get(code) ? 1 : 0;
    }

    /** Whether text is a number but for commas, a currency sign, a percent sign or a typographic minus. */
    public static boolean isFormattedNumber(String text) {
        String kept = FORMATTING.matcher(text).replaceAll("");
        return kept.length() < text.length() && !Double.isNaN(Cells.decimal(kept));
    }

    public Tally tally() {
        return new Tally(numbers, texts, formattedNumbers);
    }

    /** Takes the counts of a longer column, from which these rows were picked. */
    public void standFor(Tally whole) {
        partial = false;
        numbers = whole.numbers();
        texts = whole.texts();
        formattedNumbers = whole.formattedNumbers();
    }

    public boolean hasText() {
        return texts > 0;
    }

    public boolean hasNumbers() {
        return partial || numbers > 0;
    }

    /** Whether at least half of the cells that are not missing were meant as numbers. */
    public boolean mostlyNumbers() {
        return !partial && numbers + formattedNumbers >= texts - formattedNumbers;
    }

    public long firstTextRow() {
        return firstTextRow;
    }

    /** Whether every cell is a finite number. */
    public boolean finite() {
        return finite;
    }

    /** Whether every cell is 0 or 1. */
    public boolean binary() {
        return binary;
    }
}
