package io.ogive.input.value;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells the rows in which an interval has an end from those in which it has neither, and so says nothing. */
public final class IntervalEnds extends Value {
    private final Value lower;
    private final Value upper;
    private double[] uppers = {};

    public IntervalEnds(Value lower, Value upper) {
        super(lower.expr, Kind.LOGICAL, lower.table, List.of(lower, upper));
        this.lower = lower;
        this.upper = upper;
    }

    @Override
    public void read(long from, int count, double[] into) {
        if (uppers.length < count) {
            uppers = new double[count];
        }
        lower.read(from, count, into);
        upper.read(from, count, uppers);
        for (int i = 0; i < count; i++) {
            into[i] = into[i] > Double.NEGATIVE_INFINITY || uppers[i] < Double.POSITIVE_INFINITY ? 1 : Double.NaN;
        }
    }

    @Override
    public @Nullable String whyDropped(long row) {
        for (Value end : List.of(lower, upper)) {
            if (Double.isNaN(end.at(row)) && end.missingColumn(row) == null) {
                return null;
            }
        }
        return "the interval has neither end";
    }
}
