package io.ogive.internal.family;

import static io.ogive.internal.family.Values.show;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.util.List;

/**
 * A value that is censored at two limits, in a sample that is truncated at two others. Any limit may be infinite, so
 * this is also the rule of a linear equation.
 */
public record CensoredResponse(
        String kind, Column value, Column lower, Column upper, Column truncateLower, Column truncateUpper)
        implements Response {
    public static final String LINEAR = "linear";
    public static final String TOBIT = "tobit";
    public static final String TRUNCATED = "truncated";
    public static final String TRUNCATED_TOBIT = "truncated tobit";

    private static final Column NO_LOWER = Column.constant(Double.NEGATIVE_INFINITY);
    private static final Column NO_UPPER = Column.constant(Double.POSITIVE_INFINITY);

    /** A value with no limits. */
    public CensoredResponse(String kind, Column value) {
        this(kind, value, NO_LOWER, NO_UPPER, NO_LOWER, NO_UPPER);
    }

    public CensoredResponse censoredAt(Column low, Column high) {
        return new CensoredResponse(kind, value, low, high, truncateLower, truncateUpper);
    }

    public CensoredResponse truncatedAt(Column low, Column high) {
        return new CensoredResponse(kind, value, lower, upper, low, high);
    }

    @Override
    public Scale scale() {
        return Scale.MEASURED;
    }

    @Override
    public boolean isLinear() {
        return kind.equals(LINEAR);
    }

    @Override
    public boolean isCensored() {
        return kind.equals(TOBIT) || kind.equals(TRUNCATED_TOBIT);
    }

    @Override
    public List<Column> inputs() {
        return List.of(value, lower, upper, truncateLower, truncateUpper);
    }

    @Override
    public int codes() {
        return Cell.CODES;
    }

    @Override
    public int classify(double[] input, double[] slots) {
        double y = Values.requireUsable(input[0]);
        double floor = input[3];
        double ceiling = input[4];
        requireOrder(input[1], input[2]);
        requireOrder(floor, ceiling);
        if (y <= floor || y >= ceiling) {
            throw new BadInputException(
                    "is " + show(y) + ", at or outside its truncation limits " + show(floor) + " and " + show(ceiling));
        }
        double low = input[1] > floor ? input[1] : floor;
        double high = input[2] < ceiling ? input[2] : ceiling;
        if (!(low < high)) {
            throw new BadInputException("is censored everywhere between its truncation limits");
        }
        slots[Slot.CENSOR_LOWER.index()] = low;
        slots[Slot.CENSOR_UPPER.index()] = high;
        slots[Slot.TRUNCATE_LOWER.index()] = floor;
        slots[Slot.TRUNCATE_UPPER.index()] = ceiling;
        if (y <= low) {
            return range(floor, low, slots);
        }
        return y >= high ? range(high, ceiling, slots) : range(y, y, slots);
    }

    /** Describes the cell [low, high], of which one end at least is finite. */
    static int range(double low, double high, double[] slots) {
        boolean openBelow = low == Double.NEGATIVE_INFINITY;
        boolean openAbove = high == Double.POSITIVE_INFINITY;
        slots[Slot.BOUND.index()] = openBelow ? high : low;
        slots[Slot.WIDTH.index()] = openBelow || openAbove ? 0 : high - low;
        if (openBelow || openAbove) {
            return (openBelow ? Cell.BELOW : Cell.ABOVE).code();
        }
        return (low == high ? Cell.POINT : Cell.BETWEEN).code();
    }

    private static void requireOrder(double low, double high) {
        if (Double.isNaN(low) || Double.isNaN(high)) {
            throw new BadInputException("has a limit that is missing (NaN)");
        }
        if (low >= high) {
            throw new BadInputException("has its limits in the wrong order: the lower limit " + show(low)
                    + " is not below the upper limit " + show(high));
        }
    }

    @Override
    public double constant(Slot slot) {
        double floor = ConstantColumn.valueOf(truncateLower);
        double ceiling = ConstantColumn.valueOf(truncateUpper);
        return switch (slot) {
            case CENSOR_LOWER -> Math.max(ConstantColumn.valueOf(lower), floor);
            case CENSOR_UPPER -> Math.min(ConstantColumn.valueOf(upper), ceiling);
            case TRUNCATE_LOWER -> floor;
            case TRUNCATE_UPPER -> ceiling;
            case WIDTH -> Double.isInfinite(floor) && Double.isInfinite(ceiling) ? 0 : Double.NaN;
            case BOUND, OFFSET -> Response.super.constant(slot);
        };
    }

    @Override
    public String label(int code) {
        return switch (Cell.ofCode(code)) {
            case BELOW -> "left-censored";
            case ABOVE -> "right-censored";
            case BETWEEN -> "censored beside a truncation limit";
            default -> "uncensored";
        };
    }

    @Override
    public void check(String name, long[] counts) {
        requireUncensored(name, counts);
    }

    static void requireUncensored(String name, long[] counts) {
        if (counts[Cell.POINT.code()] == 0) {
            throw new BadInputException("every row of " + name + " is censored, so there is nothing to estimate from");
        }
    }
}
