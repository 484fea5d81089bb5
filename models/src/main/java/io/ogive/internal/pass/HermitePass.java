package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Design;
import io.ogive.internal.family.Cell;
import io.ogive.internal.family.EquationRows;
import io.ogive.internal.family.Slot;
import io.ogive.internal.linalg.Matrix;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * The scores of a single Tobit, probit or linear equation toward other shapes of its error, with their expected information.
 *
 * <p>With z the standardized error and H the Hermite polynomials, a row's generalised residual of order k is
 * E[H_k(z) | cell] (Chesher and Irish 1987). Orders 1 to 4 are the scores of the mean, of log σ, of skewness and of
 * kurtosis. The statistic has order 1 times each regressor, order 2, and then what is tested: orders 3 and 4, or order 2
 * times each regressor.
 */
public final class HermitePass implements Pass {
    /** E[H_k(z)²] = k!, the information of a value that is never hidden. */
    private static final double[] FACTORIAL = {1, 1, 2, 6, 24};

    /** A run of scores: a residual, alone or times each regressor. */
    private record Part(int order, boolean byRegressor, int first) {}

    private final Predictor predictor;
    private final Design design;

    private final Part[] parts;
    private final int columns;
    private final int scores;

    public HermitePass(Predictor predictor, boolean ofVariance) {
        this.predictor = predictor;
        design = predictor.design(0);

        columns = design.mean.columns();
        Part mean = new Part(1, true, 0);
        Part scale = new Part(2, false, columns);
        parts = ofVariance
                ? new Part[] {mean, scale, new Part(2, true, columns + 1)}
                : new Part[] {mean, scale, new Part(3, false, columns + 1), new Part(4, false, columns + 2)};
        scores = untested() + (ofVariance ? columns : 2);
    }

    /** The number of leading scores, which belong to the mean and the scale. */
    public int untested() {
        return columns + 1;
    }

    public double[] score(double[] sums) {
        return Arrays.copyOf(sums, scores);
    }

    public Matrix information(double[] sums) {
        return Matrix.copyOf(scores, scores, sums, scores).mirrorUpper();
    }

    @Override
    public int size() {
        return Math.multiplyExact(scores, scores + 1);
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        addScores(block, w, sums);
        if (predictor.isCategorical(0)) {
            addBinary(block, predictor.gap(block, 0, 1, w), w, sums);
            return;
        }
        for (Part part : parts) {
            for (Part other : parts) {
                if (other.first <= part.first && other.order == part.order) {
                    addPair(block, other, part, w.constant(FACTORIAL[part.order], block.rows), w, sums);
                }
            }
        }
        EquationRows rows = predictor.rows(block, 0, w);
        if (design.censorsBelow()) {
            subtractHidden(block, -1, rows.limit(Slot.CENSOR_LOWER), w, sums);
        }
        if (design.censorsAbove()) {
            subtractHidden(block, 1, rows.limit(Slot.CENSOR_UPPER), w, sums);
        }
    }

    private void addScores(Block block, Workspace w, double[] sums) {
        int n = block.rows;
        Cell cell = block.pattern.cell(0);
        MemorySegment z = predictor.gap(block, 0, 1 / predictor.sd(0), w);
        MemorySegment hazard = cell == Cell.POINT ? w.ones : hazard(cell.side(), z, n, w);
        for (Part part : parts) {
            MemorySegment residual =
                    w.multiply(1, hazard, hermite(part.order - (cell == Cell.POINT ? 0 : 1), z, n, w), 0, n);
            w.loops.dots(
                    regressors(block, part, w),
                    block.stride,
                    width(part),
                    w.weighted(block, residual),
                    sums,
                    part.first,
                    n);
        }
    }

