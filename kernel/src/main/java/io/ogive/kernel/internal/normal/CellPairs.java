package io.ogive.kernel.internal.normal;

import io.ogive.kernel.internal.scalar.Gauss;
import java.lang.foreign.MemorySegment;

/**
 * The log-likelihood log Q of two standard normals' {@link NormalCells} in each row, with its derivatives by their ends and by ρ. It is
 * zero in a row that lacks either. One thread owns an instance, whose results are new columns of the scratch.
 *
 * <p>Every derivative is a sum over corners (h, k) of the density φ₂ there (Plackett 1954). With r² = 1 - ρ², its log has the
 * derivatives -u = (ρk - h)/r² by h, -v = (ρh - k)/r² by k, and m = ρ/r² + uv by ρ.
 */
public final class CellPairs {
    /** The variables are the first cells' ends from 0, the second cells' from this index, and ρ. */
    public static final int SECOND = 2;

    public static final int RHO = 4;

    /** A larger exponent arises only in a row where the term has the factor zero. */
    private static final double LARGEST_EXPONENT = 700;

    /** Each is of the last call, for the variables that it had. The Hessian's mirrored elements are one column. */
    public final MemorySegment[] score = new MemorySegment[RHO + 1];

    public final MemorySegment[][] hessian = new MemorySegment[RHO + 1][RHO + 1];

    private final Scratch s;
    private final Rectangles rectangles;
    private final int[] variables = new int[RHO + 1];
    private int count;
    private int n;
    private boolean withHessian;
    private double rho;
    private double residual;

    public CellPairs(Scratch scratch) {
        s = scratch;
        rectangles = new Rectangles(scratch);
    }

    /** Returns log Q. */
    public MemorySegment joint(NormalCells a, NormalCells b, double correlation, boolean hessianToo) {
        rho = correlation;
        residual = Box.residualSd(rho);
        MemorySegment value = begin(a, b.ends.length, hessianToo);
        int mark = s.mark();
        MemorySegment ranges = s.multiply(1, a.range, b.range, 0, n);
        boolean anyRanges = isAny(ranges);
        MemorySegment logMass = anyRanges ? rectangles.logMass(a, b, rho, ranges) : ranges;
        s.accumulate(1, logMass, value, n);
        for (int first = 0; first <= SECOND; first += SECOND) {
            NormalCells x = first == 0 ? a : b;
            NormalCells y = first == 0 ? b : a;
            MemorySegment points = s.multiply(1, x.point, y.range, 0, n);
            boolean anyPoints = isAny(points);
            for (int e = 0; e < (anyRanges ? x.ends.length : anyPoints ? 1 : 0); e++) {
                int inner = s.mark();
                MemorySegment[] slopes = y.slopes(s.add(1, y.ends[0], -rho, x.ends[e], n), residual, s);
                // The density at this end, times the other range's probability given it.
                MemorySegment logFace = s.multiply(-0.5, x.ends[e], x.ends[e], -Gauss.LOG_ROOT_TWO_PI, n);
                s.accumulate(1, s.ranges.logMass, logFace, n);
                if (anyPoints && e == 0) {
                    add(1, points, logFace, value);
                    addPointAndRange(first, x.ends[0], y, slopes, points);
                }
                if (anyRanges) {
                    MemorySegment face = s.add(1, logFace, -1, logMass, n);
                    s.loops.clamp(face, Double.NEGATIVE_INFINITY, LARGEST_EXPONENT, face, n);
                    s.loops.exp(face, face, n);
                    s.loops.multiply(1, face, s.multiply(1, x.signs[e], y.range, 0, n), 0, face, n);
                    addFace(first + e, x.ends[e], y, slopes, face);
                }
                s.release(inner);
            }
        }
        subtractOuterProduct();
        addPoints(a, b, value);
        s.release(mark);
        return value;
    }

    /** The same for one cell by itself, in the rows of an indicator. */
    public MemorySegment marginal(NormalCells a, MemorySegment indicator, boolean hessianToo) {
        MemorySegment value = begin(a, 0, hessianToo);
        int mark = s.mark();
        MemorySegment[] slopes = a.slopes(a.ends[0], 1, s);
        add(1, s.multiply(1, indicator, a.range, 0, n), s.ranges.logMass, value);
        for (int e = 0; e < slopes.length; e++) {
            add(-1, indicator, slopes[e], score[e]);
            addSecond(-1, a.ends[e], score[e], e, e);
        }
        subtractOuterProduct();
        MemorySegment points = s.multiply(1, indicator, a.point, 0, n);
        add(1, points, s.multiply(-0.5, a.ends[0], a.ends[0], -Gauss.LOG_ROOT_TWO_PI, n), value);
        add(-1, points, a.ends[0], score[0]);
        addSecond(-1, points, s.ones, 0, 0);
        s.release(mark);
        return value;
    }

    /** Takes columns of zeros for all results, and returns that of log Q. */
    private MemorySegment begin(NormalCells a, int otherEnds, boolean hessianToo) {
        n = a.rows;
        withHessian = hessianToo;
        count = 0;
        for (int i = 0; i <= RHO; i++) {
            if (i < a.ends.length || (i >= SECOND && i - SECOND < otherEnds) || (i == RHO && otherEnds > 0)) {
                variables[count++] = i;
                score[i] = s.constant(0, n);
                for (int k = 0; k < count && withHessian; k++) {
                    hessian[i][variables[k]] = s.constant(0, n);
                    hessian[variables[k]][i] = hessian[i][variables[k]];
                }
            }
        }
        return s.constant(0, n);
    }

