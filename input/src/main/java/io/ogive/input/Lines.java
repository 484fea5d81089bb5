package io.ogive.input;

import java.util.Arrays;

/** The file's line for each row. Only the rows that do not follow on from the line before are stored. */
final class Lines {
    private long[] rows = new long[8];
    private long[] lines = new long[8];
    private int runs;
    private long expected = -1;

    /** Takes every row, in order. */
    void add(long row, long line) {
        if (line != expected) {
            if (runs == rows.length) {
                rows = Arrays.copyOf(rows, 2 * runs);
                lines = Arrays.copyOf(lines, 2 * runs);
            }
            rows[runs] = row;
            lines[runs++] = line;
        }
        expected = line + 1;
    }

    long of(long row) {
        int found = Arrays.binarySearch(rows, 0, runs, row);
        int run = found >= 0 ? found : -found - 2;
        return lines[run] + row - rows[run];
    }
}
