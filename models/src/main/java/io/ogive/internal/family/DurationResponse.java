package io.ogive.internal.family;

import io.ogive.Column;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.normal.Scratch;
import io.ogive.kernel.internal.scalar.Counters;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * An exponential duration that ended in an event (d = 1), or is known only to be longer than the time t. With the log rate η,
 * its log-likelihood is dη - t exp(η). An event does not tell when it would have been censored, so there is no expected information.
 */
public record DurationResponse(Column time, Column event) implements Response, Response.Completion {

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

    @Override
    public boolean hasUnits() {
        return false;
    }

    /** One rate for all rows, as if none were censored. */
    @Override
    public double typicalIndex(double meanBound) {
        return meanBound > 0 ? -StrictMath.log(meanBound) : 0;
    }

    @Override
    public void differentiate(EquationRows rows, boolean withInformation) {
        fill(rows, rows.slot(Slot.BOUND), cell(rows.code) == Cell.POINT ? 1 : 0);
    }

    private static void fill(EquationRows rows, MemorySegment time, double event) {
        int n = rows.n;
        Scratch w = rows.w;
        MemorySegment hazard = w.take();
        w.loops.exp(rows.index, hazard, n);
        w.loops.multiply(1, hazard, time, 0, hazard, n);
        rows.terms.begin(w.add(event, rows.index, -1, hazard, n));
        rows.terms.add(0, 0, w.affine(-1, hazard, event, n));
        rows.terms.information[0][0] = hazard;
    }

    @Override
    public Completion completion() {
        return this;
    }

    /** The exponential has no memory, so a censored time grows by a unit exponential, or its mean, over the rate (Kamionka 2021). */
    @Override
    public void differentiateCompleted(EquationRows rows, MemorySegment origin, int draws, long key) {
        int n = rows.n;
        Scratch w = rows.w;
        MemorySegment time = rows.slot(Slot.BOUND);
        if (cell(rows.code) != Cell.POINT) {
            MemorySegment wait = w.constant(draws == 0 ? 1 : 0, n);
            MemorySegment spare = w.take();
            for (int replicate = 0; replicate < draws; replicate++) {
                w.loops.uniforms(Counters.key(key, replicate), rows.tags, spare, n);
                w.loops.log(spare, spare, n);
                w.loops.add(1, wait, -1.0 / draws, spare, wait, n);
            }
            w.loops.exp(w.affine(-1, origin, 0, n), spare, n);
            time = w.multiplyAdd(1, spare, wait, time, n);
        }
        fill(rows, time, 1);
    }

    @Override
    public void predict(LatentRows rows, double[][] values, double[][] logConditions) {
        values[0] = rows.take();
        for (int row = 0; row < rows.size(); row++) {
            values[0][row] = StrictMath.exp(-rows.index()[row]);
        }
    }

    @Override
    public double draw(double index, double sd, double normal, double uniform) {
        return -StrictMath.log(uniform) * StrictMath.exp(-index);
    }
}
