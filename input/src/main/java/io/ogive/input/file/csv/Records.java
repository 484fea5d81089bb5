package io.ogive.input.file.csv;

import java.io.Serial;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Splits a block of whole lines in UTF-8 into records and cells, for a subclass to take. Lines are split here until one
 * has a quote, and from there by {@link QuotedRecords}. Lines count from 0 within the block.
 */
abstract class Records {
    static final int MOST_CELL_BYTES = 1_000_000;

    /** What is wrong with the current {@link #line}, whose number in the file is not known yet. */
    static final class Fault extends RuntimeException {
        @Serial
        private static final long serialVersionUID = 1;

        Fault(String problem) {
            super(problem, null, false, false);
        }
    }

    final byte delimiter;

    /** The line on which the current record starts, and at the end the number of lines that were taken. */
    int line;

    /** Why the splitting stopped at {@link #line}, to follow the words "line 7 of FILE". */
    @Nullable
    String fault;

    /** The lines of a last record whose quote is still open at the end of the block. */
    byte[] unfinished = {};

    private int width;
    private int extent;

    Records(byte delimiter) {
        this.delimiter = delimiter;
    }

    /** Takes a cell without its quotes and the ASCII spaces around it. */
    abstract void cell(int column, byte[] bytes, int start, int end);

    /** Ends a record that is not blank, whose cells from {@code extent} on are empty. */
    abstract void record(int width, int extent);

    final void split(byte[] block) {
        try {
            int quoted = splitPlain(block);
            if (quoted < block.length) {
                int firstLine = line;
                boolean closed = QuotedRecords.split(block, quoted, this);
                if (!closed) {
                    int start = LineBlocks.skip(block, quoted, line - firstLine);
                    unfinished = Arrays.copyOfRange(block, start, block.length);
                }
            }
        } catch (Fault stop) {
            fault = stop.getMessage();
        }
    }

    /** Returns where the first line with a quote starts. */
    private int splitPlain(byte[] block) {
        int start = 0;
        while (start < block.length) {
            int end = takeNumbers(block, start);
            end = end < 0 ? splitLine(block, start) : end;
            if (end < 0) {
                break;
            }
            start = LineBlocks.after(block, end);
            line++;
        }
        return start;
    }

    /** A faster way through a line that needs none of the care below. Returns the position of its end, or -1 to decline. */
    int takeNumbers(byte[] block, int from) {
        return -1;
    }

    /** Returns the position of the line end, or -1 on meeting a quote. */
    private int splitLine(byte[] block, int from) {
        begin();
        int start = from;
        byte mark = delimiter;
        for (int position = from; position < block.length; position++) {
            byte character = block[position];
            if (character == mark || character <= '"') {
                boolean last = LineBlocks.isLineEnd(character);
                if (character == mark || last) {
                    add(block, start, position);
                    start = position + 1;
                    if (last) {
                        end(false);
                        return position;
                    }
                } else if (character == '"') {
                    break;
                }
            }
        }
        return -1;
    }

    final void begin() {
        width = 0;
        extent = 0;
    }

    final void add(byte[] bytes, int from, int to) {
        requireShort(to - from);
        int start = from;
        int end = to;
        while (start < end && isSpace(bytes[start])) {
            start++;
        }
        while (start < end && isSpace(bytes[end - 1])) {
            end--;
        }
        cell(width++, bytes, start, end);
        if (start < end) {
            extent = width;
        }
    }

    /** A pair of quotes alone is how programs write a missing value in a file of one column. */
    final void end(boolean quoted) {
        if (extent > 0 || (quoted && width == 1)) {
            record(width, extent);
        }
    }

    static void requireShort(int length) {
        if (length > MOST_CELL_BYTES) {
            throw new Fault("has a cell of more than " + MOST_CELL_BYTES + " bytes; is a quote left open?");
        }
    }

    private static boolean isSpace(byte character) {
        return character >= 0 && character <= ' ';
    }
}
