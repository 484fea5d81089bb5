package io.ogive.kernel.internal.normal;

import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/**
 * A column of boxes for standard normals with one correlation matrix. Coordinate i lies in [lower, lower + width], or in
 * [lower, ∞) where it has no width; a caller reflects a coordinate that is open below.
 *
 * @param correlation positive definite
 * @param rows the number of boxes
 */
@SuppressWarnings("ArrayRecordComponent")
public record Box(MemorySegment[] lower, @Nullable MemorySegment[] width, double[][] correlation, int rows) {
    private static final double[][] ALONE = {{1}};

    /** A box of one coordinate. */
    static Box range(MemorySegment lower, @Nullable MemorySegment width, int rows) {
        return new Box(new MemorySegment[] {lower}, new @Nullable MemorySegment[] {width}, ALONE, rows);
    }

    public int size() {
        return lower.length;
    }

    /** Whether the coordinates are independent. */
    boolean isProduct() {
        for (int i = 0; i < size(); i++) {
            for (int j = 0; j < i; j++) {
                if (correlation[i][j] != 0) {
                    return false;
                }
            }
        }
        return true;
    }

    /** The other coordinates' marginal box. */
    Box without(int k) {
        int size = size() - 1;
        Box rest = new Box(new MemorySegment[size], new MemorySegment[size], new double[size][], rows);
        for (int i = 0; i < size; i++) {
            // Row by row, since compiled code leaves a whole matrix to a slow call into the JVM.
            rest.correlation[i] = new double[size];
            rest.lower[i] = lower[skip(i, k)];
            rest.width[i] = width[skip(i, k)];
            for (int j = 0; j < size; j++) {
                rest.correlation[i][j] = correlation[skip(i, k)][skip(j, k)];
            }
        }
        return rest;
    }

    /**
     * The other coordinates' box, standardised again, given the values of coordinate k.
     *
     * @param strength scales the correlations of k with the others; 1 leaves them as they are
     */
    Box given(int k, MemorySegment value, double strength, Scratch scratch) {
        Box rest = without(k);
        for (int i = 0; i < rest.size(); i++) {
            double slope = strength * correlation[k][skip(i, k)];
            double sd = residualSd(slope);
            rest.lower[i] = scratch.add(1 / sd, rest.lower[i], -slope / sd, value, rows);
            MemorySegment span = rest.width[i];
            rest.width[i] = span == null ? null : scratch.affine(1 / sd, span, 0, rows);
            for (int j = 0; j < i; j++) {
                double other = strength * correlation[k][skip(j, k)];
                double partial = (rest.correlation[i][j] - slope * other) / (sd * residualSd(other));
                rest.correlation[i][j] = partial;
                rest.correlation[j][i] = partial;
            }
        }
        return rest;
    }

    /** Writes one coordinate's moments to the scratch's {@link Ranges}, as if the others were not there. */
    void marginalMoments(int k, Scratch scratch) {
        MemorySegment span = width[k];
        if (span != null) {
            scratch.ranges.between(lower[k], scratch.add(1, lower[k], 1, span, rows), span, rows);
        } else {
            scratch.ranges.above(lower[k], rows);
        }
    }

    /** A new column of one coordinate's quantiles, counted from its finite end, as if the others were not there. */
    MemorySegment quantile(int k, MemorySegment p, Scratch scratch) {
        MemorySegment out = scratch.take();
        MemorySegment span = width[k];
        if (span == null) {
            scratch.ranges.quantileAbove(lower[k], p, out, rows);
        } else {
            scratch.ranges.quantileBetween(lower[k], scratch.add(1, lower[k], 1, span, rows), span, p, out, rows);
        }
        return out;
    }

    /** √(1 - ρ²). */
    static double residualSd(double correlation) {
        return Math.sqrt((1 - correlation) * (1 + correlation));
    }

    /** The coordinate of the whole box that is the i-th without k. */
    static int skip(int i, int k) {
        return i < k ? i : i + 1;
    }
}
