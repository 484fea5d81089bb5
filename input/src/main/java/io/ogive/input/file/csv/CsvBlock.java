package io.ogive.input.file.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ogive.input.ReadOptions;
import io.ogive.input.file.Header;
import io.ogive.input.file.NumberReader;
import io.ogive.input.file.NumberReader.Form;
import io.ogive.input.table.Cells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The cells in use from one block of a text file. It shares nothing that changes, so any thread may parse it. */
final class CsvBlock extends Records {

    /** After so many lines in a row that are not plain numbers, the block stops trying them as such. */
    private static final int MOST_DECLINES = 16;

    private static final int FIRST_ROWS = 64;

    /** What all blocks of a file have in common. */
    static final class Shape {
        final ReadOptions options;
        final byte delimiter;
        final int[] slots;
        final boolean[] identifiers;
        final int spelled;

        /** A width that rows may have in place of the header's, which differs only by empty cells at the end. */
        final int otherWidth;

        Shape(ReadOptions options, byte delimiter, int[] slots, boolean[] identifiers, int spelled, int otherWidth) {
            this.options = options;
            this.delimiter = delimiter;
            this.slots = slots;
            this.identifiers = identifiers;
            this.spelled = spelled;
            this.otherWidth = otherWidth;
        }

        /** Whether a number in use is never more than its value, such as a code for missing, and NA is missing. */
        boolean takesPlainLines() {
            return identifiers.length > 0
                    && spelled == Header.SKIPPED
                    && options.missing().isEmpty()
                    && !options.notMissing().contains("NA")
                    && ",;\t|".indexOf(delimiter) >= 0;
        }
    }

    /** The first cell of some form in a column. */
    record Example(long line, String text) {}

    final int length;
    int rows;

    /** By slot and row, as {@link Cells} whose codes are positions in {@link #texts}. */
    final double[][] values;

    int[] lines = new int[FIRST_ROWS];
    final List<String> texts = new ArrayList<>();
    final List<String> spellings = new ArrayList<>();

    /** By slot. */
    final List<EnumMap<Form, Example>> examples = new ArrayList<>();

    /** By slot, the rows whose form is {@link Form#OPEN_POINT}, and those whose form is {@link Form#OPEN_COMMA}. */
    final BitSet[] openPoints;

    final BitSet[] openCommas;

    private final Shape shape;
    private final Map<String, Integer> codes = new HashMap<>();
    private final NumberReader numbers = new NumberReader();
    private final @Nullable Form excluded;
    private String spelling = "";

    /** By slot, whether a cell has shown that a point is a decimal mark. */
    private final boolean[] seenPoint;

    private int declinesLeft;

    CsvBlock(Shape shape, byte[] block) {
        super(shape.delimiter);
        this.shape = shape;
        length = block.length;
        int columns = shape.identifiers.length;
        values = new double[columns][FIRST_ROWS];
        openPoints = new BitSet[columns];
        openCommas = new BitSet[columns];
        for (int c = 0; c < columns; c++) {
            examples.add(new EnumMap<>(Form.class));
            openPoints[c] = new BitSet();
            openCommas[c] = new BitSet();
        }
        Character decimal = shape.options.decimal();
        excluded = decimal == null ? null : decimal == '.' ? Form.COMMA : Form.POINT;
        seenPoint = new boolean[columns];
        declinesLeft = shape.takesPlainLines() && block.length > 0 && LineBlocks.isLineEnd(block[block.length - 1])
                ? MOST_DECLINES
                : 0;
        split(block);
    }

    /** Splits and parses at once a line whose cells in use are short plain numbers, of forms that are already known, or empty or NA. */
    @Override
    int takeNumbers(byte[] block, int from) {
        if (declinesLeft == 0) {
            return -1;
        }
        int[] slots = shape.slots;
        int position = from - 1;
        boolean blank = true;
        for (int column = 0; column < slots.length && (position >= 0 || column == 0); column++) {
            int start = position + 1;
            if (slots[column] == Header.SKIPPED) {
                position = skipCell(block, start);
            } else {
                position = takeCell(slots[column], block, start);
                blank &= position == start;
            }
            boolean endsWell = position >= 0
                    && (column + 1 < slots.length
                            ? block[position] == delimiter
                            : LineBlocks.isLineEnd(block[position]));
            position = endsWell ? position : -1;
        }
        // A line of empty cells may be no row at all.
        if (position < 0 || blank) {
            declinesLeft--;
            return -1;
        }
        declinesLeft = MOST_DECLINES;
        record(slots.length, slots.length);
        return position;
    }

    /** The block ends with a line end, which stops this loop and those below. */
    private int skipCell(byte[] block, int start) {
        int position = start;
        while (block[position] != delimiter && block[position] != '"' && !LineBlocks.isLineEnd(block[position])) {
            position++;
        }
        return position - start > MOST_CELL_BYTES ? -1 : position;
    }

