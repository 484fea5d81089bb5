package io.ogive.internal.pass;

import static io.ogive.internal.pass.RowTerms.SCALAR;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Cell;
import java.lang.foreign.MemorySegment;

/** The rows of a single probit or ordered probit: log(Φ(b) - Φ(a)), where a and b are cut points less the predictor. */
public final class CategoricalRows extends RowModel {
    private final CellTerms cells = new CellTerms(1, -1);
    private final Layout layout;

    public CategoricalRows(Predictor predictor) {
        super(predictor);
        layout = predictor.layout;
    }

    @Override
    void differentiate(Block block, boolean withInformation, Workspace w) {
        atLevel(block.pattern.level(0), block, withInformation, w);
    }

    @Override
    int outcomes() {
        return layout.freeCuts(0) + 2;
    }

    @Override
    boolean suppose(int outcome, Block block, Workspace w) {
        atLevel(outcome, block, true, w);
        return true;
    }

    private void atLevel(int level, Block block, boolean withInformation, Workspace w) {
        int n = block.rows;
        RowTerms terms = w.terms;
        Cell cell = predictor.design(0).response().cell(level);
        MemorySegment a = predictor.levelGap(0, level, predictor.mean(block, 0, w), Predictor.side(cell), n, w);
        if (cell == Cell.BETWEEN) {
            between(level, a, n, withInformation, w);
            return;
        }
        cells.oneSided(Predictor.side(cell), a, n, withInformation, w, terms);
        if (level > 1) {
            // Raising the last cut point is lowering the predictor.
            terms.add(SCALAR, layout.cutPosition(0, level - 1), w.affine(-1, terms.score[0], 0, n));
            if (withInformation) {
                terms.information[0][1] = w.affine(-1, terms.information[0][0], 0, n);
                terms.information[1][1] = terms.information[0][0];
            }
        }
    }

    /** With f = φ(a)/P and g = φ(b)/P, the scores of the two cut points are -f and g. */
    private void between(int level, MemorySegment a, int n, boolean withInformation, Workspace w) {
        RowTerms terms = w.terms;
        double width = layout.width(predictor.theta, 0, level);
        MemorySegment b = w.affine(1, a, width, n);
        cells.twoSided(a, b, w.constant(width, n), n, withInformation, w, terms);
        MemorySegment f = w.ranges.lowerDensity;
        MemorySegment g = w.ranges.upperDensity;
        int lower = level > 1 ? terms.add(SCALAR, layout.cutPosition(0, level - 1), w.affine(-1, f, 0, n)) : -1;
        int upper = terms.add(SCALAR, layout.cutPosition(0, level), g);
        if (!withInformation) {
            return;
        }
        MemorySegment mean = w.ranges.mean;
        terms.information[0][upper] = w.multiply(1, g, w.add(1, mean, -1, b, n), 0, n);
        terms.information[upper][upper] = w.multiply(1, g, w.add(1, g, 1, b, n), 0, n);
        if (lower >= 0) {
            terms.information[0][lower] = w.multiply(1, f, w.add(1, a, -1, mean, n), 0, n);
            terms.information[lower][lower] = w.multiply(1, f, w.add(1, f, -1, a, n), 0, n);
            terms.information[lower][upper] = w.multiply(-1, f, g, 0, n);
        }
    }
}
