package io.ogive.kernel;

import static io.ogive.kernel.internal.simd.Columns.get;
import static io.ogive.kernel.internal.simd.Columns.set;

import io.ogive.kernel.internal.normal.Ranges;
import io.ogive.kernel.internal.scalar.ScalarRange;
import io.ogive.kernel.internal.simd.Loops;
import java.lang.foreign.MemorySegment;

/** One call of {@link TruncatedNormal}: checks and standardises each chunk, and returns to the caller's units. */
final class TruncatedChunks {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** Up to this, a limit whose distance from the mean or from the other limit overflows is as good as infinite. */
    private static final double LARGEST_SD = 1e300;

    private final Chunks chunks;
    private final Loops loops;
    private final Ranges ranges;
    private final ScalarRange scalarRange = new ScalarRange();
    private final MemorySegment[] arguments;
    private final MemorySegment mean;
    private final MemorySegment sd;
    private final MemorySegment lower;
    private final MemorySegment upper;
    private final MemorySegment a;
    private final MemorySegment b;
    private final MemorySegment width;
    private final MemorySegment p;
    private final MemorySegment result;

    TruncatedChunks(Chunks chunks, MemorySegment... arguments) {
        this.chunks = chunks;
        this.arguments = arguments;
        loops = chunks.loops;
        ranges = new Ranges(loops, chunks.arena);
        mean = chunks.column();
        sd = chunks.column();
        lower = chunks.column();
        upper = chunks.column();
        a = chunks.column();
        b = chunks.column();
        width = chunks.column();
        p = chunks.column();
        result = chunks.column();
    }

    void logMass(MemorySegment out) {
        while (next()) {
            ranges.between(a, b, width, chunks.rows);
            chunks.write(ranges.logMass, out);
        }
    }

    void mean(MemorySegment out) {
        while (next()) {
            ranges.between(a, b, width, chunks.rows);
            loops.multiplyAdd(1, sd, ranges.mean, mean, result, chunks.rows);
            for (int k = 0; k < ranges.rareCount(); k++) {
                int row = ranges.rareRow(k);
                set(result, row, range(row).mean(get(mean, row), get(sd, row), get(lower, row), get(upper, row)));
            }
            writeWithinLimits(out);
        }
    }

    void variance(MemorySegment out) {
        while (next()) {
            ranges.between(a, b, width, chunks.rows);
            loops.multiply(1, sd, ranges.variance, 0, result, chunks.rows);
            loops.multiply(1, sd, result, 0, result, chunks.rows);
            for (int k = 0; k < ranges.rareCount(); k++) {
                int row = ranges.rareRow(k);
                set(result, row, range(row).variance(get(sd, row)));
            }
            chunks.write(result, out);
        }
    }

    void quantile(MemorySegment probabilities, MemorySegment out) {
        chunks.expect("p", probabilities, Double.BYTES, out);
        while (next()) {
            chunks.read(probabilities, p);
            chunks.require(p, 0, 1, "a probability must lie between 0 and 1");
            invert(out);
        }
    }

    void sample(long seed, MemorySegment out) {
        while (next()) {
            chunks.uniforms(seed, p);
            invert(out);
        }
    }

    private void invert(MemorySegment out) {
        ranges.quantileBetween(a, b, width, p, result, chunks.rows);
        loops.multiplyAdd(1, sd, result, mean, result, chunks.rows);
        // A far or narrow range is done again from its limit, where mean + sd × z would round the answer away.
        for (int k = 0; k < ranges.rareCount(); k++) {
            int row = ranges.rareRow(k);
            double value =
                    range(row).quantile(get(p, row), get(mean, row), get(sd, row), get(lower, row), get(upper, row));
            set(result, row, value);
        }
        // The quantiles at 0 and 1 are the limits, however little mass lies near them.
        for (int row = nextEnd(0); row < chunks.rows; row = nextEnd(row + 1)) {
            set(result, row, get(get(p, row) == 0 ? lower : upper, row));
        }
        writeWithinLimits(out);
    }

    private int nextEnd(int from) {
        return loops.firstOutside(p, Double.MIN_VALUE, Math.nextDown(1.0), from, chunks.rows);
    }

    private ScalarRange range(int row) {
        return scalarRange.set(get(a, row), get(b, row), get(width, row));
    }

    /** Rounding can leave a value just outside its limits. The columns a and b are spent by now. */
    private void writeWithinLimits(MemorySegment out) {
        int n = chunks.rows;
        loops.add(1, result, -1, lower, a, n);
        loops.add(1, upper, -1, result, b, n);
        int first = Math.min(loops.firstOutside(a, 0, INFINITY, 0, n), loops.firstOutside(b, 0, INFINITY, 0, n));
        for (int row = first; row < n; row++) {
            set(result, row, Math.clamp(get(result, row), get(lower, row), get(upper, row)));
        }
        chunks.write(result, out);
    }

    private boolean next() {
        if (!chunks.next()) {
            return false;
        }
        int n = chunks.rows;
        chunks.read(arguments[0], mean);
        chunks.read(arguments[1], sd);
        chunks.read(arguments[2], lower);
        chunks.read(arguments[3], upper);
        chunks.require(mean, -Double.MAX_VALUE, Double.MAX_VALUE, "the mean must be finite");
        chunks.require(sd, Double.MIN_VALUE, Double.MAX_VALUE, "the standard deviation must be positive and finite");
        chunks.require(sd, 0, LARGEST_SD, "the standard deviation must not exceed 1e300");
        loops.add(1, upper, -1, lower, width, n);
        int row = loops.firstOutside(width, Double.MIN_VALUE, INFINITY, 0, n);
        if (row < n) {
            throw chunks.refusal(
                    "the lower limit must be below the upper limit, but they are " + get(lower, row) + " and "
                            + get(upper, row),
                    row);
        }
        loops.divide(width, sd, width, n);
        loops.add(1, lower, -1, mean, a, n);
        loops.divide(a, sd, a, n);
        loops.add(1, upper, -1, mean, b, n);
        loops.divide(b, sd, b, n);
        chunks.require(a, -INFINITY, Double.MAX_VALUE, "(lower - mean)/sd must not overflow");
        chunks.require(b, -Double.MAX_VALUE, INFINITY, "(upper - mean)/sd must not overflow");
        chunks.require(width, Double.MIN_NORMAL, INFINITY, "(upper - lower)/sd must not underflow");
        return true;
    }
}
