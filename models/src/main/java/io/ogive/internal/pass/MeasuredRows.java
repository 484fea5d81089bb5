package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Design;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.Slot;
import io.ogive.kernel.internal.Ranges;
import java.lang.foreign.MemorySegment;

/**
 * The rows of a single equation with known bounds: linear, Tobit, interval or truncated. Truncation takes away the
 * log-likelihood of the cell between its limits (Ruud 1991, equation 5.10).
 */
public final class MeasuredRows extends RowModel {
    private static final int BELOW = 0;
    private static final int ABOVE = 1;
    private static final int SEEN = 2;

    private final Design design;
    private final CellTerms cells;
    private final Limits limits;

    public MeasuredRows(Predictor predictor) {
        super(predictor);
        design = predictor.design(0);
        cells = new CellTerms(predictor.sd(0), predictor.layout.logSdPosition(0));
        limits = new Limits(predictor);
    }

    @Override
    void differentiate(Block block, boolean withInformation, Workspace w) {
        int n = block.rows;
        Cell cell = block.pattern.cell(0);
        double factor = Predictor.side(cell) / predictor.sd(0);
        MemorySegment mean = predictor.mean(block, 0, w);
        MemorySegment a = predictor.gap(block, 0, mean, factor, w);
        if (cell == Cell.POINT) {
            cells.point(a, n, withInformation, w, w.terms);
        } else if (cell == Cell.BETWEEN) {
            MemorySegment width = predictor.width(block, 0, factor, w);
            cells.twoSided(a, w.add(1, a, 1, width, n), width, n, withInformation, w, w.terms);
        } else {
            cells.oneSided(Predictor.side(cell), a, n, withInformation, w, w.terms);
        }
        truncate(block, mean, withInformation, w);
    }

    @Override
    int outcomes() {
        return SEEN + 1;
    }

    @Override
    boolean suppose(int outcome, Block block, Workspace w) {
        if ((outcome == BELOW && !design.censorsBelow()) || (outcome == ABOVE && !design.censorsAbove())) {
            return false;
        }
        int n = block.rows;
        MemorySegment mean = predictor.mean(block, 0, w);
        switch (outcome) {
            case BELOW -> range(block, mean, Slot.TRUNCATE_LOWER, Slot.CENSOR_LOWER, true, w, w.terms);
            case ABOVE -> range(block, mean, Slot.CENSOR_UPPER, Slot.TRUNCATE_UPPER, true, w, w.terms);
            default -> {
                range(block, mean, Slot.CENSOR_LOWER, Slot.CENSOR_UPPER, false, w, w.terms);
                Ranges ranges = w.ranges;
                MemorySegment second = w.multiplyAdd(1, ranges.mean, ranges.mean, ranges.variance, n);
                cells.pointInformation(ranges.mean, second, n, w, w.terms);
            }
        }
        truncate(block, mean, true, w);
        return true;
    }

    private void range(
            Block block, MemorySegment mean, Slot low, Slot high, boolean withInformation, Workspace w, RowTerms out) {
        MemorySegment a = limits.standardized(block, mean, low, w);
        MemorySegment b = limits.standardized(block, mean, high, w);
        cells.twoSided(a, b, Limits.width(a, b, block.rows, w), block.rows, withInformation, w, out);
    }

    private void truncate(Block block, MemorySegment mean, boolean withInformation, Workspace w) {
        if (!design.isTruncated()) {
            return;
        }
        int n = block.rows;
        RowTerms terms = w.terms;
        RowTerms kept = w.otherTerms;
        range(block, mean, Slot.TRUNCATE_LOWER, Slot.TRUNCATE_UPPER, withInformation, w, kept);
        terms.logLikelihood = w.add(1, terms.logLikelihood, -1, kept.logLikelihood, n);
        for (int b = 0; b < terms.count; b++) {
            terms.score[b] = w.add(1, terms.score[b], -1, kept.score[b], n);
            for (int a = 0; a <= b && withInformation; a++) {
                terms.information[a][b] = w.add(1, terms.information[a][b], -1, kept.information[a][b], n);
            }
        }
    }
}
