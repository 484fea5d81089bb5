package io.ogive.input.value;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells the rows in which an interval has an end from those in which it has neither, and so says nothing. */
public final class IntervalEnds extends Operation {
    public IntervalEnds(Value lower, Value upper) {
        super(lower.expr, Kind.LOGICAL, Operator.HAS_END, lower, upper);
    }

    @Override
    public @Nullable String whyDropped(long row) {
        for (Value end : List.of(left, right)) {
            if (Double.isNaN(end.at(row)) && end.missingColumn(row) == null) {
                return null;
            }
        }
        return "the interval has neither end";
    }
}
