package io.ogive.kernel.internal.normal;

import io.ogive.kernel.internal.scalar.Gauss;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Loops;
import io.ogive.kernel.internal.simd.RowMatrices;
import java.lang.foreign.MemorySegment;

/**
 * The probabilities and moments of normal vectors in boxes, by expectation propagation (Minka 2001; Cunningham, Hennig and
 * Lacoste-Julien 2011), with the rows along the lanes. They share a covariance, and each has its own ranges.
 *
 * <p>Each coordinate's range is replaced by a site exp(νz - τz²/2). In turn, each site is taken out, which leaves its cavity; the
 * cavity is truncated to the range, which gives the tilted distribution; and the site is set so that the normal approximation
 * has the tilted mean and variance. Once that settles, the derivatives of the approximate log probability by the mean and the
 * covariance follow from the approximate moments, as the true ones do from the true moments (Seeger 2005).
 *
 * <p>A range of no width is a point: the others are conditioned on it, and the probability has its density.
 */
public final class PropagatedBoxes {
    /**
     * A range under this many standard deviations counts as its midpoint, with an error of about its square over 24. The cavity
     * of a narrower one would be lost in rounding.
     */
    private static final double NARROW = 1e-3;

    /** Stands for infinity where that could meet a zero. */
    private static final double HUGE = 1e100;

    /** Ordinary boxes take three to six. */
    private static final int MOST_SWEEPS = 100;

    public final int size;

    /** The log of each row's probability, times the density of its points. */
    public final MemorySegment logMass;

    public final RowMatrices mean;

    /** Its packed triangle. */
    public final RowMatrices covariance;

    final MatrixScratch m;

    /** The ranges, in which a point has become the whole line. */
    final RowMatrices lower;

    final RowMatrices upper;
    final RowMatrices width;

    /** 1 for a point, and else 0. */
    public final RowMatrices isPoint;

    /** Each site's τ and ν, and the log of the factor that gives it its range's mass under its cavity. */
    final RowMatrices precision;

    final RowMatrices shift;
    final RowMatrices logScale;

    private final Scratch s;
    private final Loops loops;
    private final int n;
    private final RowMatrices column;
    private final RowMatrices weighted;

    /** A coordinate given all sites but its own, and the standardised ends of its range. Its moments are in the scratch's ranges. */
    record Cavity(
            MemorySegment mean,
            MemorySegment variance,
            MemorySegment sd,
            MemorySegment a,
            MemorySegment b,
            MemorySegment marginalVariance) {}

    /**
     * Runs on all the scratch's rows, and overwrites the ranges. An end may be infinite, and the width is then too.
     *
     * @param tolerance the sweeps end with one that moves no mean, in standard deviations, and no variance, relatively, by more
     */
    public PropagatedBoxes(
            double[][] common,
            RowMatrices lower,
            RowMatrices upper,
            RowMatrices width,
            double tolerance,
            MatrixScratch scratch) {
        this.lower = lower;
        this.upper = upper;
        this.width = width;
        m = scratch;
        s = scratch.columns;
        loops = s.loops;
        n = scratch.n;
        size = common.length;
        logMass = m.zeros(1, 1).get(0);
        mean = m.zeros(size, 1);
        covariance = m.constantTriangle(common);
        isPoint = m.take(size, 1);
        precision = m.zeros(size, 1);
        shift = m.zeros(size, 1);
        logScale = m.zeros(size, 1);
        column = m.take(size, 1);
        weighted = m.take(size, 1);
        for (int k = 0; k < size; k++) {
            int mark = s.mark();
            condition(k, NARROW * Math.sqrt(common[k][k]));
            s.release(mark);
        }
        boolean moving = true;
        for (int sweep = 0; moving && sweep < (size == 1 ? 1 : MOST_SWEEPS); sweep++) {
            moving = sweep(tolerance);
        }
        for (int k = 0; k < size; k++) {
            s.accumulate(1, logScale.get(k), logMass, n);
        }
    }

    /** Whether a row's range is a point, or so narrow that it counts as one. */
    public boolean isPoint(int k, int row) {
        return isPoint.value(k, 0, row) == 1;
    }

    /** Conditions on a coordinate in the rows where it is a point. */
    private void condition(int k, double narrow) {
        MemorySegment point = isPoint.get(k);
        MemorySegment widths = width.get(k);
        loops.affine(-HUGE, widths, HUGE * narrow, point, n);
        loops.clamp(point, 0, 1, point, n);
        if (loops.firstOutside(point, 0, 0, 0, n) == n) {
            return;
        }
        MemorySegment small = clamped(widths, narrow);
        loops.multiply(1, small, point, 0, small, n);
        for (int row = 0; (row = loops.firstOutside(small, 0, 0, row, n)) < n; row++) {
            Columns.set(logMass, row, Columns.get(logMass, row) + StrictMath.log(Columns.get(small, row)));
        }
        MemorySegment variance = covariance.get(RowMatrices.packed(k, k));
        MemorySegment gap = s.add(1, clamped(lower.get(k), HUGE), -1, mean.get(k), n);
        s.accumulate(0.5, small, gap, n);
        MemorySegment gain = quotient(point, variance);
        MemorySegment pull = s.multiply(1, gain, gap, 0, n);
        loops.multiplyAdd(-0.5, pull, gap, logMass, logMass, n);
        loops.multiplyAdd(-0.5, point, s.affine(1, log(variance), 2 * Gauss.LOG_ROOT_TWO_PI, n), logMass, logMass, n);
        update(k, pull, gain, s.multiplyAdd(-1, point, variance, variance, n));
        s.accumulate(-HUGE, point, lower.get(k), n);
        s.accumulate(HUGE, point, upper.get(k), n);
        s.accumulate(2 * HUGE, point, widths, n);
    }

