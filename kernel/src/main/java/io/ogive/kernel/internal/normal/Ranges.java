package io.ogive.kernel.internal.normal;

import static io.ogive.kernel.internal.simd.Columns.get;
import static io.ogive.kernel.internal.simd.Columns.set;

import io.ogive.kernel.internal.scalar.Coefficients;
import io.ogive.kernel.internal.scalar.Gauss;
import io.ogive.kernel.internal.scalar.ScalarRange;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Loops;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;

/**
 * Moments and quantiles of standard normals on a column of ranges: [a, ∞) or [a, b]. One thread owns an instance, and
 * reads the moments of the last call from its columns.
 *
 * <p>Every lane takes the textbook formulas, on tails that are accurate to the last bits. A cheap search then finds the
 * rare lanes where those cancel or underflow, and {@link ScalarRange} does them again.
 */
public final class Ranges {
    /** The variance above a loses a⁴ ulps: 1e-12 here. */
    private static final double FAR = 8;

    /** The variance of a range loses about 12a/width³ ulps: 2e-11 at this width and {@link #FAR}. */
    private static final double NARROW = 0.125;

    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** log P(range). */
    public final MemorySegment logMass;

    public final MemorySegment mean;
    public final MemorySegment variance;

    /** φ(a)/P(range), after {@link #between}. For a range with no upper end it equals the mean. */
    public final MemorySegment lowerDensity;

    /** φ(b)/P(range), after {@link #between}. */
    public final MemorySegment upperDensity;

    private final Loops loops;
    private final ScalarRange scalarRange = new ScalarRange();
    private final MemorySegment belowA;
    private final MemorySegment aboveA;
    private final MemorySegment belowB;
    private final MemorySegment aboveB;
    private final MemorySegment mass;
    private final MemorySegment spare;

    /** The rows that took the slow path in the last call; a row may be listed for each of four reasons. */
    private final int[] rare = new int[4 * Columns.ROWS];

    private int rareCount;

    public Ranges(Loops loops, SegmentAllocator allocator) {
        this.loops = loops;
        logMass = Columns.allocate(allocator);
        mean = Columns.allocate(allocator);
        variance = Columns.allocate(allocator);
        lowerDensity = Columns.allocate(allocator);
        upperDensity = Columns.allocate(allocator);
        belowA = Columns.allocate(allocator);
        aboveA = Columns.allocate(allocator);
        belowB = Columns.allocate(allocator);
        aboveB = Columns.allocate(allocator);
        mass = Columns.allocate(allocator);
        spare = Columns.allocate(allocator);
    }

    /** The moments of [a, ∞): the mean is h = φ(a)/Φ(-a), and the variance 1 - h(h - a). */
    public void above(MemorySegment a, int n) {
        oneTail(a, n);
        loops.divide(lowerDensity, aboveA, mean, n);
        loops.clamp(a, -Coefficients.MILLS_LIMIT, INFINITY, spare, n);
        loops.add(1, mean, -1, spare, spare, n);
        loops.multiply(-1, mean, spare, 1, variance, n);
        logOfMass(aboveA, belowA, n);
        findRare(a, -INFINITY, FAR, n);
        for (int k = 0; k < rareCount; k++) {
            storeMoments(rare[k], scalarRange.set(get(a, rare[k]), INFINITY, INFINITY));
        }
    }

    /** The moments of [a, b], whose ends may be infinite. */
    public void between(MemorySegment a, MemorySegment b, MemorySegment width, int n) {
        twoTails(a, b, width, n);
        loops.divide(lowerDensity, mass, lowerDensity, n);
        loops.divide(upperDensity, mass, upperDensity, n);
        loops.add(1, lowerDensity, -1, upperDensity, mean, n);
        loops.multiply(-1, mean, mean, 1, variance, n);
        loops.clamp(a, -Coefficients.MILLS_LIMIT, INFINITY, spare, n);
        loops.multiplyAdd(1, spare, lowerDensity, variance, variance, n);
        loops.clamp(b, -INFINITY, Coefficients.MILLS_LIMIT, spare, n);
        loops.multiplyAdd(-1, spare, upperDensity, variance, variance, n);
        loops.add(1, belowA, 1, aboveB, belowA, n);
        logOfMass(mass, belowA, n);
        for (int k = 0; k < rareCount; k++) {
            int row = rare[k];
            storeMoments(row, scalarRange.set(get(a, row), get(b, row), get(width, row)));
        }
    }

