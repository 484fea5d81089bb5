package io.ogive.kernel.internal.normal;

import io.ogive.kernel.internal.simd.Loops;
import java.lang.foreign.MemorySegment;

/**
 * Probabilities and moments of boxes in up to three dimensions, with no simulation.
 *
 * <p>The derivative of the probability by a correlation is a sum over corners (Plackett 1954). Integrating it from zero
 * along one coordinate's correlations gives the bivariate and trivariate formulas of Genz (2004). The moments are those
 * of Tallis (1961): with g and H the first and second derivatives of the probability by the mean, over the probability,
 * the mean is Rg and the covariance R + R(H - gg')R.
 *
 * <p>That integral's error is absolute. Lanes where it would be relatively large go to {@link AdaptiveBox}.
 */
public final class ExactBoxes {
    /** The most dimensions. */
    public static final int LIMIT = 3;

    /** The probability may be this small a share of the terms that were summed for it: 10 digits are left. */
    private static final double CANCELLATION = 1e-6;

    /** A variance is a difference of larger numbers, so that share times each variance must be at least this. */
    private static final double VARIANCE_CANCELLATION = 1e-7;

    /** Below this the integrand is too peaked for the fixed rules. */
    private static final double LEAST_MASS = 1e-11;

    /** The two faces of a narrower coordinate cancel. */
    private static final double NARROW = 0.01;

    /** The integrand is singular at an angle of π/2. Each panel ends at most this many times nearer to it than it starts. */
    private static final double PANEL_RATIO = 2.2;

    private static final double SHORT_PANEL_RATIO = 1.2;
    private static final Quadrature SHORT_RULE = Quadrature.gaussLegendre(10);
    private static final Quadrature RULE = Quadrature.gaussLegendre(16);

    private final Scratch s;
    private final Loops loops;

    public ExactBoxes(Scratch scratch) {
        s = scratch;
        loops = scratch.loops;
    }

    /** Whether {@link #moments} can take a box: a small one, or one of independent coordinates. */
    public static boolean covers(Box box) {
        return box.size() <= LIMIT || box.isProduct();
    }

    /** The results are new columns of the scratch. */
    public BoxMoments moments(Box box) {
        return compute(box, true);
    }

    /** A new column of the log probabilities alone, which take less work. */
    public MemorySegment logMass(Box box) {
        return compute(box, false).logMass();
    }

    private BoxMoments compute(Box box, boolean withMoments) {
        if (box.isProduct()) {
            return independentMoments(box);
        }
        BoxMoments out = BoxMoments.zeros(box.size(), box.rows(), s);
        int mark = s.mark();
        MemorySegment squaredTerms = s.constant(0, box.rows());
        MemorySegment mass = plackett(box, squaredTerms);
        loops.log(mass, out.logMass(), box.rows());
        MemorySegment failed = doubtfulMasses(box, mass, squaredTerms);
        if (withMoments) {
            tallis(box, mass, out);
            flagVariances(box, mass, squaredTerms, out, failed);
        }
        redo(box, failed, out);
        s.release(mark);
        return out;
    }

    /** The moments in any dimension, as if every correlation were zero. */
    private BoxMoments independentMoments(Box box) {
        int n = box.rows();
        BoxMoments out = BoxMoments.zeros(box.size(), n, s);
        int mark = s.mark();
        for (int k = 0; k < box.size(); k++) {
            box.marginalMoments(k, s);
            s.accumulate(1, s.ranges.logMass, out.logMass(), n);
            s.accumulate(1, s.ranges.mean, out.mean()[k], n);
            s.accumulate(1, s.ranges.variance, out.covariance()[k][k], n);
        }
        s.release(mark);
        return out;
    }

    /** The same with every row on the slow path, which keeps more digits of a small variance. */
    BoxMoments adaptiveMoments(Box box) {
        if (box.isProduct()) {
            return moments(box);
        }
        BoxMoments out = BoxMoments.zeros(box.size(), box.rows(), s);
        for (int row = 0; row < box.rows(); row++) {
            s.checkCancelled();
            new AdaptiveBox(this, s, box, row).writeTo(out);
        }
        return out;
    }

