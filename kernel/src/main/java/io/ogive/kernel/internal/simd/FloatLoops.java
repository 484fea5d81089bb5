package io.ogive.kernel.internal.simd;

import static io.ogive.kernel.internal.simd.FloatColumns.get;

import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.scalar.ScalarRange;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;

/**
 * A sweep's arithmetic in floats, which halve the bytes, double the lanes and halve the polynomials. The loops are written
 * once on the Vector API and once in plain Java, and the draws are composed from them here.
 *
 * <p>A draw from [a, b] is Φ⁻¹((1 - u)Φ(a) + uΦ(b)). The upper tail is mixed in the same way, so nothing cancels on either
 * side or in a narrow range. A range that lies over {@link #FAR} from zero is drawn in doubles.
 *
 * <p>A uniform has 23 bits. It is Wellons's (2018) three-round hash of the row's index in its block, with 64 bits of key: AVX2
 * multiplies 32-bit lanes natively, and 64-bit ones not. The rows' tags are not read, so each block needs a key of its own.
 */
public abstract class FloatLoops implements SweepLoops {
    /** Up to here a draw's mean and variance are within 1e-6 of the exact ones. Past 4, floats are 5e-7 apart. */
    public static final float FAR = 4;

    static final int FIRST_MULTIPLIER = 0xed5ad4bb;
    static final int SECOND_MULTIPLIER = 0xac4c1b51;
    static final int THIRD_MULTIPLIER = 0x31848bab;
    static final int BITS_OF_ONE = 0x3f800000;

    /** Taken from a number in [1, 2), this leaves an odd multiple of 2⁻²⁴: never 0 or 1, and 1 - u is exact. */
    static final float ALMOST_ONE = 1 - 0x1p-24f;

    /** A hash of each index in a block. No two are equal. */
    static final int[] INDEX_HASHES = new int[Columns.ROWS];

    private static final float INFINITY = Float.POSITIVE_INFINITY;

    static {
        for (int row = 0; row < INDEX_HASHES.length; row++) {
            INDEX_HASHES[row] = (int) Counters.tag(row);
        }
    }

    private final ScalarRange scalarRange = new ScalarRange();
    private final MemorySegment zeros;
    private final MemorySegment ones;
    private final MemorySegment infinities;
    private final MemorySegment uniforms;
    private final MemorySegment upperEnd;
    private final MemorySegment belowA;
    private final MemorySegment aboveA;
    private final MemorySegment belowB;
    private final MemorySegment aboveB;

    FloatLoops(SegmentAllocator allocator) {
        zeros = FloatColumns.constant(allocator, 0);
        ones = FloatColumns.constant(allocator, 1);
        infinities = FloatColumns.constant(allocator, INFINITY);
        uniforms = FloatColumns.allocate(allocator);
        upperEnd = FloatColumns.allocate(allocator);
        belowA = FloatColumns.allocate(allocator);
        aboveA = FloatColumns.allocate(allocator);
        belowB = FloatColumns.allocate(allocator);
        aboveB = FloatColumns.allocate(allocator);
    }

    /** Uniforms on (0, 1) that depend on the key and the index in the column alone. Both twins give the same bits. */
    public abstract void uniforms(long key, MemorySegment out, int n);

    /** below = Φ(x) and above = Φ(-x). Neither is less than the tail at {@link FloatCoefficients#TAIL_LIMIT}. */
    abstract void tails(MemorySegment x, MemorySegment below, MemorySegment above, int n);

    /**
     * With l and u the masses on each side of a range's p-quantile, replaces the tails of its lower end by l - u and
     * -log₂(4lu).
     */
    abstract void split(
            MemorySegment p,
            MemorySegment belowA,
            MemorySegment aboveA,
            MemorySegment belowB,
            MemorySegment aboveB,
            int n);

    /** out = Φ⁻¹(l) from the results of {@link #split}, held within [a, b]. */
    abstract void quantile(
            MemorySegment centred,
            MemorySegment logTailProduct,
            MemorySegment a,
            MemorySegment b,
            MemorySegment out,
            int n);

    /** The first row from {@code from} on in which a is over {@link #FAR} or b under its negative; n if there is none. */
    abstract int firstFar(MemorySegment a, MemorySegment b, int from, int n);

    @Override
    public final void drawAbove(long key, MemorySegment tags, MemorySegment a, MemorySegment out, int n) {
        uniforms(key, uniforms, n);
        quantileAbove(a, uniforms, out, n);
        redoFar(key, a, infinities, infinities, out, n);
    }

    @Override
    public final void drawBetween(
            long key, MemorySegment tags, MemorySegment a, MemorySegment width, MemorySegment out, int n) {
        uniforms(key, uniforms, n);
        add(1, a, 1, width, 0, upperEnd, n);
        quantileBetween(a, upperEnd, uniforms, out, n);
        redoFar(key, a, upperEnd, width, out, n);
    }

    /** The p-quantiles of [a, ∞), for a up to {@link #FAR} and p from {@link #uniforms}. */
    public final void quantileAbove(MemorySegment a, MemorySegment p, MemorySegment out, int n) {
        tails(a, belowA, aboveA, n);
        split(p, belowA, aboveA, ones, zeros, n);
        quantile(belowA, aboveA, a, infinities, out, n);
    }

    /** The same for ranges [a, b] that reach within {@link #FAR} of zero. Their ends may be infinite. */
    public final void quantileBetween(MemorySegment a, MemorySegment b, MemorySegment p, MemorySegment out, int n) {
        tails(a, belowA, aboveA, n);
        tails(b, belowB, aboveB, n);
        split(p, belowA, aboveA, belowB, aboveB, n);
        quantile(belowA, aboveA, a, b, out, n);
    }

    private void redoFar(long key, MemorySegment a, MemorySegment b, MemorySegment width, MemorySegment out, int n) {
        for (int row = firstFar(a, b, 0, n); row < n; row = firstFar(a, b, row + 1, n)) {
            double lower = get(a, row);
            double span = get(width, row);
            double p = Counters.uniform(key, Counters.tag(row));
            FloatColumns.set(
                    out, row, scalarRange.set(lower, lower + span, span).quantile(p));
        }
    }

    /**
     * The k-th of some weights, or zero past the last. It has no branch, so that the first short group of columns does not undo
     * a compiled loop.
     */
    static float weight(double[] weights, int first, int k, int last) {
        return (float) weights[first + Math.min(k, last)] * ((k - last - 1) >>> 31);
    }

    static boolean isFar(MemorySegment a, MemorySegment b, int row) {
        return get(a, row) > FAR || get(b, row) < -FAR;
    }

    /** The dot product of some rows of a column that starts within X. */
    static double dot(MemorySegment x, long start, MemorySegment v, int from, int n) {
        double sum = 0;
        for (int i = from; i < n; i++) {
            sum += (double) get(x, start + i) * get(v, i);
        }
        return sum;
    }
}
