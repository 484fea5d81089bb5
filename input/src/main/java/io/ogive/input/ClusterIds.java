package io.ogive.input;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A number for each distinct cell of a column. A number too large to have kept its last digits is undefined. */
final class ClusterIds extends Value {
    private final Stored ids;
    private final Map<Long, Integer> codes = new HashMap<>();

    ClusterIds(Stored ids) {
        super(ids.expr, Kind.NUMBER, ids.table, List.of(ids));
        this.ids = ids;
    }

    @Override
    public void read(long from, int count, double[] into) {
        ids.read(from, count, into);
        boolean numbered = ids.profile.hasText();
        for (int i = 0; i < count; i++) {
            if (Cells.mayBeRounded(into[i])) {
                into[i] = Double.NaN;
            } else if (numbered && !Cells.isMissing(into[i])) {
                into[i] = codes.computeIfAbsent(Cells.key(into[i]), _ -> codes.size());
            }
        }
    }

    @Override
    String failure(long row) {
        return "the cluster " + expr + " is " + Wording.number(ids.at(row))
                + ", too large to tell from its neighbours as a number; cluster on a copy of the column that no"
                + " equation or weight uses, which is read digit for digit";
    }
}
