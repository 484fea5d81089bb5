package io.ogive.internal.family;

import io.ogive.kernel.internal.normal.Scratch;
import java.lang.foreign.MemorySegment;

/**
 * One equation in a block of rows, at one value of the parameters, as a {@link Response} reads it. A standardised value is a
 * distance from the index over the row's own σ. A family differentiates as if every row had {@link #sd}, and the caller
 * carries that over to a σ that differs by row.
 */
public interface EquationRows {
    int size();

    /** The code that all the rows share. */
    int code();

    Scratch scratch();

    /** Takes the result. */
    RowTerms terms();

    /** Room for a second set of terms. */
    RowTerms otherTerms();

    /** The linear predictor, with any offset. */
    MemorySegment index();

    MemorySegment slot(Slot slot);

    double sd();

    double logSd();

    /** Whether the derivatives by log σ are wanted. */
    boolean hasScale();

    /** The standardised bound, times a sign. */
    MemorySegment bound(double sign);

    /** The standardised width of a range that the data give. */
    MemorySegment width();

    /** A standardised limit, which is far out but finite where there is none. */
    MemorySegment limit(Slot limit);

    /** The standardised cut point above a level, times a sign. */
    MemorySegment cut(int level, double sign);

    /** The standardised width of a level that has two cut points. */
    MemorySegment levelWidth(int level);

    /** The position in θ of the cut point above a level. */
    int cutPosition(int level);

    /** Fills a column with a uniform for each row. */
    void uniforms(long key, MemorySegment out);
}
