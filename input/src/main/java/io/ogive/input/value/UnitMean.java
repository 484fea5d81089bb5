package io.ogive.input.value;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ogive.input.formula.Expr;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;

/** The mean of a value within each unit (Mundlak 1978). A row needs its own value too, so a unit in use always has a mean. */
final class UnitMean extends Value {
    private final MemorySegment cells;

    /** Takes the rows that count. A unit that has none of them gets the mean of all its rows. */
    UnitMean(Expr.Call call, Value x, Value ids, RowMask counted) {
        super(call, Kind.NUMBER, x.table, List.of(x, ids));
        int[] units = PanelIndex.units(call, ids);
        double[] means = means(x, units, counted);
        double[] ofAll = counted.isFull() ? means : means(x, units, new RowMask(units.length));
        MemorySegment column = table.allocateColumn();
        x.scan((row, own) -> {
            int unit = units[(int) row];
            double mean = unit < 0
                    ? Double.NaN
                    : !Double.isFinite(own) ? own : Double.isNaN(means[unit]) ? ofAll[unit] : means[unit];
            column.setAtIndex(JAVA_DOUBLE, row, mean);
        });
        cells = column;
    }

    /** A running mean, which leaves a unit's constant value exactly as it is, so that it shows as collinear. */
    private static double[] means(Value x, int[] units, RowMask counted) {
        int[] counts = new int[Arrays.stream(units).max().orElse(-1) + 1];
        double[] means = new double[counts.length];
        Arrays.fill(means, Double.NaN);
        x.scan((row, value) -> {
            int unit = units[(int) row];
            if (unit >= 0 && Double.isFinite(value) && counted.contains(row)) {
                counts[unit]++;
                means[unit] = counts[unit] == 1 ? value : means[unit] + (value - means[unit]) / counts[unit];
            }
        });
        return means;
    }

    @Override
    public void read(long from, int count, double[] into) {
        MemorySegment.copy(cells, JAVA_DOUBLE, from * Double.BYTES, into, 0, count);
    }
}
