package io.ogive.input.value;

import io.ogive.input.Wording;
import org.jspecify.annotations.Nullable;

/** A row's weight if it is positive. A row of weight zero is dropped, and a negative weight is an error. */
public final class Weight extends Transform {
    public Weight(Value operand) {
        super(operand.expr, Kind.NUMBER, weight -> weight > 0 ? weight : Double.NaN, operand);
    }

    @Override
    public @Nullable String whyDropped(long row) {
        return operand.at(row) == 0 ? "zero weight" : super.whyDropped(row);
    }

    @Override
    String failure(long row) {
        return "the weight " + expr + " is negative: " + Wording.number(operand.at(row));
    }
}
