package io.ogive.input.value;

import io.ogive.input.table.Cells;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The index of each row's value among some levels, from 0. Any other value is undefined. */
class LevelIndex extends Value {
    final Value operand;

    /** By {@link Cells#key}. */
    final Map<Long, Integer> indices = new HashMap<>();

    LevelIndex(Value operand, Kind kind) {
        super(operand.expr, kind, operand.table, List.of(operand));
        this.operand = operand;
    }

    @Override
    public final void read(long from, int count, double[] into) {
        operand.read(from, count, into);
        double cell = 0;
        double level = 0;
        for (int i = 0; i < count; i++) {
            // Runs of one cell are common, and a contrast makes the whole column one.
            if (i == 0 || Double.doubleToRawLongBits(into[i]) != Double.doubleToRawLongBits(cell)) {
                cell = into[i];
                Integer index = indices.get(Cells.key(cell));
                level = index == null ? Double.NaN : index;
            }
            into[i] = level;
        }
    }
}
