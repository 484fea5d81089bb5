package io.ogive.internal.family;

import static io.ogive.internal.family.Values.show;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.util.List;

/**
 * A known range for each row. An end that is NaN or infinite is open, and equal ends are a value. A row does not tell
 * which other intervals it could have fallen in, so there is no expected information.
 */
public record IntervalResponse(Column lower, Column upper) implements KnownBoundsResponse {

    @Override
    public String kind() {
        return "interval";
    }

    @Override
    public List<Column> inputs() {
        return List.of(lower, upper);
    }

    @Override
    public int codes() {
        return Cell.CODES;
    }

    @Override
    public int classify(double[] input, double[] slots) {
        boolean openBelow = Double.isNaN(input[0]) || input[0] == Double.NEGATIVE_INFINITY;
        boolean openAbove = Double.isNaN(input[1]) || input[1] == Double.POSITIVE_INFINITY;
        if (openBelow && openAbove) {
            return NO_CELL;
        }
        double low = openBelow ? Double.NEGATIVE_INFINITY : Values.requireUsable(input[0]);
        double high = openAbove ? Double.POSITIVE_INFINITY : Values.requireUsable(input[1]);
        if (low > high) {
            throw new BadInputException("has an interval whose ends are reversed: the lower end " + show(low)
                    + " is above the upper end " + show(high));
        }
        return CensoredResponse.range(low, high, slots);
    }

    @Override
    public double constant(Slot slot) {
        return slot == Slot.WIDTH ? Double.NaN : KnownBoundsResponse.super.constant(slot);
    }

    @Override
    public String label(int code) {
        return switch (Cell.ofCode(code)) {
            case BELOW -> "open below";
            case ABOVE -> "open above";
            case BETWEEN -> "intervals";
            default -> "exact";
        };
    }

    @Override
    public void check(String name, long[] counts) {
        boolean closed = counts[Cell.POINT.code()] + counts[Cell.BETWEEN.code()] > 0;
        if (!closed && (counts[Cell.BELOW.code()] == 0 || counts[Cell.ABOVE.code()] == 0)) {
            throw new BadInputException(
                    "every row of " + name + " is censored on the same side, so there is nothing to estimate from");
        }
    }
}
