package io.ogive.input.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.ogive.input.table.Cells;
import java.util.Arrays;

/** Reads numbers with either decimal mark, and says what each shows about the mark. NaN stands for no number. */
public final class NumberReader {
    public enum Form {
        /** The same whatever the decimal mark: 12, 1 234. */
        WHOLE,
        /** 1.5, 1,234.5, 1,234,567. */
        POINT,
        /** 1,5, 1.234,5, 1.234.567. */
        COMMA,
        /** 1.234, which is read as a decimal but may be a thousand times that. */
        OPEN_POINT,
        /** 1,234, likewise. */
        OPEN_COMMA
    }

    /** Up to {@link Cells#EXACT_DIGITS} digits and their power of ten are exact, so one division rounds correctly. */
    private static final double[] POWERS = {
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
    };

    /** Spaces, no-break and thin spaces, and apostrophes. */
    private static final String GROUP_MARKS = " \u00A0\u202F\u2009'\u2019";

    /** That of the number last read. */
    public Form form = Form.WHOLE;

    /** Reads a sign, digits with at most one mark, and an exponent, from a cell that is not empty. */
    public double plain(byte[] bytes, int start, int end) {
        int first = bytes[start] == '-' || bytes[start] == '+' ? start + 1 : start;
        long mantissa = 0;
        int mark = -1;
        int position = first;
        for (; position < end; position++) {
            int digit = bytes[position] - '0';
            if (digit >= 0 && digit <= 9) {
                mantissa = 10 * mantissa + digit;
            } else if (mark < 0 && (bytes[position] == '.' || bytes[position] == ',')) {
                mark = position;
            } else {
                break;
            }
        }
        int digits = position - first - (mark < 0 ? 0 : 1);
        if (digits == 0 || (position < end && !isExponent(bytes, position, end))) {
            return Double.NaN;
        }
        int decimals = mark < 0 ? 0 : position - mark - 1;
        boolean comma = mark >= 0 && bytes[mark] == ',';
        if (decimals == 3 && position == end && digits > 3 && digits <= 6 && bytes[first] != '0') {
            form = comma ? Form.OPEN_COMMA : Form.OPEN_POINT;
        } else {
            form = mark < 0 ? Form.WHOLE : comma ? Form.COMMA : Form.POINT;
        }
        if (position == end && digits <= Cells.EXACT_DIGITS) {
            double size = scaled(mantissa, decimals);
            return bytes[start] == '-' ? -size : size;
        }
        if (!comma) {
            return JavaDoubleParser.parseDouble(bytes, start, end - start);
        }
        byte[] pointed = Arrays.copyOfRange(bytes, start, end);
        pointed[mark - start] = '.';
        return JavaDoubleParser.parseDouble(pointed);
    }

    /** A number of up to {@link Cells#EXACT_DIGITS} digits, so many of them after the mark. */
    public static double scaled(long mantissa, int decimals) {
        return (double) mantissa / POWERS[decimals];
    }

    private static boolean isExponent(byte[] bytes, int start, int end) {
        int first = start + 1 < end && (bytes[start + 1] == '-' || bytes[start + 1] == '+') ? start + 2 : start + 1;
        int position = first;
        while (position < end && isDigit(bytes[position])) {
            position++;
        }
        return (bytes[start] == 'e' || bytes[start] == 'E') && position == end && position > first;
    }

    /** Also reads grouped digits and a typographic minus. */
    public double formatted(String cell) {
        String text = cell.replace('\u2212', '-');
        if (text.isEmpty() || !isDigit(text.charAt(text.length() - 1))) {
            return Double.NaN;
        }
        double number = plain(text);
        return Double.isNaN(number) ? grouped(text) : number;
    }

    private double plain(String text) {
        return plain(text.getBytes(ISO_8859_1), 0, text.length());
    }

    /** Groups are of three digits, or of two before a last three as in India. */
    private double grouped(String text) {
        int first = text.charAt(0) == '-' || text.charAt(0) == '+' ? 1 : 0;
        int position = afterDigits(text, first);
        int leading = position - first;
        if (leading < 1 || leading > 3 || text.charAt(first) == '0' || position == text.length()) {
            return Double.NaN;
        }
        char group = text.charAt(position);
        if (group != '.' && group != ',' && GROUP_MARKS.indexOf(group) < 0) {
            return Double.NaN;
        }
        int inner = 0;
        int last = 0;
        while (position < text.length() && text.charAt(position) == group) {
            if (inner != 0 && last != inner) {
                return Double.NaN;
            }
            inner = last;
            last = afterDigits(text, position + 1) - position - 1;
            if (last != 3 && (last != 2 || group != ',' || leading > 2)) {
                return Double.NaN;
            }
            position += last + 1;
        }
        String fraction = text.substring(position);
        boolean endsWell = fraction.isEmpty() || fraction.charAt(0) == '.' || fraction.charAt(0) == ',';
        if (last != 3 || !endsWell) {
            return Double.NaN;
        }
        double number = plain(text.substring(0, position).replace(String.valueOf(group), "") + fraction);
        if (group == '.' || group == ',') {
            form = group == '.' ? Form.COMMA : Form.POINT;
        }
        return number;
    }

    private static int afterDigits(String text, int start) {
        int position = start;
        while (position < text.length() && isDigit(text.charAt(position))) {
            position++;
        }
        return position;
    }

    private static boolean isDigit(int character) {
        return character >= '0' && character <= '9';
    }
}