    /** A sign at the bound c gives H_{j-1}(c) H_{k-1}(c) φ(c)²/(Φ(c) Φ(-c)). */
    private void addBinary(Block block, MemorySegment c, Workspace w, double[] sums) {
        int n = block.rows;
        MemorySegment both = w.multiply(-1, hazard(1, c, n, w), hazard(-1, c, n, w), 0, n);
        for (int b = 0; b < parts.length; b++) {
            for (int a = 0; a <= b; a++) {
                int mark = w.mark();
                MemorySegment product = product(parts[a].order - 1, parts[b].order - 1, c, n, w);
                addPair(block, parts[a], parts[b], w.multiply(1, both, product, 0, n), w, sums);
                w.release(mark);
            }
        }
    }

    /** Censoring past c takes away the tail's mass times the covariance of H_j and H_k in it. */
    private void subtractHidden(Block block, double side, MemorySegment c, Workspace w, double[] sums) {
        int n = block.rows;
        MemorySegment hazard = hazard(side, c, n, w);
        MemorySegment mass = w.take();
        w.loops.exp(w.ranges.logMass, mass, n);
        MemorySegment squared = w.multiply(1, hazard, hazard, 0, n);
        for (int b = 0; b < parts.length; b++) {
            for (int a = 0; a <= b; a++) {
                int mark = w.mark();
                int j = parts[a].order;
                int k = parts[b].order;
                MemorySegment covariance = w.multiplyAdd(
                        -1, squared, product(j - 1, k - 1, c, n, w), tailMoment(j, k, c, hazard, n, w), n);
                addPair(block, parts[a], parts[b], w.multiply(-1, mass, covariance, 0, n), w, sums);
                w.release(mark);
            }
        }
    }

    /** E[H_j H_k | tail] for j ≤ k. By parts it is H_j(c) H_{k-1}(c) hazard + j E[H_{j-1} H_{k-1} | tail]. */
    private static MemorySegment tailMoment(int j, int k, MemorySegment c, MemorySegment hazard, int n, Workspace w) {
        if (k == 0) {
            return w.ones;
        }
        MemorySegment edge = w.multiply(1, hazard, product(j, k - 1, c, n, w), 0, n);
        return j == 0 ? edge : w.add(1, edge, j, tailMoment(j - 1, k - 1, c, hazard, n, w), n);
    }

    /** E[z | the tail on one side of c]. Then E[H_k | tail] is H_{k-1}(c) times this. */
    private static MemorySegment hazard(double side, MemorySegment c, int n, Workspace w) {
        w.ranges.above(w.affine(side, c, 0, n), n);
        return w.affine(side, w.ranges.mean, 0, n);
    }

    private static MemorySegment product(int j, int k, MemorySegment z, int n, Workspace w) {
        return w.multiply(1, hermite(j, z, n, w), hermite(k, z, n, w), 0, n);
    }

    private static MemorySegment hermite(int order, MemorySegment z, int n, Workspace w) {
        return switch (order) {
            case 0 -> w.ones;
            case 1 -> z;
            case 2 -> w.multiply(1, z, z, -1, n);
            case 3 -> w.multiply(1, z, w.multiply(1, z, z, -3, n), 0, n);
            default -> w.multiply(1, w.multiply(1, z, z, 0, n), w.multiply(1, z, z, -6, n), 3, n);
        };
    }

    /** Adds Xa' diag(information) Xb to the upper triangle. */
    private void addPair(Block block, Part a, Part b, MemorySegment information, Workspace w, double[] sums) {
        int n = block.rows;
        int first = scores + a.first + b.first * scores;
        MemorySegment weight = w.weighted(block, information);
        if (!b.byRegressor) {
            w.loops.dots(regressors(block, a, w), block.stride, width(a), weight, sums, first, n);
        } else if (columns > 0) {
            MemorySegment right = w.products.weigh(block.regressors(0), columns, block.stride, weight, n);
            w.products.add(regressors(block, a, w), width(a), right, columns, block.stride, n, sums, first, scores);
        }
    }

    private static MemorySegment regressors(Block block, Part part, Workspace w) {
        return part.byRegressor ? block.regressors(0) : w.ones;
    }

    private int width(Part part) {
        return part.byRegressor ? columns : 1;
    }
}
