package io.ogive.input.value;

import io.ogive.Column;
import io.ogive.input.Wording;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A row's weight if it is positive. A row of weight zero is dropped, and a negative weight is an error. */
public final class Weight extends Value {
    private final Value operand;

    public Weight(Value operand) {
        super(operand.expr, Kind.NUMBER, operand.table, List.of(operand));
        this.operand = operand;
    }

    @Override
    public void read(long from, int count, double[] into) {
        operand.read(from, count, into);
        for (int i = 0; i < count; i++) {
            into[i] = into[i] > 0 ? into[i] : Double.NaN;
        }
    }

    @Override
    public @Nullable String whyDropped(long row) {
        return operand.at(row) == 0 ? "zero weight" : super.whyDropped(row);
    }

    @Override
    String failure(long row) {
        return "the weight " + expr + " is negative: " + Wording.number(operand.at(row));
    }

    /** The weights for a model, which reads those of dropped rows too. */
    public Column within(RowMask rows) {
        return new Column() {
            @Override
            public long size() {
                return operand.size();
            }

            @Override
            public void read(long from, int count, double[] into) {
                operand.read(from, count, into);
                for (int i = 0; i < count; i++) {
                    into[i] = rows.contains(from + i) ? into[i] : 0;
                }
            }
        };
    }
}
