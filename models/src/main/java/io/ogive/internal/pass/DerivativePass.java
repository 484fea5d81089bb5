package io.ogive.internal.pass;

import static io.ogive.internal.family.RowTerms.SCALAR;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.RowTerms;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Sums the log-likelihood, its score and one kind of information matrix over the rows. */
public final class DerivativePass implements Pass {
    private static final int SCORE = 1;

    private final RowModel rows;
    private final Layout layout;
    private final Curvature curvature;
    private final int matrixStart;

    public DerivativePass(RowModel rows, Curvature curvature) {
        this.rows = rows;
        this.curvature = curvature;
        layout = rows.predictor.layout;
        matrixStart = SCORE + layout.size;
    }

    /** Runs the pass, and adds a constant to its log-likelihood. */
    public Evaluation evaluate(PassRunner runner, double shift) {
        double[] sums = runner.run(this);
        return new Evaluation(sums[0] + shift, Arrays.copyOfRange(sums, SCORE, matrixStart), information(sums));
    }

    @Override
    public int size() {
        return matrixStart + (curvature == Curvature.NONE ? 0 : layout.size * layout.size);
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        int n = block.rows;
        RowTerms terms = w.terms;
        rows.differentiate(block, curvature == Curvature.OBSERVED, w);
        sums[0] += w.sum(block, terms.logLikelihood);
        for (int b = 0; b < terms.count; b++) {
            int mark = w.mark();
            MemorySegment score = w.weighted(block, terms.score[b]);
            addProducts(block, b, score, w, sums, SCORE);
            if (curvature == Curvature.OUTER || curvature == Curvature.OUTER_OF_WEIGHTED) {
                MemorySegment right = curvature == Curvature.OUTER ? score : w.weighted(block, score);
                for (int a = 0; a <= b; a++) {
                    addPair(block, a, b, w.multiply(1, terms.score[a], right, 0, n), w, sums);
                }
            }
            w.release(mark);
        }
        if (curvature == Curvature.OBSERVED) {
            addObserved(block, block.weights, w, sums);
        }
        if (curvature == Curvature.EXPECTED) {
            addExpected(block, w, sums);
        }
    }

    /** Adds the information of the workspace's terms to this pass's matrix, under any weights. */
    public void addObserved(Block block, @Nullable MemorySegment weights, Workspace w, double[] sums) {
        for (int b = 0; b < w.terms.count; b++) {
            int mark = w.mark();
            for (int a = 0; a <= b; a++) {
                MemorySegment own = w.terms.information[a][b];
                addPair(block, a, b, weights == null ? own : w.multiply(1, weights, own, 0, block.rows), w, sums);
            }
            w.release(mark);
        }
    }

    /** That matrix, from a statistic that starts like this pass's. */
    public Matrix information(double[] sums) {
        int order = curvature == Curvature.NONE ? 0 : layout.size;
        return Matrix.copyOf(order, order, sums, matrixStart).mirrorUpper();
    }

    /** Adds a column's products with the regressors of one of the terms' indices, to a score that starts within some sums. */
    public void addProducts(Block block, int index, MemorySegment column, Workspace w, double[] sums, int first) {
        w.loops.dots(
                design(block, index, w),
                block.stride,
                columns(index, w),
                column,
                sums,
                first + w.terms.position[index],
                block.rows);
    }

    /** The information of each outcome that a row could show, weighted by its probability. */
    private void addExpected(Block block, Workspace w, double[] sums) {
        RowTerms terms = w.terms;
        for (int outcome = 0; outcome < rows.outcomes(); outcome++) {
            w.reset();
            if (rows.suppose(outcome, block, w)) {
                w.loops.exp(terms.logLikelihood, terms.logLikelihood, block.rows);
                MemorySegment probability = w.weighted(block, terms.logLikelihood);
                for (int b = 0; b < terms.count; b++) {
                    for (int a = 0; a <= b; a++) {
                        addPair(
                                block,
                                a,
                                b,
                                w.multiply(1, probability, terms.information[a][b], 0, block.rows),
                                w,
                                sums);
                    }
                }
            }
        }
    }

    /** Adds Xa' diag(weight) Xb to the upper triangle, where the design of a single parameter is a column of ones. */
    private void addPair(Block block, int a, int b, MemorySegment weight, Workspace w, double[] sums) {
        RowTerms terms = w.terms;
        if (terms.position[a] > terms.position[b]) {
            addPair(block, b, a, weight, w, sums);
            return;
        }
        int n = block.rows;
        int first = matrixStart + terms.position[a] + terms.position[b] * layout.size;
        if (terms.term[b] == SCALAR) {
            w.loops.dots(design(block, a, w), block.stride, columns(a, w), weight, sums, first, n);
        } else if (a == b) {
            w.products.addWeightedUpper(
                    design(block, a, w), weight, columns(a, w), block.stride, n, sums, first, layout.size);
        } else {
            MemorySegment right = w.products.weigh(design(block, b, w), columns(b, w), block.stride, weight, n);
            w.products.add(
                    design(block, a, w),
                    columns(a, w),
                    right,
                    columns(b, w),
                    block.stride,
                    n,
                    sums,
                    first,
                    layout.size);
        }
    }

    private static MemorySegment design(Block block, int index, Workspace w) {
        int term = w.terms.term[index];
        return term == SCALAR ? w.ones : block.regressors(term);
    }

    private int columns(int index, Workspace w) {
        int term = w.terms.term[index];
        return term == SCALAR ? 1 : layout.columns(term);
    }
}
