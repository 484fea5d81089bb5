package io.ogive.input;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.RecordType;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The record that the parser is reading. It keeps cells as strings until it is given a chunk, and from then on parses
 * numbers straight from the parser's buffer.
 */
final class CsvRecord extends CsvCallbackHandler<CsvRecord> {
    /** The slot of a column that is not in use. */
    static final int SKIPPED = -1;

    /** A line that reads as blank, and that no real quoted cell ends with. */
    static final String END = "\n\u0004";

    private final List<String> texts = new ArrayList<>();
    private @Nullable Cells cells;
    private double[][] chunk = {};
    private int[] slots = {};
    private boolean[] afterText = {};
    private boolean[] identifiers = {};
    private int spelled = SKIPPED;
    private @Nullable String spelling;
    private int row;
    private int width;
    private long line;
    private boolean blank;
    private boolean swallowedEnd;

    /** Sends the file's column {@code c} to {@code chunk[slots[c]]}. Some slots hold {@link Cells#identifier identifiers}. */
    void storeIn(double[][] chunk, int[] slots, boolean[] identifiers, Cells cells) {
        this.identifiers = identifiers;
        this.chunk = chunk;
        this.slots = slots;
        this.cells = cells;
        afterText = new boolean[chunk.length];
    }

    /** Keeps the text of one of the file's columns in use, as {@link #spelling}. */
    void keepSpelling(int column) {
        spelled = column;
    }

    @Nullable
    String spelling() {
        return spelling;
    }

    /** Sets the row of the chunk that the next record fills. */
    void moveTo(int row) {
        this.row = row;
    }

    List<String> texts() {
        return List.copyOf(texts);
    }

    int width() {
        return width;
    }

    long line() {
        return line;
    }

    boolean isBlank() {
        return blank;
    }

    boolean swallowedEnd() {
        return swallowedEnd;
    }

    @Override
    protected void beginRecord(long startingLineNumber) {
        line = startingLineNumber;
        width = 0;
        blank = true;
        texts.clear();
    }

    @Override
    protected void addField(char[] chars, int offset, int length, boolean quoted) {
        int start = offset;
        int end = offset + length;
        if (quoted && length >= END.length() && chars[end - 2] == END.charAt(0) && chars[end - 1] == END.charAt(1)) {
            swallowedEnd = true;
        }
        while (start < end && isSpace(chars[start])) {
            start++;
        }
        while (start < end && isSpace(chars[end - 1])) {
            end--;
        }
        int column = width++;
        blank = column == 0 && start == end && !quoted;
        if (cells == null) {
            texts.add(text(chars, start, end, quoted));
        } else if (column < slots.length && slots[column] != SKIPPED) {
            int slot = slots[column];
            // After text, more is likely, and the dictionary answers sooner than a parse that fails.
            double cell = afterText[slot] || identifiers[slot] ? Double.NaN : Cells.decimal(chars, start, end);
            if (Double.isNaN(cell) && start < end) {
                cell = encode(text(chars, start, end, quoted), cells, slot);
                afterText[slot] = Cells.isText(cell);
            }
            chunk[slot][row] = cell;
            if (column == spelled) {
                spelling = text(chars, start, end, quoted);
            }
        }
    }

    private double encode(String text, Cells dictionary, int slot) {
        // Bytes that are not UTF-8 all decode to one character, which could merge two levels.
        if (text.indexOf('\uFFFD') >= 0) {
            throw new BadInputException("line " + line + " has text that is not UTF-8, " + Wording.quoted(text)
                    + "; save the file as CSV in UTF-8");
        }
        return identifiers[slot] ? dictionary.identifier(text) : dictionary.encode(text);
    }

    private static boolean isSpace(char character) {
        return character <= ' ' || character == '\u00A0';
    }

    /** The parser leaves the quotes on a cell that has a space before them. */
    private static String text(char[] chars, int start, int end, boolean quoted) {
        if (!quoted && end - start >= 2 && chars[start] == '"' && chars[end - 1] == '"') {
            return new String(chars, start + 1, end - start - 2)
                    .replace("\"\"", "\"")
                    .trim();
        }
        return new String(chars, start, end - start);
    }

    @Override
    protected void setComment(char[] chars, int offset, int length) {
        throw new IllegalStateException("the parser is not set to read comments");
    }

    @Override
    protected void setEmpty() {
        blank = true;
    }

    @Override
    protected RecordType getRecordType() {
        return RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
        return width;
    }

    @Override
    protected CsvRecord buildRecord() {
        return this;
    }
}
