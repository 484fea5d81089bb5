package io.ogive.input.table;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The file's line for each row, in runs of rows. A run on consecutive lines costs nothing more. One with blank lines or
 * with line breaks inside cells has a bit for each line, set where a row starts.
 */
public final class Lines {
    /** The most lines in a run with bits. */
    private static final int SPAN = 4_096;

    private long[] rows = new long[8];
    private long[] lines = new long[8];
    private long[] @Nullable [] starts = new long[8][];
    private int runs;
    private long expected = -1;

    /** Takes every row, in order. */
    public void add(long row, long line) {
        if (line != expected || starts[runs - 1] != null) {
            if (runs > 0 && line >= expected && line - lines[runs - 1] < SPAN) {
                mark(runs - 1, line);
            } else {
                startRun(row, line);
            }
        }
        expected = line + 1;
    }

    /** Takes so many rows at once, whose lines rise and are counted from {@code base}. */
    public void add(long firstRow, long base, int[] offsets, int count) {
        for (int i = 0; i < count; i++) {
            add(firstRow + i, base + offsets[i]);
            if (starts[runs - 1] == null && offsets[count - 1] - offsets[i] == count - 1 - i) {
                expected = base + offsets[count - 1] + 1;
                return;
            }
        }
    }

    private void startRun(long row, long line) {
        if (runs == rows.length) {
            rows = Arrays.copyOf(rows, 2 * runs);
            lines = Arrays.copyOf(lines, 2 * runs);
            starts = Arrays.copyOf(starts, 2 * runs);
        }
        rows[runs] = row;
        lines[runs++] = line;
    }

    private void mark(int run, long line) {
        long[] bits = starts[run];
        if (bits == null) {
            bits = new long[SPAN / Long.SIZE];
            starts[run] = bits;
            for (int index = 0; index < expected - lines[run]; index++) {
                bits[index / Long.SIZE] |= 1L << index;
            }
        }
        int index = (int) (line - lines[run]);
        bits[index / Long.SIZE] |= 1L << index;
    }

    public long of(long row) {
        int found = Arrays.binarySearch(rows, 0, runs, row);
        int run = found >= 0 ? found : -found - 2;
        long[] bits = starts[run];
        return lines[run] + (bits == null ? row - rows[run] : indexOfBit(bits, (int) (row - rows[run])));
    }

    /** The index of the set bit that has so many before it. */
    private static int indexOfBit(long[] bits, int before) {
        int word = 0;
        while (Long.bitCount(bits[word]) <= before) {
            before -= Long.bitCount(bits[word++]);
        }
        return word * Long.SIZE + Long.numberOfTrailingZeros(Long.expand(1L << before, bits[word]));
    }
}
