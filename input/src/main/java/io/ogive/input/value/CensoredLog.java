package io.ogive.input.value;

import io.ogive.Column;
import io.ogive.input.Wording;
import java.util.List;

/** A Tobit's value with a logarithm in it. Where that is infinite, it is the limit that censors it, or else undefined. */
public final class CensoredLog extends Value {
    private final Value operand;
    private final Column lower;
    private final Column upper;
    private final double[] limit = new double[1];

    public CensoredLog(Value operand, Column lower, Column upper) {
        super(operand.expr, Kind.NUMBER, operand.table, List.of(operand));
        this.operand = operand;
        this.lower = lower;
        this.upper = upper;
    }

    @Override
    public void read(long from, int count, double[] into) {
        operand.read(from, count, into);
        for (int i = 0; i < count; i++) {
            if (Double.isInfinite(into[i])) {
                (into[i] < 0 ? lower : upper).read(from + i, 1, limit);
                into[i] = Double.isFinite(limit[0]) ? limit[0] : Double.NaN;
            }
        }
    }

    @Override
    String failure(long row) {
        double infinity = operand.at(row);
        return operand.failure(row) + ": it is " + Wording.number(infinity) + ", and no finite "
                + (infinity < 0 ? "lower" : "upper") + " limit censors it";
    }
}