    /** With c the covariance's column k, adds c times a pull to the mean, and takes cc' times a gain from the covariance. */
    private void update(int k, MemorySegment pull, MemorySegment gain, MemorySegment newVariance) {
        m.unpackColumn(covariance, k, column);
        m.loops.elementwise(1, column, MatrixScratch.repeated(pull, column), true, mean, n);
        m.loops.elementwise(1, column, MatrixScratch.repeated(gain, column), false, weighted, n);
        m.loops.addTriangle(-1, weighted, column, covariance, n);
        // The subtraction leaves a small variance few digits, and the next cavity needs them all.
        loops.affine(1, newVariance, 0, covariance.get(RowMatrices.packed(k, k)), n);
    }

    /** Refits every site, and says whether any moved by more than the tolerance. */
    private boolean sweep(double tolerance) {
        s.checkCancelled();
        boolean moving = false;
        for (int k = 0; k < size; k++) {
            if (loops.firstOutside(isPoint.get(k), 1, 1, 0, n) < n) {
                int mark = s.mark();
                moving |= refit(k, tolerance);
                s.release(mark);
            }
        }
        return moving;
    }

    /** A point's variance of zero is read as 1. Its range is the whole line, so its site stays flat. */
    Cavity cavity(int k) {
        MemorySegment marginal = s.add(1, covariance.get(RowMatrices.packed(k, k)), 1, isPoint.get(k), n);
        MemorySegment inflation = quotient(s.ones, s.multiply(-1, precision.get(k), marginal, 1, n));
        MemorySegment variance = s.multiply(1, marginal, inflation, 0, n);
        MemorySegment centre = s.multiplyAdd(-1, shift.get(k), marginal, mean.get(k), n);
        loops.multiply(1, centre, inflation, 0, centre, n);
        MemorySegment sd = s.take();
        m.loops.root(variance, sd, n);
        MemorySegment perSd = quotient(s.ones, sd);
        MemorySegment a = s.add(1, lower.get(k), -1, centre, n);
        MemorySegment b = s.add(1, upper.get(k), -1, centre, n);
        loops.multiply(1, a, perSd, 0, a, n);
        loops.multiply(1, b, perSd, 0, b, n);
        s.ranges.between(a, b, s.multiply(1, width.get(k), perSd, 0, n), n);
        return new Cavity(centre, variance, sd, a, b, marginal);
    }

    private boolean refit(int k, double tolerance) {
        Cavity cavity = cavity(k);
        MemorySegment tiltedMean = s.multiplyAdd(1, cavity.sd, s.ranges.mean, cavity.mean, n);
        MemorySegment tiltedVariance = s.multiply(1, cavity.variance, s.ranges.variance, 0, n);
        MemorySegment perTilted = quotient(s.ones, tiltedVariance);
        MemorySegment perCavity = quotient(s.ones, cavity.variance);
        MemorySegment perMarginal = quotient(s.ones, cavity.marginalVariance);
        MemorySegment tiltedShift = s.multiply(1, tiltedMean, perTilted, 0, n);
        MemorySegment cavityShift = s.multiply(1, cavity.mean, perCavity, 0, n);
        loops.add(1, perTilted, -1, perCavity, precision.get(k), n);
        loops.add(1, tiltedShift, -1, cavityShift, shift.get(k), n);

        // With g = (log v + m²/v)/2 for a mean m and a variance v, a change of a site adds the change in g to the log
        // of the
        // approximation's integral, and the site's scale is log P(range) - g(tilted) + g(cavity).
        MemorySegment ratio = s.multiply(1, tiltedVariance, perMarginal, 0, n);
        MemorySegment tiltedSquare = s.multiply(1, tiltedMean, tiltedShift, 0, n);
        MemorySegment change = s.add(1, log(ratio), 1, tiltedSquare, n);
        loops.multiplyAdd(-1, s.multiply(1, mean.get(k), perMarginal, 0, n), mean.get(k), change, change, n);
        s.accumulate(0.5, change, logMass, n);
        loops.add(1, log(s.ranges.variance), 1, tiltedSquare, change, n);
        loops.multiplyAdd(-1, cavity.mean, cavityShift, change, change, n);
        loops.add(1, s.ranges.logMass, -0.5, change, logScale.get(k), n);

        MemorySegment move = s.add(1, tiltedMean, -1, mean.get(k), n);
        MemorySegment pull = s.multiply(1, move, perMarginal, 0, n);
        MemorySegment shrinkage = s.affine(-1, ratio, 1, n);
        update(k, pull, s.multiply(1, shrinkage, perMarginal, 0, n), s.add(1, tiltedVariance, -1, isPoint.get(k), n));
        MemorySegment distance = s.multiplyAdd(1, move, pull, s.multiply(1, shrinkage, shrinkage, 0, n), n);
        return loops.firstOutside(distance, 0, tolerance * tolerance, 0, n) < n;
    }

    private MemorySegment quotient(MemorySegment x, MemorySegment y) {
        MemorySegment out = s.take();
        loops.divide(x, y, out, n);
        return out;
    }

    private MemorySegment log(MemorySegment x) {
        MemorySegment out = s.take();
        loops.log(x, out, n);
        return out;
    }

    private MemorySegment clamped(MemorySegment x, double limit) {
        MemorySegment out = s.take();
        loops.clamp(x, -limit, limit, out, n);
        return out;
    }
}
