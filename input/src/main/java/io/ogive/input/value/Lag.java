package io.ogive.input.value;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ogive.input.formula.PanelCall;
import io.ogive.input.table.Cells;
import io.ogive.input.table.ValueLabels;
import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A value in the same unit's row of another period. It is stored, since a fit frees the table's rows as it reads them. */
final class Lag extends Value {
    final Value operand;
    private final PanelCall call;
    private final Value ids;
    private final Value times;
    private final MemorySegment cells;

    /** The rows whose other row has an undefined value, which is an error where a missing one is not. */
    private final BitSet undefined = new BitSet();

    Lag(PanelCall call, Value operand, Value ids, Value times) {
        super(call.call(), operand.kind, operand.table, List.of());
        this.call = call;
        this.operand = operand;
        this.ids = ids;
        this.times = times;
        int[] earlier = earlier();
        double[] own = new double[earlier.length];
        operand.scan((row, cell) -> own[(int) row] = cell);
        cells = table.allocateColumn();
        for (int row = 0; row < earlier.length; row++) {
            int source = earlier[row];
            cells.setAtIndex(JAVA_DOUBLE, row, source == PanelIndex.NO_ROW ? Double.NaN : own[source]);
            if (source != PanelIndex.NO_ROW && Cells.isMissing(own[source]) && operand.missingColumn(source) == null) {
                undefined.set(row);
            }
        }
    }

    private int[] earlier() {
        return new PanelIndex(call.call(), ids, times).earlier(call.periods());
    }

    @Override
    public void read(long from, int count, double[] into) {
        MemorySegment.copy(cells, JAVA_DOUBLE, from * Double.BYTES, into, 0, count);
    }

    @Override
    @Nullable
    String missingColumn(long row) {
        return undefined.get((int) row) ? null : expr.toString();
    }

    @Override
    String failure(long row) {
        int source = earlier()[(int) row];
        return operand.whyUndefined(source) + " on " + table.locate(source) + ", which " + expr + " reads";
    }

    @Override
    public ValueLabels labels() {
        return operand.labels();
    }

    @Override
    void arrange(List<Double> levels) {
        operand.arrange(levels);
    }

    @Override
    double cell(String name) {
        return operand.cell(name);
    }
}