    /** The p-quantiles of [a, ∞), into a column that is not an input. With uniform p these are draws. */
    public void quantileAbove(MemorySegment a, MemorySegment p, MemorySegment out, int n) {
        oneTail(a, n);
        loops.split(p, belowA, aboveA, out, spare, n);
        invert(out, n);
        for (int k = 0; k < rareCount; k++) {
            int row = rare[k];
            set(out, row, scalarRange.set(get(a, row), INFINITY, INFINITY).quantile(get(p, row)));
        }
    }

    /** The p-quantiles of [a, b], into a column that is not an input. */
    public void quantileBetween(
            MemorySegment a, MemorySegment b, MemorySegment width, MemorySegment p, MemorySegment out, int n) {
        twoTails(a, b, width, n);
        loops.multiplyAdd(1, p, mass, belowA, belowA, n);
        loops.affine(-1, p, 1, spare, n);
        loops.multiplyAdd(1, spare, mass, aboveB, aboveB, n);
        invert(belowA, aboveB, out, n);
        for (int k = 0; k < rareCount; k++) {
            int row = rare[k];
            set(
                    out,
                    row,
                    scalarRange.set(get(a, row), get(b, row), get(width, row)).quantile(get(p, row)));
        }
    }

    /** Φ⁻¹(p), into a column that is not the input. */
    public void quantile(MemorySegment p, MemorySegment out, int n) {
        rareCount = 0;
        loops.affine(-1, p, 1, aboveB, n);
        invert(p, aboveB, out, n);
        for (int k = 0; k < rareCount; k++) {
            set(out, rare[k], Gauss.quantile(get(p, rare[k])));
        }
    }

    /** How many rows took the slow path in the last call. */
    public int rareCount() {
        return rareCount;
    }

    public int rareRow(int k) {
        return rare[k];
    }

    private void oneTail(MemorySegment a, int n) {
        rareCount = 0;
        loops.density(a, lowerDensity, n);
        loops.tails(a, lowerDensity, belowA, aboveA, n);
    }

    /** Φ(b) - Φ(a) = Φ(-a)Φ(b) - Φ(a)Φ(-b), a form that works in the smaller tail on either side with no branch. */
    private void twoTails(MemorySegment a, MemorySegment b, MemorySegment width, int n) {
        oneTail(a, n);
        loops.density(b, upperDensity, n);
        loops.tails(b, upperDensity, belowB, aboveB, n);
        loops.multiply(1, aboveA, belowB, 0, mass, n);
        loops.multiplyAdd(-1, belowA, aboveB, mass, mass, n);
        findRare(a, -INFINITY, FAR, n);
        findRare(b, -FAR, INFINITY, n);
        findRare(width, NARROW, INFINITY, n);
    }

    /** Adds back what rounding took from a mass near 1, as log1p would. */
    private void logOfMass(MemorySegment inside, MemorySegment outside, int n) {
        loops.log(inside, logMass, n);
        loops.affine(-1, inside, 1, spare, n);
        loops.add(1, spare, -1, outside, spare, n);
        loops.add(1, logMass, 1, spare, logMass, n);
    }

    private void invert(MemorySegment below, MemorySegment above, MemorySegment out, int n) {
        loops.multiply(4, below, above, 0, spare, n);
        loops.add(1, below, -1, above, out, n);
        invert(out, n);
    }

    /** Turns the difference of two tails into their quantile, with four times their product in {@link #spare}. */
    private void invert(MemorySegment out, int n) {
        findRare(spare, Coefficients.QUANTILE_LIMIT, INFINITY, n);
        loops.log(spare, spare, n);
        loops.quantile(out, spare, out, n);
    }

    private void findRare(MemorySegment x, double low, double high, int n) {
        for (int row = loops.firstOutside(x, low, high, 0, n);
                row < n;
                row = loops.firstOutside(x, low, high, row + 1, n)) {
            rare[rareCount++] = row;
        }
    }

    private void storeMoments(int row, ScalarRange range) {
        set(logMass, row, range.logMass());
        set(mean, row, range.mean());
        set(variance, row, range.variance());
        set(lowerDensity, row, range.lowerDensity());
        set(upperDensity, row, range.upperDensity());
    }
}
