package io.ogive.internal.family;

import java.lang.foreign.MemorySegment;

/**
 * A normal latent variable whose cells have known bounds, so that a code is a {@link Cell}. Truncation takes away the
 * log-likelihood of the cell between its limits (Ruud 1991, equation 5.10).
 */
public interface KnownBoundsResponse extends Response {
    @Override
    default boolean hasUnits() {
        return true;
    }

    @Override
    default void differentiate(EquationRows rows, boolean withInformation) {
        Cell cell = cell(rows.code);
        MemorySegment a = rows.bound(cell.side());
        if (cell == Cell.POINT) {
            CellTerms.point(rows, a, withInformation);
        } else if (cell == Cell.BETWEEN) {
            MemorySegment width = rows.width();
            CellTerms.twoSided(rows, a, rows.w.add(1, a, 1, width, rows.n), width, withInformation, rows.terms);
        } else {
            CellTerms.oneSided(rows, cell.side(), a, withInformation);
        }
        truncate(rows, withInformation);
    }

    /** Subtracts the terms of the range between the truncation limits, if there are any. */
    default void truncate(EquationRows rows, boolean withInformation) {
        if (isTruncated()) {
            CellTerms.between(rows, Slot.TRUNCATE_LOWER, Slot.TRUNCATE_UPPER, withInformation, rows.otherTerms);
            rows.terms.subtract(rows.otherTerms, withInformation, rows.n, rows.w);
        }
    }

    @Override
    default void predict(LatentRows rows, double[][] values, double[][] logConditions) {
        values[0] = rows.whole().mean();
    }
}
