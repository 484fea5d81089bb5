package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.linalg.Matrix;
import io.ogive.kernel.internal.normal.Ranges;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * Sums, for each pattern, the second-order Taylor expansion about the mode of its rows' log probabilities in the Δg and s of
 * {@link LinearIndex}, and the cross-products that give the density of their observed values. It also hands out each row's
 * {@link RemainderBound}, so it runs on one machine only.
 *
 * <p>For a range [a, b] of width w, with truncated mean m, variance V and density B at b, the derivatives by a shift t and by
 * s are Fₜ = -m, Fₜₜ = V - 1, Fₛ = wB, Fₜₛ = wB(m - b) and Fₛₛ = -w²B(b + B).
 */
public final class TaylorPass implements Pass {
    private final List<LinearIndex> indices;
    private final List<RemainderBound> bounds;
    private final BiConsumer<Block, double[]> rowBounds;
    private final int[] start;

    /**
     * The lists are by pattern.
     *
     * @param rowBounds takes each censored block with its rows' ψ, on any thread
     */
    public TaylorPass(List<LinearIndex> indices, List<RemainderBound> bounds, BiConsumer<Block, double[]> rowBounds) {
        this.indices = indices;
        this.bounds = bounds;
        this.rowBounds = rowBounds;
        start = new int[indices.size() + 1];
        for (int p = 0; p < indices.size(); p++) {
            start[p + 1] = gramStart(p) + order(p) * order(p);
        }
    }

    /** The sums of one pattern. The gradient and Hessian are by Δg and then s, and the Gram matrix is Σff'. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Expansion(double weight, double[] gradient, Matrix hessian, Matrix gram) {}

    public Expansion expansion(double[] sums, int pattern) {
        int order = order(pattern);
        return new Expansion(
                sums[start[pattern]],
                Arrays.copyOfRange(sums, start[pattern] + 1, hessianStart(pattern)),
                Matrix.copyOf(order, order, sums, hessianStart(pattern)).mirrorUpper(),
                Matrix.copyOf(order - 1, order - 1, sums, gramStart(pattern)).mirrorUpper());
    }

    @Override
    public int size() {
        return start[indices.size()];
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        int n = block.rows;
        int p = block.pattern.index;
        LinearIndex index = indices.get(p);
        int q = index.size;
        Workspace.Wide wide = w.wide(q);
        MemorySegment f = wide.left();
        index.rows(block, f, w);
        sums[start[p]] += block.weight;
        if (index.hasObserved()) {
            wide.products().addWeightedUpper(f, w.weighted(block, w.ones), q, block.stride, n, sums, gramStart(p), q);
        }
        if (!index.isCensored()) {
            return;
        }
        Ranges ranges = w.ranges;
        MemorySegment a = index.lowerEnds(block, f, w);
        if (index.isTwoSided()) {
            MemorySegment width = index.widths(block, w);
            MemorySegment b = w.add(1, a, 1, width, n);
            ranges.between(a, b, width, n);
            MemorySegment slope = w.weighted(block, w.multiply(1, width, ranges.upperDensity, 0, n));
            int last = hessianStart(p) + q * (q + 1);
            sums[start[p] + 1 + q] += w.dot(slope, w.ones, n);
            w.loops.dots(
                    f, block.stride, q, w.multiply(1, slope, w.add(1, ranges.mean, -1, b, n), 0, n), sums, last, n);
            sums[last + q] -= w.dot(w.multiply(1, slope, width, 0, n), w.add(1, b, 1, ranges.upperDensity, n), n);
        } else {
            ranges.above(a, n);
        }
        w.loops.dots(f, block.stride, q, w.weighted(block, w.affine(-1, ranges.mean, 0, n)), sums, start[p] + 1, n);
        MemorySegment curvature = w.weighted(block, w.affine(1, ranges.variance, -1, n));
        wide.products().addWeightedUpper(f, curvature, q, block.stride, n, sums, hessianStart(p), q + 1);
        bounds.get(p).ofRows(block, f, w, w.values);
        rowBounds.accept(block, w.values);
    }

    private int order(int pattern) {
        return indices.get(pattern).size + 1;
    }

    private int hessianStart(int pattern) {
        return start[pattern] + 1 + order(pattern);
    }

    private int gramStart(int pattern) {
        return hessianStart(pattern) + order(pattern) * order(pattern);
    }
}