    private void tallis(Box box, MemorySegment mass, BoxMoments out) {
        int n = box.rows();
        int size = box.size();
        double[][] r = box.correlation();
        MemorySegment[] g = new MemorySegment[size];
        MemorySegment[][] h = s.symmetricZeros(size, n);
        for (int i = 0; i < size; i++) {
            g[i] = s.constant(0, n);
            for (int face = 0; face < faces(box, i); face++) {
                int mark = s.mark();
                MemorySegment at = end(box, i, face);
                MemorySegment weight = s.density(at, n);
                loops.divide(weight, mass, weight, n);
                Box rest = box.given(i, at, 1, s);
                MemorySegment density = s.multiply(sign(face), weight, mass(rest), 0, n);
                s.accumulate(1, density, g[i], n);
                loops.multiplyAdd(1, at, density, h[i][i], h[i][i], n);
                for (int j = i + 1; j < size; j++) {
                    loops.multiplyAdd(
                            sign(face) / Box.residualSd(r[i][j]), weight, faceSum(rest, j - 1), h[i][j], h[i][j], n);
                }
                s.release(mark);
            }
        }
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                s.accumulate(j == i ? 0 : -r[i][j], h[i][j], h[i][i], n);
                s.accumulate(r[i][j], g[j], out.mean()[i], n);
            }
        }
        MemorySegment[][] sandwich = s.sandwich(r, h, n);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                MemorySegment covariance = out.covariance()[i][j];
                loops.multiply(-1, out.mean()[i], out.mean()[j], r[i][j], covariance, n);
                s.accumulate(1, sandwich[i][j], covariance, n);
            }
        }
    }

    /** The derivative of the probability by the mean of one coordinate. */
    private MemorySegment faceSum(Box box, int k) {
        int n = box.rows();
        MemorySegment sum = s.take();
        for (int face = 0; face < faces(box, k); face++) {
            MemorySegment at = end(box, k, face);
            MemorySegment rest = box.size() == 1 ? s.ones : mass(box.given(k, at, 1, s));
            if (face == 0) {
                loops.multiply(1, s.density(at, n), rest, 0, sum, n);
            } else {
                loops.multiplyAdd(-1, s.density(at, n), rest, sum, sum, n);
            }
        }
        return sum;
    }

    private MemorySegment mass(Box box) {
        return box.size() == 1 ? rangeMass(box, 0) : plackett(box, s.constant(0, box.rows()));
    }

    private MemorySegment rangeMass(Box box, int k) {
        int n = box.rows();
        MemorySegment below = s.take();
        MemorySegment above = s.take();
        loops.tails(box.lower()[k], s.density(box.lower()[k], n), below, above, n);
        if (faces(box, k) == 2) {
            MemorySegment upper = end(box, k, 1);
            MemorySegment belowUpper = s.take();
            loops.tails(upper, s.density(upper, n), belowUpper, upper, n);
            loops.multiply(1, above, belowUpper, 0, above, n);
            loops.multiplyAdd(-1, below, upper, above, above, n);
        }
        return above;
    }

    /** The probability, with the squares of its terms added to a column. */
    private MemorySegment plackett(Box box, MemorySegment squaredTerms) {
        int n = box.rows();
        int pivot = 0;
        for (int k = 1; k < box.size(); k++) {
            pivot = multipleCorrelation(box, k) < multipleCorrelation(box, pivot) ? k : pivot;
        }
        MemorySegment mass = s.take();
        int mark = s.mark();
        loops.multiply(1, rangeMass(box, pivot), mass(box.without(pivot)), 0, mass, n);
        loops.multiplyAdd(1, mass, mass, squaredTerms, squaredTerms, n);
        for (int face = 0; face < faces(box, pivot); face++) {
            MemorySegment at = end(box, pivot, face);
            MemorySegment density = s.density(at, n);
            for (MemorySegment term : integrals(box, pivot, at)) {
                loops.multiply(sign(face), density, term, 0, term, n);
                s.accumulate(1, term, mass, n);
                loops.multiplyAdd(1, term, term, squaredTerms, squaredTerms, n);
            }
        }
        s.release(mark);
        return mass;
    }

    /**
     * For each other coordinate, the integral of its corner terms as the pivot's correlations grow to their size. They
     * are scaled by sin(θ)/R, where R is the pivot's multiple correlation, so the matrix turns singular at θ = π/2.
     */
    private MemorySegment[] integrals(Box box, int pivot, MemorySegment at) {
        int n = box.rows();
        MemorySegment[] sums = new MemorySegment[box.size() - 1];
        for (int j = 0; j < sums.length; j++) {
            sums[j] = s.constant(0, n);
        }
        double reach = multipleCorrelation(box, pivot);
        double lastAngle = StrictMath.asin(reach);
        double nearness = Math.PI / 2 / StrictMath.acos(reach);
        int panels =
                reach > 0 ? (int) Math.max(1, Math.ceil(StrictMath.log(nearness) / StrictMath.log(PANEL_RATIO))) : 0;
        Quadrature rule = nearness < SHORT_PANEL_RATIO ? SHORT_RULE : RULE;
        double from = 0;
        for (int panel = 1; panel <= panels; panel++) {
            double to = panel == panels
                    ? lastAngle
                    : Math.PI / 2 * (1 - StrictMath.pow(nearness, -(double) panel / panels));
            for (int node = 0; node < rule.nodes().length; node++) {
                double sine = StrictMath.sin(from + (to - from) * rule.nodes()[node]);
                double weight = (to - from) * rule.weights()[node] * Box.residualSd(sine) / reach;
                int mark = s.mark();
                Box rest = box.given(pivot, at, sine / reach, s);
                for (int j = 0; j < sums.length; j++) {
                    double correlation = box.correlation()[pivot][Box.skip(j, pivot)];
                    s.accumulate(
                            weight * correlation / Box.residualSd(correlation * sine / reach),
                            faceSum(rest, j),
                            sums[j],
                            n);
                }
                s.release(mark);
            }
            from = to;
        }
        return sums;
    }

    /** Of one coordinate with the others. Rounding must not carry it to 1. */
    private static double multipleCorrelation(Box box, int k) {
        double[] r = box.correlation()[k];
        double first = r[Box.skip(0, k)];
        double added = 0;
        if (box.size() == LIMIT) {
            double between = box.correlation()[Box.skip(0, k)][Box.skip(1, k)];
            added = (r[Box.skip(1, k)] - first * between) / Box.residualSd(between);
        }
        return Math.min(Math.hypot(first, added), 1 - 1e-15);
    }

    /** A new column in which each test adds a negative amount where it fails. NaN fails too. */
    private MemorySegment doubtfulMasses(Box box, MemorySegment mass, MemorySegment squaredTerms) {
        int n = box.rows();
        MemorySegment failed = s.constant(0, n);
        flag(s.affine(1, mass, -LEAST_MASS, n), failed, n);
        flag(s.add(1, s.multiply(1, mass, mass, 0, n), -CANCELLATION * CANCELLATION, squaredTerms, n), failed, n);
        for (MemorySegment width : box.width()) {
            if (width != null) {
                flag(s.affine(1, width, -NARROW, n), failed, n);
            }
        }
        return failed;
    }

    private void flagVariances(
            Box box, MemorySegment mass, MemorySegment squaredTerms, BoxMoments out, MemorySegment failed) {
        int n = box.rows();
        MemorySegment terms = s.affine(VARIANCE_CANCELLATION * VARIANCE_CANCELLATION, squaredTerms, 0, n);
        for (int k = 0; k < box.size(); k++) {
            MemorySegment massTimesVariance = s.multiply(1, mass, out.covariance()[k][k], 0, n);
            flag(s.multiplyAdd(1, massTimesVariance, massTimesVariance, s.affine(-1, terms, 0, n), n), failed, n);
            flag(massTimesVariance, failed, n);
        }
    }

    private void redo(Box box, MemorySegment failed, BoxMoments out) {
        int n = box.rows();
        for (int row = loops.firstOutside(failed, 0, 0, 0, n);
                row < n;
                row = loops.firstOutside(failed, 0, 0, row + 1, n)) {
            s.checkCancelled();
            new AdaptiveBox(this, s, box, row).writeTo(out);
        }
    }

    /** Overwrites the margin. */
    private void flag(MemorySegment margin, MemorySegment failed, int n) {
        loops.clamp(margin, Double.NEGATIVE_INFINITY, 0, margin, n);
        s.accumulate(1, margin, failed, n);
    }

    private static int faces(Box box, int k) {
        return box.width()[k] == null ? 1 : 2;
    }

    private static double sign(int face) {
        return face == 0 ? 1 : -1;
    }

    private MemorySegment end(Box box, int k, int face) {
        MemorySegment width = box.width()[k];
        return face == 0 || width == null ? box.lower()[k] : s.add(1, box.lower()[k], 1, width, box.rows());
    }
}
