package io.ogive.input.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.ogive.input.Wording;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Stores any cell of a table in one double: a number as itself, a missing value as a plain NaN, and text as a NaN whose
 * payload is its index in the table's dictionary. A column's type can then wait until all of it has been read.
 */
public final class Cells {
    /** The high half of a quiet NaN that arithmetic on numbers never makes. */
    private static final long TEXT_TAG = 0x7FFC_0000L;

    /** A double tells apart all decimals of this many digits. */
    public static final int EXACT_DIGITS = 15;

    private static final int FIRST_COMBINING_MARK = 0x300;

    private static final List<String> MISSING =
            List.of("", "NA", ".", "NaN", "nan", "NAN", "N/A", "n/a", "#N/A", "#NV", "#N/D", "<NA>", "NULL");

    private static final List<String> TRUTHS = List.of("yes", "no", "true", "false");

    private final List<String> texts = new ArrayList<>();
    private final Map<String, Integer> codes = new HashMap<>();

    private final List<String> alsoMissing;
    private final List<String> notMissing;
    private final double[] missingNumbers;
    private boolean finished;
    private boolean textless;

    Cells(List<String> alsoMissing, List<String> notMissing) {
        this.notMissing = notMissing;
        this.alsoMissing = alsoMissing;
        missingNumbers = alsoMissing.stream().mapToDouble(Cells::decimal).toArray();
    }

    /** Makes missing the numbers that were said to stand for a missing value, however they were spelled. */
    void blankMissingNumbers(double[] values, int count) {
        for (double missing : missingNumbers) {
            for (int i = 0; i < count; i++) {
                values[i] = values[i] == missing ? Double.NaN : values[i];
            }
        }
    }

    /** From now on, a yes, no, true or false that no cell spells so finds the cells' spelling of it. */
    void finish() {
        finished = true;
        textless = texts.isEmpty();
    }

    /** Yes, no, true or false in lower case, or null for any other text. */
    public static @Nullable String truth(String text) {
        for (String truth : TRUTHS) {
            if (truth.equalsIgnoreCase(text)) {
                return truth;
            }
        }
        return null;
    }

    /** Text without the spaces around it, of any width, and without a stray byte-order mark. */
    public static String stripped(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) {
            start++;
        }
        while (start < end && isSpace(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isSpace(char c) {
        return c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF'));
    }

    public static boolean isText(double cell) {
        return Double.doubleToRawLongBits(cell) >>> Integer.SIZE == TEXT_TAG;
    }

    public static boolean isMissing(double cell) {
        return Double.isNaN(cell) && !isText(cell);
    }

    /** The index of a text cell in the dictionary. */
    public static int code(double cell) {
        return (int) Double.doubleToRawLongBits(cell);
    }

    /** Equal for equal cells, including 0 and -0. */
    public static long key(double cell) {
        return cell == 0 ? 0 : Double.doubleToRawLongBits(cell);
    }

    /** Whether a whole number this large may have lost its last digits in the reading. */
    public static boolean mayBeRounded(double cell) {
        return Math.abs(cell) >= 0x1p53;
    }

    /** The value of a plain decimal number, or NaN for anything else, such as Java's {@code 1d} and {@code 0x1p3}. */
    public static double decimal(String text) {
        char[] chars = text.toCharArray();
        if (chars.length == 0) {
            return Double.NaN;
        }
        char last = chars[chars.length - 1];
        boolean endsWell = (last >= '0' && last <= '9') || (last == '.' && chars.length > 1);
        boolean hexadecimal = chars.length > 2 && (isX(chars[1]) || isX(chars[2]));
        if (!endsWell || hexadecimal || chars[0] > '9') {
            return Double.NaN;
        }
        try {
            return JavaDoubleParser.parseDouble(chars);
        } catch (NumberFormatException notANumber) {
            return Double.NaN;
        }
    }

    private static boolean isX(char character) {
        return character == 'x' || character == 'X';
    }

    /** The cell that some text spells, which joins the dictionary if it is neither a number nor missing. */
    public double encode(String text) {
        if (!codes.containsKey(text) && !alsoMissing.contains(text)) {
            double number = decimal(text);
            if (!Double.isNaN(number)) {
                return number;
            }
            if (finished && truth(text) != null) {
                for (int code = 0; code < texts.size(); code++) {
                    if (texts.get(code).equalsIgnoreCase(text)) {
                        return textCell(code);
                    }
                }
            }
        }
        return word(text);
    }

    /**
     * The cell of a level's name. A fit may have a level such as NA. A table without text, as a scorer is compiled on,
     * cannot have read that as missing beside other levels, and so takes it as a value.
     */
    double level(String name) {
        return textless && !name.isEmpty() && MISSING.contains(name) ? verbatim(name) : encode(name);
    }

    /** The same as {@link #encode}, for text that is known not to be a finite number. */
    public double word(String text) {
        Integer code = codes.get(text);
        if (code != null) {
            return textCell(code);
        }
        if ((MISSING.contains(text) && !notMissing.contains(text)) || alsoMissing.contains(text)) {
            return Double.NaN;
        }
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
            case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
            default -> verbatim(composed(text));
        };
    }

    /** The cell of text that no dictionary holds. Its code is negative, and tells it from other such text by a hash. */
    public static double outsideDictionary(String text) {
        double cell = new Cells(List.of(), List.of()).encode(text);
        return isText(cell)
                ? Double.longBitsToDouble(
                        TEXT_TAG << Integer.SIZE | Integer.toUnsignedLong(text.hashCode() | Integer.MIN_VALUE))
                : cell;
    }

    /** Makes a spelling that no cell has any longer find another. */
    void redirect(int code, int to) {
        codes.put(texts.get(code), to);
    }

    /** Makes the two Unicode spellings of an accented letter one. Plain text does not pay for loading the tables. */
    public static String composed(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) >= FIRST_COMBINING_MARK) {
                return Normalizer.normalize(text, Normalizer.Form.NFC);
            }
        }
        return text;
    }

    /** The cell that an identifier spells. It stays text where reading a number could merge it with another. */
    public double identifier(String text) {
        boolean risky = text.length() > EXACT_DIGITS || text.indexOf('e') >= 0 || text.indexOf('E') >= 0;
        if (!risky || Double.isNaN(decimal(text))) {
            return encode(text);
        }
        // The leading space, which no cell has, keeps other columns from finding this number among the texts.
        return verbatim(" " + text);
    }

    /** Makes the dictionary know the label of a fit's group, even one such as NA, on a table that has read nothing. */
    public void savedIdentifier(String label) {
        if (isMissing(identifier(label))) {
            verbatim(label);
        }
    }

    private double verbatim(String text) {
        int code = codes.computeIfAbsent(text, _ -> texts.size());
        if (code == texts.size()) {
            texts.add(text);
        }
        return textCell(code);
    }

    public static double textCell(int code) {
        return Double.longBitsToDouble(TEXT_TAG << Integer.SIZE | code);
    }

    /** A copy of the dictionary: the code of each text. */
    public Map<String, Integer> dictionary() {
        return Map.copyOf(codes);
    }

    /** The number of texts in the dictionary. */
    public int size() {
        return texts.size();
    }

    public String text(int code) {
        return texts.get(code);
    }

    /** A cell that is not missing, as it appears in a name. */
    public String label(double cell) {
        return isText(cell) ? text(code(cell)) : Wording.number(cell);
    }

    /** A cell that is not missing, as it appears in a message. */
    public String show(double cell) {
        return isText(cell) ? Wording.quoted(label(cell)) : label(cell);
    }
}
