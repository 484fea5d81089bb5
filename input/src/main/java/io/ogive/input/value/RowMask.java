package io.ogive.input.value;

import io.ogive.Column;
import java.util.Arrays;
import java.util.function.LongPredicate;

/** The rows that an equation uses, as a column of ones and zeros. At first it uses them all. */
public final class RowMask implements Column {
    private final long rows;

    /** A bit for each row that is left out; empty until there is one. */
    private long[] excluded = {};

    private long used;

    public RowMask(long rows) {
        this.rows = rows;
        used = rows;
    }

    /** Those of so many rows that pass a test. */
    public static RowMask where(long rows, LongPredicate test) {
        RowMask mask = new RowMask(rows);
        for (long row = 0; row < rows; row++) {
            if (!test.test(row)) {
                mask.exclude(row);
            }
        }
        return mask;
    }

    public void exclude(long row) {
        if (contains(row)) {
            if (isFull()) {
                excluded = new long[Math.toIntExact(Math.ceilDiv(rows, Long.SIZE))];
            }
            excluded[(int) (row / Long.SIZE)] |= 1L << row;
            used--;
        }
    }

    public boolean contains(long row) {
        return isFull() || (excluded[(int) (row / Long.SIZE)] & (1L << row)) == 0;
    }

    public long count() {
        return used;
    }

    public boolean isFull() {
        return used == rows;
    }

    public boolean isEmpty() {
        return used == 0;
    }

    /** The first of these rows that is not among others, or -1. */
    public long firstOutside(RowMask others) {
        for (long row = 0; !others.isFull() && row < rows; row++) {
            if (contains(row) && !others.contains(row)) {
                return row;
            }
        }
        return -1;
    }

    /** A column's values in these rows, and one value in all the others. */
    public Column masking(Column values, double elsewhere) {
        return ComputedColumn.of((from, count, into) -> {
            values.read(from, count, into);
            for (int i = 0; i < count; i++) {
                into[i] = contains(from + i) ? into[i] : elsewhere;
            }
        });
    }

    @Override
    public long size() {
        return rows;
    }

    @Override
    public void read(long from, int count, double[] into) {
        if (isFull()) {
            Arrays.fill(into, 0, count, 1);
            return;
        }
        for (int i = 0; i < count; i++) {
            long row = from + i;
            into[i] = (double) (~excluded[(int) (row / Long.SIZE)] >>> row & 1);
        }
    }
}
