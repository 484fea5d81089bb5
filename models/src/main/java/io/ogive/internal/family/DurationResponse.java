package io.ogive.internal.family;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import java.util.List;

/** A duration that ended in an event, or is known only to be longer than the time observed. */
public record DurationResponse(Column time, Column event) implements Response {

    @Override
    public Scale scale() {
        return Scale.DURATION;
    }

    @Override
    public String kind() {
        return "exponential";
    }

    @Override
    public List<Column> inputs() {
        return List.of(time, event);
    }

    @Override
    public int codes() {
        return Cell.CODES;
    }

    @Override
    public int classify(double[] input, double[] slots) {
        if (Values.requireUsable(input[0]) < 0) {
            throw new BadInputException("is a duration, but is negative: " + Values.show(input[0]));
        }
        if (input[1] != 0 && input[1] != 1) {
            throw new BadInputException("has an event that is not 0 or 1, but " + Values.show(input[1]));
        }
        slots[Slot.BOUND.index()] = input[0];
        return (input[1] == 1 ? Cell.POINT : Cell.ABOVE).code();
    }

    @Override
    public String label(int code) {
        return Cell.ofCode(code) == Cell.POINT ? "events" : "censored";
    }

    @Override
    public void check(String name, long[] counts) {
        CensoredResponse.requireUncensored(name, counts);
    }

    /** A row with an event does not tell when it would have been censored. */
    @Override
    public boolean knowsEveryOutcome() {
        return false;
    }
}
