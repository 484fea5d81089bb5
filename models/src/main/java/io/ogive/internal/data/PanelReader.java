package io.ogive.internal.data;

import io.ogive.Column;
import io.ogive.RowSource;
import io.ogive.internal.family.Values;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Numbers the units of a panel in the order in which they appear, and checks what their rows must share. */
final class PanelReader {
    /** The unit of each row of the chunk that was taken. */
    final int[] codes;

    private final Column column;
    private final RowSource source;
    private final double[] values;
    private final Map<Double, Integer> known = new HashMap<>();
    private double[] weights = new double[1];
    private int[] clusters = new int[1];
    private long[] firstRows = new long[1];

    PanelReader(Column column, RowSource source, int chunkRows) {
        this.column = column;
        this.source = source;
        values = new double[chunkRows];
        codes = new int[chunkRows];
    }

    void read(long from, int rows) {
        column.read(from, rows, values);
    }

    /** Takes a row that is in use, from the chunk that starts at {@code from}. */
    void take(long from, int row, double weight, int cluster) {
        if (Double.isNaN(values[row])) {
            throw new BadInputException("a panel's unit is missing (" + source.locate(from + row) + ")");
        }
        int next = known.size();
        // Adding zero makes -0 and 0 one key.
        int unit = known.computeIfAbsent(values[row] + 0.0, _ -> next);
        codes[row] = unit;
        if (unit == next) {
            add(unit, from + row, weight, cluster);
        } else if (weights[unit] != weight) {
            throw new BadInputException("a weight counts a whole unit of a panel, but one unit has the weights "
                    + Values.show(weights[unit]) + " and " + Values.show(weight) + " (" + source.locate(from + row)
                    + ")");
        } else if (clusters[unit] != cluster) {
            throw new BadInputException("each unit of a panel must lie in one cluster, but one lies in two ("
                    + source.locate(from + row) + ")");
        }
    }

    private void add(int unit, long row, double weight, int cluster) {
        if (unit == weights.length) {
            weights = Arrays.copyOf(weights, 2 * unit);
            clusters = Arrays.copyOf(clusters, 2 * unit);
            firstRows = Arrays.copyOf(firstRows, 2 * unit);
        }
        weights[unit] = weight;
        clusters[unit] = cluster;
        firstRows[unit] = row;
    }

    Panel finish() {
        int units = known.size();
        return new Panel(
                Arrays.copyOf(weights, units), Arrays.copyOf(clusters, units), Arrays.copyOf(firstRows, units));
    }
}
