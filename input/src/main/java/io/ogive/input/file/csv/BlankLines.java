package io.ogive.input.file.csv;

import io.ogive.kernel.BadInputException;
import java.nio.file.Path;

/** Counts a run of lines that hold no row. They take no memory, so nothing else would stop an endless pipe of them. */
final class BlankLines {
    /** Well above the 1,048,576 rows that a spreadsheet may export as bare delimiters. */
    static final int MOST_LINES = 10_000_000;

    private static final int MOST_BYTES = 1_000_000_000;

    private final Path file;
    private long lines;
    private long bytes;

    BlankLines(Path file) {
        this.file = file;
    }

    void add(long moreLines, long moreBytes) {
        lines += moreLines;
        bytes += moreBytes;
        if (lines > MOST_LINES) {
            throw new BadInputException(file + " has more than " + MOST_LINES + " blank lines in a row");
        }
        if (bytes > MOST_BYTES) {
            throw new BadInputException(file + " has more than " + MOST_BYTES + " bytes of blank lines in a row");
        }
    }

    void reset() {
        lines = 0;
        bytes = 0;
    }
}
