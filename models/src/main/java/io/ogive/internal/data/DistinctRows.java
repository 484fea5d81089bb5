package io.ogive.internal.data;

import io.ogive.internal.family.Response;
import io.ogive.kernel.internal.simd.Columns;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Collapses rows that are alike into one with their total weight, as pays for items without regressors. It holds the distinct
 * rows on the heap until they are too many, and from then on hands each row straight to the builder.
 */
final class DistinctRows {
    private static final int MOST_ROWS = 1 << 16;
    private static final int MOST_VALUES = 1 << 22;

    /** Where more than this share of the rows so far are distinct, the search does not pay. */
    private static final double MOST_DISTINCT = 0.9;

    private final List<EquationReader> readers;
    private final MixedBlockBuilder builder;
    private final int width;
    private final Map<Row, Row> rows = new LinkedHashMap<>();
    private long seen;
    private boolean collapsing;

    /** Each equation's code and then its stored values. Rows are equal if those are. */
    private static final class Row {
        final double[] values;
        final long tag;
        double weight;

        Row(double[] values, long tag) {
            this.values = values;
            this.tag = tag;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Row row && Arrays.equals(values, row.values);
        }

        /** Small whole numbers differ only in their high bits, which {@link Arrays#hashCode} would push out. */
        @Override
        public int hashCode() {
            long hash = 0;
            for (double value : values) {
                hash = Long.rotateLeft(hash + Double.doubleToLongBits(value), 23) * 0x9e3779b97f4a7c15L;
            }
            return Long.hashCode(hash);
        }
    }

    DistinctRows(List<EquationReader> readers, MixedBlockBuilder builder, boolean collapsing) {
        this.readers = readers;
        this.builder = builder;
        this.collapsing = collapsing;
        width = readers.stream().mapToInt(reader -> 1 + reader.stored.length).sum();
    }

    /** Takes a row of the chunk that the readers hold. */
    void take(int row, long tag, double weight, int cluster) {
        if (!collapsing) {
            builder.take(row, tag, weight, cluster);
            return;
        }
        double[] values = new double[width];
        int next = 0;
        for (EquationReader reader : readers) {
            values[next++] = reader.codes[row];
            for (double[] column : reader.stored) {
                values[next++] = reader.codes[row] == Response.NO_CELL ? 0 : column[row];
            }
        }
        rows.computeIfAbsent(new Row(values, tag), first -> first).weight += weight;
        seen++;
    }

    /** Ends a chunk, which it may overwrite. */
    void drain(boolean last) {
        builder.drain();
        if (last
                || rows.size() > MOST_DISTINCT * (double) seen
                || rows.size() > Math.min(MOST_ROWS, MOST_VALUES / width)) {
            release();
        }
    }

    private void release() {
        int at = 0;
        for (Row row : rows.keySet()) {
            int next = 0;
            for (EquationReader reader : readers) {
                reader.codes[at] = (int) row.values[next++];
                for (double[] column : reader.stored) {
                    column[at] = row.values[next++];
                }
            }
            builder.take(at, row.tag, row.weight, 0);
            // By the time a place comes round again, the builder has filled a block and so copied it.
            at = (at + 1) % Columns.ROWS;
        }
        builder.drain();
        rows.clear();
        collapsing = false;
    }
}
