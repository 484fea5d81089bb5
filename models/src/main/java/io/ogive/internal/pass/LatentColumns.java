package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Cell;
import java.lang.foreign.MemorySegment;

/**
 * The unseen columns of a block's complete-data regression: each equation's error, and the regressors of its cut points.
 *
 * <p>EM cannot estimate a bound of the latent variable's support. Ruud (1991, equations 3.14 to 3.16) therefore takes as
 * missing the relative position u in [0, 1] of the variable within its level. The error is then (1 - u) lower + u upper - Xβ, so the
 * two cut points are coefficients on the regressors u - 1 and -u.
 */
final class LatentColumns {
    int count;

    /** Where each column stands: at the position of a cut point, or the number of linear parameters plus an equation. */
    final int[] position;

    final int[] equation;

    /** Each column is this multiple of its equation's error, plus something known. */
    final double[] slope;

    /** The expectation of each column. */
    final MemorySegment[] mean;

    LatentColumns(int most) {
        position = new int[most];
        equation = new int[most];
        slope = new double[most];
        mean = new MemorySegment[most];
    }

    /** Lists the columns of a block, in ascending order of position. */
    void collect(Block block, Predictor predictor, Workspace w) {
        Layout layout = predictor.layout;
        count = 0;
        for (int j = 0; j < layout.equations; j++) {
            if (block.pattern.applies(j) && layout.freeCuts(j) > 0) {
                addCuts(block, j, predictor, w);
            }
        }
        for (int j = 0; j < layout.equations; j++) {
            if (block.pattern.applies(j)) {
                add(layout.linear + j, j, 1, w.residuals.mean[j]);
            }
        }
    }

    private void addCuts(Block block, int j, Predictor predictor, Workspace w) {
        Layout layout = predictor.layout;
        int n = block.rows;
        int level = block.pattern.level(j);
        if (block.pattern.cell(j) == Cell.ABOVE) {
            add(layout.cutPosition(j, level - 1), j, 0, w.constant(-1, n));
        } else if (block.pattern.cell(j) == Cell.BETWEEN) {
            double perWidth = 1 / layout.width(predictor.theta, j, level);
            MemorySegment minusFraction = w.add(-perWidth, w.residuals.mean[j], perWidth, w.residuals.lowerEnd[j], n);
            if (level > 1) {
                add(layout.cutPosition(j, level - 1), j, perWidth, w.affine(-1, minusFraction, -1, n));
            }
            add(layout.cutPosition(j, level), j, -perWidth, minusFraction);
        }
    }

    private void add(int at, int ofEquation, double perError, MemorySegment column) {
        position[count] = at;
        equation[count] = ofEquation;
        slope[count] = perError;
        mean[count++] = column;
    }
}
