package io.ogive.input.value;

import io.ogive.input.Wording;
import io.ogive.input.table.Cells;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A number for each distinct cell of a column, counted from 1 if any is text. A number too large to have kept its last
 * digits is undefined.
 */
public final class Identifiers extends Value {
    private final StoredColumn ids;
    private final String unit;
    private final Map<Long, Integer> codes = new HashMap<>();

    /** Takes what the values identify, such as {@code cluster}, for messages. */
    public Identifiers(StoredColumn ids, String unit) {
        super(ids.expr, Kind.NUMBER, ids.table, List.of(ids));
        this.ids = ids;
        this.unit = unit;
    }

    @Override
    public void read(long from, int count, double[] into) {
        ids.read(from, count, into);
        boolean numbered = ids.profile.hasText();
        for (int i = 0; i < count; i++) {
            if (Cells.mayBeRounded(into[i])) {
                into[i] = Double.NaN;
            } else if (ids.profile.partial) {
                into[i] = Cells.isText(into[i]) ? hashed(into[i]) : into[i];
            } else if (numbered && !Cells.isMissing(into[i])) {
                into[i] = codes.computeIfAbsent(Cells.key(into[i]), _ -> codes.size() + 1);
            }
        }
    }

    /**
     * Partitions share no dictionary, so text becomes 63 bits of its hash, as a number between -2 and 2. Among a hundred
     * million ids, the probability that any two meet is 1 in 1,800.
     */
    private double hashed(double text) {
        return asNumber(SampleFingerprint.hash(table.cells.label(text)));
    }

    static double asNumber(long hash) {
        return Double.longBitsToDouble(hash & ~(1L << 62));
    }

    @Override
    String failure(long row) {
        return "the " + unit + " " + expr + " is " + Wording.number(ids.at(row))
                + ", too large to tell from its neighbours as a number; "
                + (unit.equals("case")
                        ? "start each with a letter"
                        : "name a copy of the column that no equation or weight uses, which is read digit for digit");
    }
}