    private int takeCell(int slot, byte[] block, int start) {
        // A branch on the sign would be mispredicted in every other cell.
        int minus = ((Byte.toUnsignedInt(block[start]) ^ '-') - 1) >>> 31;
        int position = start + minus;
        long mantissa = 0;
        for (int digit; (digit = block[position] - '0') >= 0 && digit <= 9; position++) {
            mantissa = 10 * mantissa + digit;
        }
        int whole = position - start - minus;
        if (position == start) {
            return takeMissing(slot, block, start);
        }
        int decimals = 0;
        if (block[position] == '.') {
            int mark = position++;
            for (int count = Long.BYTES; count == Long.BYTES; position += count) {
                if (position > block.length - Long.BYTES) {
                    return -1;
                }
                long digits = EightDigits.at(block, position);
                count = EightDigits.leading(digits);
                mantissa = EightDigits.append(mantissa, digits, count);
            }
            decimals = position - mark - 1;
            if (!seenPoint[slot] || (decimals == 3 && whole <= 3 && block[start + minus] != '0')) {
                return -1;
            }
        }
        if (shape.identifiers[slot] && block[start] == '0' && whole > 1) {
            return -1;
        }
        // An identifier never counts as having shown a point, so here it is whole, and short enough to be exact.
        if (whole == 0 || whole + Math.max(decimals, minus) > Cells.EXACT_DIGITS) {
            return -1;
        }
        values[slot][rows] = NumberReader.scaled(mantissa, decimals) * (1 - 2 * minus);
        return position;
    }

    /** Takes a cell that starts with no digit as empty or NA. The caller refuses it unless it then ends. */
    private int takeMissing(int slot, byte[] block, int start) {
        values[slot][rows] = Double.NaN;
        return block[start] == 'N' && block[start + 1] == 'A' ? start + 2 : start;
    }

    @Override
    void cell(int column, byte[] bytes, int start, int end) {
        int slot = column < shape.slots.length ? shape.slots[column] : Header.SKIPPED;
        if (slot == Header.SKIPPED) {
            return;
        }
        if (column == shape.spelled) {
            spelling = FormulaGuard.removed(text(bytes, start, end));
        }
        values[slot][rows] = start == end ? Double.NaN : value(slot, bytes, start, end);
    }

    private double value(int slot, byte[] bytes, int start, int end) {
        double number = numbers.plain(bytes, start, end);
        if (shape.identifiers[slot]) {
            boolean exact = numbers.form == Form.WHOLE && end - start <= Cells.EXACT_DIGITS && Math.abs(number) < 1e15;
            return exact && !hasExponent(bytes, start, end) && (bytes[start] != '0' || end == start + 1)
                    ? number
                    : word(text(bytes, start, end));
        }
        if (Double.isNaN(number)
                || (numbers.form != Form.WHOLE && !shape.options.missing().isEmpty())) {
            String text = text(bytes, start, end);
            if (shape.options.missing().contains(text)) {
                return Double.NaN;
            }
            number = Double.isNaN(number) ? numbers.formatted(text) : number;
            if (Double.isNaN(number)) {
                return word(text);
            }
        }
        Form form = numbers.form;
        if (form == excluded) {
            return word(text(bytes, start, end));
        }
        if (form != Form.WHOLE && !examples.get(slot).containsKey(form)) {
            examples.get(slot).put(form, new Example(line, text(bytes, start, end)));
            seenPoint[slot] |= form == Form.POINT;
        }
        if (form == Form.OPEN_POINT) {
            openPoints[slot].set(rows);
        } else if (form == Form.OPEN_COMMA) {
            openCommas[slot].set(rows);
        }
        return number;
    }

    private static boolean hasExponent(byte[] bytes, int start, int end) {
        for (int i = start; i < end; i++) {
            if (bytes[i] > '9') {
                return true;
            }
        }
        return false;
    }

    private static String text(byte[] bytes, int start, int end) {
        return Cells.stripped(new String(bytes, start, end - start, UTF_8));
    }

    private double word(String text) {
        Integer code = codes.get(text);
        if (code == null) {
            // Bytes that cannot be decoded all become one character, which could merge two levels.
            if (text.indexOf('\uFFFD') >= 0) {
                throw new Fault("has " + Header.undecoded(text, shape.options.encoding()));
            }
            code = texts.size();
            codes.put(text, code);
            texts.add(FormulaGuard.removed(text));
        }
        return Cells.textCell(code);
    }

    @Override
    void record(int width, int extent) {
        int expected = shape.slots.length;
        if (width != expected && (width != shape.otherWidth || extent > expected)) {
            String hint = width > expected && delimiter == ','
                    ? "; a decimal comma, or a comma in unquoted text, splits a cell (see --delimiter and --skip)"
                    : "";
            throw new Fault(
                    "has " + width + (width == 1 ? " cell" : " cells") + ", but the header has " + expected + hint);
        }
        if (shape.spelled != Header.SKIPPED) {
            spellings.add(spelling);
        }
        lines[rows++] = line;
        if (rows == lines.length) {
            lines = Arrays.copyOf(lines, 4 * rows);
            for (int c = 0; c < values.length; c++) {
                values[c] = Arrays.copyOf(values[c], lines.length);
            }
        }
    }
}
