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
        for (int i = 0; i < count; i++) {
            Integer index = indices.get(Cells.key(into[i]));
            into[i] = index == null ? Double.NaN : index;
        }
    }
}
