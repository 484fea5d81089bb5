package io.ogive.input.value;

import io.ogive.input.table.Cells;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;

/** A value read as 0/1, yes/no or true/false. Anything else is undefined. */
public final class BinaryValue extends Value {
    final Value operand;
    private final BitSet decided = new BitSet();
    private final BitSet yes = new BitSet();

    public BinaryValue(Value operand) {
        super(operand.expr, Kind.LOGICAL, operand.table, List.of(operand));
        this.operand = operand;
    }

    @Override
    public boolean isComplete() {
        return operand instanceof StoredColumn stored && stored.profile.binary();
    }

    @Override
    public void read(long from, int count, double[] into) {
        operand.read(from, count, into);
        if (isComplete()) {
            return;
        }
        for (int i = 0; i < count; i++) {
            double cell = into[i];
            if (cell != 0 && cell != 1) {
                into[i] = Cells.isText(cell) ? meaning(Cells.code(cell)) : Double.NaN;
            }
        }
    }

    private double meaning(int code) {
        if (!decided.get(code)) {
            switch (table.cells.text(code).toLowerCase(Locale.ROOT)) {
                case "yes", "true" -> yes.set(code);
                case "no", "false" -> yes.clear(code);
                default -> {
                    return Double.NaN;
                }
            }
            decided.set(code);
        }
        return yes.get(code) ? 1 : 0;
    }

    @Override
    String failure(long row) {
        String value = table.cells.show(operand.at(row));
        return expr + " is not binary: it must be 0/1, yes/no, true/false or a condition such as " + expr + " == "
                + value + ", but it is " + value;
    }
}
