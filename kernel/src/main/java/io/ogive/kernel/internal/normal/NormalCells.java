package io.ogive.kernel.internal.normal;

import static io.ogive.kernel.internal.simd.Columns.get;
import static io.ogive.kernel.internal.simd.Columns.set;

import java.lang.foreign.MemorySegment;

/**
 * What each row shows of one standard normal z: a point, a range or nothing. A range's indicator is a constant plus Σₑ sₑ 1[z > hₑ]
 * over its finite ends h, with the sign s = 1 at a lower end and -1 at an upper one. All columns are finite but the width.
 */
public final class NormalCells {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** The point, or the first finite end; and if some row has two, the second. A row without such an end has zero. */
    public final MemorySegment[] ends;

    /** Zero where the row has no range with such an end. */
    public final MemorySegment[] signs;

    /** Indicators of the rows that show a point, and of those that show a range. */
    public final MemorySegment point;

    public final MemorySegment range;

    /** Infinite unless the row has two ends. */
    final MemorySegment width;

    /** The range's own probability. */
    final MemorySegment mass;

    final int rows;

    /** Takes the ends of an error whose standard deviation is given. A point has no width, and a row that shows nothing has no finite end. */
    public NormalCells(MemorySegment lower, MemorySegment upper, MemorySegment widths, double sd, int rows, Scratch s) {
        this.rows = rows;
        MemorySegment[] both = {s.take(), s.take()};
        MemorySegment[] bothSigns = {s.take(), s.take()};
        point = s.take();
        width = s.take();
        boolean twoEnds = false;
        for (int row = 0; row < rows; row++) {
            boolean isPoint = get(widths, row) == 0;
            boolean hasLower = get(lower, row) != -INFINITY;
            boolean hasUpper = get(upper, row) != INFINITY;
            boolean hasBoth = hasLower && hasUpper && !isPoint;
            set(both[0], row, hasLower ? get(lower, row) / sd : hasUpper ? get(upper, row) / sd : 0);
            set(bothSigns[0], row, isPoint ? 0 : hasLower ? 1 : hasUpper ? -1 : 0);
            set(both[1], row, hasBoth ? get(upper, row) / sd : 0);
            set(bothSigns[1], row, hasBoth ? -1 : 0);
            set(point, row, isPoint ? 1 : 0);
            set(width, row, hasBoth ? get(widths, row) / sd : INFINITY);
            twoEnds |= hasBoth;
        }
        ends = twoEnds ? both : new MemorySegment[] {both[0]};
        signs = twoEnds ? bothSigns : new MemorySegment[] {bothSigns[0]};
        range = s.multiply(1, signs[0], signs[0], 0, rows);
        mass = s.take();
        int mark = s.mark();
        slopes(ends[0], 1, s);
        s.loops.exp(s.ranges.logMass, mass, rows);
        s.release(mark);
    }

    /** A new column of E[z | cell], which is zero where the row shows nothing. */
    public MemorySegment mean(Scratch s) {
        MemorySegment mean = s.multiply(1, point, ends[0], 0, rows);
        for (MemorySegment slope : slopes(ends[0], 1, s)) {
            s.accumulate(1, slope, mean, rows);
        }
        return mean;
    }

    /**
     * New columns λₑ = sₑ φ(tₑ)/P, or minus the derivatives of log P by the ends t, for the ranges moved so that their first end is
     * another, and then divided by a standard deviation. It leaves log P in the scratch's {@link Ranges}.
     */
    MemorySegment[] slopes(MemorySegment firstEnd, double sd, Scratch s) {
        MemorySegment lower = s.multiply(1 / sd, signs[0], firstEnd, 0, rows);
        if (ends.length == 1) {
            s.ranges.above(lower, rows);
            return new MemorySegment[] {s.multiply(1, signs[0], s.ranges.mean, 0, rows)};
        }
        MemorySegment span = s.affine(1 / sd, width, 0, rows);
        s.ranges.between(lower, s.add(1, lower, 1, span, rows), span, rows);
        return new MemorySegment[] {
            s.multiply(1, signs[0], s.ranges.lowerDensity, 0, rows), s.affine(-1, s.ranges.upperDensity, 0, rows)
        };
    }
}
