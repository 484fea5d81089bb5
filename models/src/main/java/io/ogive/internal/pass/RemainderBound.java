package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.Arrays;
import java.util.List;

/**
 * A bound ψᵢ × φ(θ) on the error of the second-order Taylor expansion of each row's log probability, for one {@link LinearIndex}.
 *
 * <p>Along a direction that moves the ends of a range of width w by da and db, the third derivative of log(Φ(b) - Φ(a)) is at
 * most (α max(|da|, |db|) + γ |db - da|/w)³. Shifting a range gives its skewness, which peaks at 0.2957 < α³ for an open one.
 * Stretching a narrow range gives the 2 < γ³ of log w. The mixed directions are checked on a grid, in {@code RemainderBoundTest}.
 *
 * <p>With M near the posterior covariance of g, the lower end moves by |f'Δg| ≤ √(f'Mf) √(Δg'M⁻¹Δg). So with r the larger of that last
 * root and |s|/(s₀ min(1, 1 + s)), the remainder is at most r³ (α√(f'Mf) + (αw + γ)s₀)³/6. It holds for every θ.
 */
public final class RemainderBound {
    public static final double SHIFT = 0.67;
    public static final double STRETCH = 1.3;

    private final LinearIndex index;
    private final Cholesky metric;

    /** R', where M = R'R. */
    private final MemorySegment root;

    private final double unitStretch;

    /**
     * Any metric gives a true bound, and this one a tight one.
     *
     * @param changes {@link LinearIndex#change} for a step of one posterior standard deviation along each axis
     */
    public RemainderBound(LinearIndex index, List<double[]> changes, SegmentAllocator allocator) {
        this.index = index;
        int q = index.size;
        Matrix covariance = new Matrix(q, q);
        double stretchVariance = 0;
        for (double[] change : changes) {
            covariance.addOuterProduct(1, Arrays.copyOf(change, q));
            stretchVariance += change[q] * change[q];
        }
        // g is not linear in θ, and leaves the span of those changes by about their square.
        double trace = Arrays.stream(covariance.diagonal()).sum();
        metric = Cholesky.require(covariance.plusDiagonal(trace * (trace + 1e-10) + 1e-30));
        root = Columns.allocate(allocator, q, q);
        for (int i = 0; i < q * q; i++) {
            Columns.set(root, i, metric.get(i / q, i % q));
        }
        // The first part of r is about the root of the number of parameters, and the second should seldom exceed it.
        unitStretch = 1.5 * Math.sqrt(stretchVariance / changes.size()) + 1e-30;
    }

    /** φ, given {@link LinearIndex#change}. */
    public double ofPoint(double[] change) {
        double[] shift = Arrays.copyOf(change, index.size);
        double stretch = change[index.size];
        double r = Math.max(
                Math.sqrt(Vectors.dot(shift, metric.solve(shift))),
                Math.abs(stretch) / (unitStretch * Math.min(1, 1 + stretch)));
        return r * r * r;
    }

    /** Writes each row's ψ times its weight, given its f, which is overwritten. */
    void ofRows(Block block, MemorySegment f, Workspace w, double[] out) {
        int n = block.rows;
        w.wide(index.size).products().transform(f, index.size, block.stride, root, index.size, n);
        MemorySegment squares = w.constant(0, n);
        for (int c = 0; c < index.size; c++) {
            MemorySegment column = Columns.slice(f, block.stride, c, 1);
            w.loops.multiplyAdd(1, column, column, squares, squares, n);
        }
        MemorySegment stretch = index.isTwoSided()
                ? w.affine(SHIFT * unitStretch, index.widths(block, w), STRETCH * unitStretch, n)
                : w.constant(0, n);
        MemorySegment weights = w.weighted(block, w.ones);
        for (int row = 0; row < n; row++) {
            double reach = SHIFT * Math.sqrt(Columns.get(squares, row)) + Columns.get(stretch, row);
            out[row] = Columns.get(weights, row) * reach * reach * reach / 6;
        }
    }
}
