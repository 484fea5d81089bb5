package io.ogive.internal.family;

import io.ogive.kernel.internal.normal.Ranges;
import io.ogive.kernel.internal.normal.Scratch;
import io.ogive.kernel.internal.scalar.Gauss;
import java.lang.foreign.MemorySegment;

/**
 * The derivatives of one normal cell by its mean η and by τ = log σ, from the moments m of z = (y* - η)/σ on the cell.
 *
 * <p>The score is the expected complete-data score, (m₁/σ, m₂ - 1) (Ruud 1991, section 4). The information is the
 * expected complete-data information less the variance of that score (Louis 1982). With Dₖ = (aᵏφ(a) - bᵏφ(b))/P it
 * comes to (1 - var z)/σ², (m₁m₂ - D₂)/σ and m₂D₁ - D₃.
 */
public final class CellTerms {
    /** Stands in for the width of an empty range, which then has no mass to speak of. */
    private static final double THIN = 1e-12;

    private CellTerms() {}

    static void point(EquationRows rows, MemorySegment z, boolean withInformation) {
        int n = rows.n;
        Scratch w = rows.w;
        RowTerms out = rows.terms;
        MemorySegment square = w.multiply(1, z, z, 0, n);
        out.begin(w.affine(-0.5, square, -rows.at.logSd() - Gauss.LOG_ROOT_TWO_PI, n));
        out.add(0, 0, w.affine(1 / rows.at.sd(), z, 0, n));
        out.addLogSd(w.affine(1, square, -1, n));
        if (withInformation) {
            pointInformation(rows, z, square);
        }
    }

    /** The log probability of a value between two limits, and the average information of such values. */
    static void anyPoint(EquationRows rows, Slot low, Slot high) {
        Ranges ranges = rows.w.ranges;
        between(rows, low, high, false, rows.terms);
        pointInformation(rows, ranges.mean, rows.w.multiplyAdd(1, ranges.mean, ranges.mean, ranges.variance, rows.n));
    }

    private static void pointInformation(EquationRows rows, MemorySegment first, MemorySegment second) {
        int n = rows.n;
        Scratch w = rows.w;
        RowTerms out = rows.terms;
        out.information[0][0] = w.constant(1 / (rows.at.sd() * rows.at.sd()), n);
        out.information[0][1] = w.affine(2 / rows.at.sd(), first, 0, n);
        out.information[1][1] = w.affine(2, second, 0, n);
    }

    /** The cell between two limits, either of which may be infinite. */
    static void between(EquationRows rows, Slot low, Slot high, boolean withInformation, RowTerms out) {
        MemorySegment a = rows.limit(low);
        MemorySegment b = rows.limit(high);
        twoSided(rows, a, b, width(a, b, rows.n, rows.w), withInformation, out);
    }

    /** The distance between two standardised limits, kept positive. */
    public static MemorySegment width(MemorySegment a, MemorySegment b, int n, Scratch w) {
        MemorySegment width = w.add(1, b, -1, a, n);
        w.loops.clamp(width, THIN, Double.POSITIVE_INFINITY, width, n);
        return width;
    }

    /** The cell side × z > t, with hazard h and k = h(h - t). */
    static void oneSided(EquationRows rows, double side, MemorySegment t, boolean withInformation) {
        int n = rows.n;
        double sd = rows.at.sd();
        Scratch w = rows.w;
        RowTerms out = rows.terms;
        w.ranges.above(t, n);
        MemorySegment hazard = w.ranges.mean;
        out.begin(w.affine(1, w.ranges.logMass, 0, n));
        out.add(0, 0, w.affine(side / sd, hazard, 0, n));
        if (rows.hasScale()) {
            out.addLogSd(w.multiply(1, t, hazard, 0, n));
        }
        if (withInformation) {
            // 1 - variance would lose the tiny curvature of well-predicted rows, by which separation is recognised.
            MemorySegment k = w.multiply(1, hazard, w.add(1, hazard, -1, t, n), 0, n);
            out.information[0][0] = w.affine(1 / (sd * sd), k, 0, n);
            if (rows.hasScale()) {
                MemorySegment common = w.multiplyAdd(1, t, k, hazard, n);
                out.information[0][1] = w.affine(side / sd, common, 0, n);
                out.information[1][1] = w.multiply(1, t, common, 0, n);
            }
        }
    }

    /**
     * The cell a < z < b, with finite ends. The definition of Dₖ cancels where the ends nearly meet, and the recurrence
     * Dₖ₊₁ = aDₖ - (b - a)bᵏφ(b)/P where a is far out. Both are exact, so each row mixes them by its width.
     */
    static void twoSided(
            EquationRows rows,
            MemorySegment a,
            MemorySegment b,
            MemorySegment width,
            boolean withInformation,
            RowTerms out) {
        int n = rows.n;
        double sd = rows.at.sd();
        Scratch w = rows.w;
        Ranges ranges = w.ranges;
        ranges.between(a, b, width, n);
        out.begin(w.affine(1, ranges.logMass, 0, n));
        out.add(0, 0, w.affine(1 / sd, ranges.mean, 0, n));
        if (withInformation) {
            out.information[0][0] = w.affine(-1 / (sd * sd), ranges.variance, 1 / (sd * sd), n);
        }
        if (!rows.hasScale()) {
            return;
        }
        MemorySegment m2 = w.multiplyAdd(1, ranges.mean, ranges.mean, ranges.variance, n);
        MemorySegment d1 = w.affine(1, m2, -1, n);
        out.addLogSd(d1);
        if (!withInformation) {
            return;
        }
        MemorySegment wide = w.affine(1, width, -1, n);
        w.loops.clamp(wide, 0, 1, wide, n);
        MemorySegment narrow = w.affine(-1, wide, 1, n);
        MemorySegment span = w.multiplyAdd(1, narrow, width, w.multiply(1, wide, b, 0, n), n);
        MemorySegment upper = w.multiply(1, w.multiply(1, b, ranges.upperDensity, 0, n), span, 0, n);
        MemorySegment lower = w.multiply(1, w.multiply(1, a, ranges.lowerDensity, 0, n), wide, 0, n);
        MemorySegment d2 = w.add(1, w.multiply(1, a, w.multiplyAdd(1, narrow, d1, lower, n), 0, n), -1, upper, n);
        MemorySegment inner = w.multiplyAdd(1, narrow, d2, w.multiply(1, a, lower, 0, n), n);
        MemorySegment d3 = w.multiplyAdd(-1, b, upper, w.multiply(1, a, inner, 0, n), n);
        out.information[0][1] = w.affine(-1 / sd, w.multiplyAdd(-1, ranges.mean, m2, d2, n), 0, n);
        out.information[1][1] = w.affine(-1, w.multiplyAdd(-1, m2, d1, d3, n), 0, n);
    }
}