    /** Adds to Q'/Q and Q''/Q for two ranges, given an end's face -(∂Q/∂h)/Q. Each corner has c = ±φ₂/Q. */
    private void addFace(int own, MemorySegment h, NormalCells y, MemorySegment[] slopes, MemorySegment face) {
        boolean leads = own < SECOND;
        s.accumulate(-1, face, score[own], n);
        addSecond(1, h, face, own, own);
        for (int f = 0; f < slopes.length && (leads || withHessian); f++) {
            MemorySegment corner = s.multiply(1 / residual, face, slopes[f], 0, n);
            s.accumulate(leads ? 1 : 0, corner, score[RHO], n);
            if (withHessian) {
                MemorySegment u = pull(h, y.ends[f]);
                s.accumulate(-rho, corner, hessian[own][own], n);
                add(-1, corner, u, hessian[own][RHO]);
                if (leads) {
                    s.accumulate(1, corner, hessian[own][SECOND + f], n);
                    add(1, corner, byRho(u, pull(y.ends[f], h)), hessian[RHO][RHO]);
                }
            }
        }
    }

    /** The same for a point h and a range, whose Q is φ(h) times the range's conditional probability. */
    private void addPointAndRange(int own, MemorySegment h, NormalCells y, MemorySegment[] slopes, MemorySegment rows) {
        double per = 1 / (residual * residual);
        MemorySegment byPoint = s.multiply(-1, rows, h, 0, n);
        for (int f = 0; f < slopes.length; f++) {
            int other = SECOND - own + f;
            MemorySegment corner = s.multiply(1 / residual, rows, slopes[f], 0, n);
            MemorySegment u = pull(h, y.ends[f]);
            s.accumulate(rho, corner, byPoint, n);
            s.accumulate(-1, corner, score[other], n);
            add(1, corner, u, score[RHO]);
            if (withHessian) {
                MemorySegment v = pull(y.ends[f], h);
                MemorySegment m = byRho(u, v);
                add(-rho, corner, u, hessian[own][own]);
                add(1, corner, u, hessian[own][other]);
                add(1, corner, v, hessian[other][other]);
                add(1, corner, s.multiply(-1, u, u, per, n), hessian[own][RHO]);
                add(-1, corner, m, hessian[other][RHO]);
                add(1, corner, s.multiplyAdd(1, m, u, s.add(rho * per, u, -per, v, n), n), hessian[RHO][RHO]);
            }
        }
        s.accumulate(1, byPoint, score[own], n);
        addSecond(-1, rows, s.multiply(1, h, byPoint, 1, n), own, own);
    }

    /** Turns Q''/Q into the Hessian of log Q. */
    private void subtractOuterProduct() {
        for (int a = 0; a < count; a++) {
            for (int b = 0; b <= a; b++) {
                addSecond(-1, score[variables[a]], score[variables[b]], variables[a], variables[b]);
            }
        }
    }

    /** Adds log φ₂ and its derivatives in the rows with two points. */
    private void addPoints(NormalCells a, NormalCells b, MemorySegment value) {
        MemorySegment rows = s.multiply(1, a.point, b.point, 0, n);
        if (!isAny(rows)) {
            return;
        }
        double per = 1 / (residual * residual);
        MemorySegment u = pull(a.ends[0], b.ends[0]);
        MemorySegment v = pull(b.ends[0], a.ends[0]);
        MemorySegment log = s.multiply(-0.5, a.ends[0], u, -2 * Gauss.LOG_ROOT_TWO_PI - StrictMath.log(residual), n);
        add(-0.5, b.ends[0], v, log);
        add(1, rows, log, value);
        add(-1, rows, u, score[0]);
        add(-1, rows, v, score[SECOND]);
        add(1, rows, byRho(u, v), score[RHO]);
        if (withHessian) {
            MemorySegment first = s.add(per, v, -rho * per, u, n);
            MemorySegment second = s.add(per, u, -rho * per, v, n);
            s.accumulate(-per, rows, hessian[0][0], n);
            s.accumulate(-per, rows, hessian[SECOND][SECOND], n);
            s.accumulate(rho * per, rows, hessian[0][SECOND], n);
            add(1, rows, first, hessian[0][RHO]);
            add(1, rows, second, hessian[SECOND][RHO]);
            MemorySegment twice = s.multiply(-1, v, first, (1 + rho * rho) * per * per, n);
            add(-1, u, second, twice);
            add(1, rows, twice, hessian[RHO][RHO]);
        }
    }

    /** u, or v with the arguments exchanged. */
    private MemorySegment pull(MemorySegment h, MemorySegment k) {
        return s.add(1 / (residual * residual), h, -rho / (residual * residual), k, n);
    }

    /** m. */
    private MemorySegment byRho(MemorySegment u, MemorySegment v) {
        return s.multiply(1, u, v, rho / (residual * residual), n);
    }

    private boolean isAny(MemorySegment indicator) {
        return s.loops.firstOutside(indicator, 0, 0, 0, n) < n;
    }

    private void add(double a, MemorySegment x, MemorySegment y, MemorySegment sum) {
        s.loops.multiplyAdd(a, x, y, sum, sum, n);
    }

    private void addSecond(double a, MemorySegment x, MemorySegment y, int i, int j) {
        if (withHessian) {
            add(a, x, y, hessian[i][j]);
        }
    }
}
