package io.ogive.internal.predict;

import io.ogive.Column;
import io.ogive.internal.plan.DerivedColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The terms that may differ between a variable's lower and higher values, which are all that its slope reads. */
final class MovedTerms {
    private final Column distance;
    private final List<Moved> moved = new ArrayList<>();

    @SuppressWarnings("ArrayRecordComponent")
    private record Moved(int index, Index down, Index up, int[] columns, int[] positions, boolean offsets) {}

    MovedTerms(Target lower, Target higher, Column distance) {
        this.distance = distance;
        for (int j = 0; j < lower.indexes().size(); j++) {
            Index down = lower.indexes().get(j);
            Index up = higher.indexes().get(j);
            int[] columns = differing(down.columns, up.columns);
            boolean offsets =
                    down.offsets.size() != up.offsets.size() || differing(down.offsets, up.offsets).length > 0;
            if (columns.length > 0 || offsets) {
                int[] positions =
                        Arrays.stream(columns).map(down.positions::get).toArray();
                moved.add(new Moved(j, down, up, columns, positions, offsets));
            }
        }
    }

    private static int[] differing(List<Column> down, List<Column> up) {
        return IntStream.range(0, down.size())
                .filter(c -> !DerivedColumn.same(down.get(c), up.get(c)))
                .toArray();
    }

    List<ExpandedRows.Motion> read(Counted rows) {
        double[] span = rows.read(distance);
        List<ExpandedRows.Motion> motions = new ArrayList<>();
        for (Moved part : moved) {
            double[][] slopes = new double[part.columns.length][];
            for (int c = 0; c < slopes.length; c++) {
                int column = part.columns[c];
                slopes[c] = quotient(
                        rows.read(part.down.columns.get(column)), rows.read(part.up.columns.get(column)), span);
            }
            double[] offset =
                    part.offsets ? quotient(rows.sum(part.down.offsets), rows.sum(part.up.offsets), span) : null;
            motions.add(new ExpandedRows.Motion(part.index, part.positions, slopes, offset));
        }
        return motions;
    }

    private static double[] quotient(double[] down, double[] up, double[] span) {
        for (int row = 0; row < span.length; row++) {
            up[row] = (up[row] - down[row]) / span[row];
        }
        return up;
    }
}
