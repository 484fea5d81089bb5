package io.ogive.input.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One column's cells as the file spells them, so that {@code 007} does not come back as {@code 7}. They outlive the
 * table's chunks. Only the rows that differ from the row before are stored.
 */
public final class Spellings {
    private final Map<String, String> distinct = new HashMap<>();
    private final List<String> texts = new ArrayList<>();
    private long[] rows = new long[8];

    /** Takes every row, in order. */
    public void add(long row, String text) {
        int runs = texts.size();
        if (runs == 0 || !texts.getLast().equals(text)) {
            if (runs == rows.length) {
                rows = Arrays.copyOf(rows, 2 * runs);
            }
            rows[runs] = row;
            texts.add(distinct.computeIfAbsent(text, first -> first));
        }
    }

    public String of(long row) {
        int found = Arrays.binarySearch(rows, 0, texts.size(), row);
        return texts.get(found >= 0 ? found : -found - 2);
    }
}
