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
        implements KnownBoundsResponse {
    public static final String LINEAR = "linear";
    public static final String TOBIT = "tobit";
    public static final String TRUNCATED = "truncated";
    public static final String TRUNCATED_TOBIT = "truncated tobit";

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
            case BOUND, OFFSET -> KnownBoundsResponse.super.constant(slot);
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

    /** Censored below, censored above, or seen. */
    @Override
    public int outcomes() {
        return 3;
    }

    @Override
    public boolean suppose(int outcome, EquationRows rows) {
        if (outcome == 2) {
            CellTerms.anyPoint(rows, Slot.CENSOR_LOWER, Slot.CENSOR_UPPER);
        } else {
            Slot low = outcome == 0 ? Slot.TRUNCATE_LOWER : Slot.CENSOR_UPPER;
            Slot high = outcome == 0 ? Slot.CENSOR_LOWER : Slot.TRUNCATE_UPPER;
            if (constant(low) == constant(high)) {
                return false;
            }
            CellTerms.between(rows, low, high, true, rows.terms);
        }
        truncate(rows, true);
        return true;
    }

    @Override
    public List<Column> limits() {
        return List.of(lower, upper, truncateLower, truncateUpper);
    }

    @Override
    public List<Outcome> predictions(String equation, List<String> levels) {
        return isCensored()
                ? List.of(
                        new Outcome("mean", equation, ""),
                        new Outcome("prob", equation + " uncensored", ""),
                        new Outcome("mean", equation, "uncensored"))
                : KnownBoundsResponse.super.predictions(equation, levels);
    }

    @Override
    public void predict(LatentRows rows, double[][] values, double[][] logConditions) {
        if (values.length == 1) {
            KnownBoundsResponse.super.predict(rows, values, logConditions);
            return;
        }
        double[] floor = rows.limit(2);
        double[] ceiling = rows.limit(3);
        double[] low = rows.take();
        double[] high = rows.take();
        double[] top = rows.take();
        for (int row = 0; row < rows.size(); row++) {
            low[row] = Math.max(rows.limit(0)[row], floor[row]);
            high[row] = Math.min(rows.limit(1)[row], ceiling[row]);
            low[row] = low[row] < high[row] ? low[row] : Double.NaN;
            // A single tail is what the middle leaves, and needs no integral of its own.
            top[row] = low[row] > floor[row] ? high[row] : Double.POSITIVE_INFINITY;
        }
        LatentRows.Range inside = rows.between(low, high);
        double[] upperTail = rows.between(top, ceiling).probability();
        values[0] = rows.take();
        values[1] = inside.probability();
        values[2] = inside.mean();
        logConditions[2] = inside.logProbability();
        for (int row = 0; row < rows.size(); row++) {
            double outside = 1 - values[1][row];
            double above = low[row] > floor[row] ? upperTail[row] : outside;
            values[0][row] = values[1][row] * values[2][row]
                    + (low[row] > floor[row] ? (outside - above) * low[row] : 0)
                    + (high[row] < ceiling[row] ? above * high[row] : 0);
        }
    }
}
