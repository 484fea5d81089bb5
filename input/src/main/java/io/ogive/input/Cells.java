package io.ogive.input;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Stores any cell of a table in one double: a number as itself, a missing value as a plain NaN, and text as a NaN whose
 * payload is its place in the table's dictionary. A column's type can then wait until all of it has been read.
 */
final class Cells {
    /** The high half of a quiet NaN that arithmetic on numbers never makes. */
    private static final long TEXT_TAG = 0x7FFC_0000L;

    private static final List<String> MISSING = List.of("", "NA", ".", "NaN", "nan", "#N/A");

    private final List<String> texts = new ArrayList<>();
    private final Map<String, Integer> codes = new HashMap<>();

    static boolean isText(double cell) {
        return Double.doubleToRawLongBits(cell) >>> Integer.SIZE == TEXT_TAG;
    }

    static boolean isMissing(double cell) {
        return Double.isNaN(cell) && !isText(cell);
    }

    /** The place of a text cell in the dictionary. */
    static int code(double cell) {
        return (int) Double.doubleToRawLongBits(cell);
    }

    /** Equal for equal cells, including 0 and -0. */
    static long key(double cell) {
        return cell == 0 ? 0 : Double.doubleToRawLongBits(cell);
    }

    /** The value of a plain decimal number, or NaN for anything else, such as Java's {@code 1d} and {@code 0x1p3}. */
    static double decimal(char[] chars, int start, int end) {
        if (start == end) {
            return Double.NaN;
        }
        char last = chars[end - 1];
        boolean endsWell = (last >= '0' && last <= '9') || (last == '.' && end - start > 1);
        boolean hexadecimal = end - start > 2 && (isX(chars[start + 1]) || isX(chars[start + 2]));
        if (!endsWell || hexadecimal || chars[start] > '9') {
            return Double.NaN;
        }
        try {
            return JavaDoubleParser.parseDouble(chars, start, end - start);
        } catch (NumberFormatException notANumber) {
            return Double.NaN;
        }
    }

    private static boolean isX(char character) {
        return character == 'x' || character == 'X';
    }

    /** The cell that some text spells, which joins the dictionary if it is neither a number nor missing. */
    double encode(String text) {
        Integer code = codes.get(text);
        if (code == null) {
            if (MISSING.contains(text)) {
                return Double.NaN;
            }
            double number = switch (text.toLowerCase(Locale.ROOT)) {
                case "inf", "+inf", "infinity", "+infinity" -> Double.POSITIVE_INFINITY;
                case "-inf", "-infinity" -> Double.NEGATIVE_INFINITY;
                default -> decimal(text.toCharArray(), 0, text.length());
            };
            if (!Double.isNaN(number)) {
                return number;
            }
            code = texts.size();
            texts.add(text);
            codes.put(text, code);
        }
        return Double.longBitsToDouble(TEXT_TAG << Integer.SIZE | code);
    }

    String text(int code) {
        return texts.get(code);
    }

    /** A cell that is not missing, as it appears in a name. */
    String label(double cell) {
        return isText(cell) ? text(code(cell)) : Wording.number(cell);
    }

    /** A cell that is not missing, as it appears in a message. */
    String show(double cell) {
        return isText(cell) ? Wording.quoted(label(cell)) : label(cell);
    }
}
