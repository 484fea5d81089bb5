package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.kernel.internal.simd.Columns;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Some subsystems at one value of the parameters, each with the likelihood that expectation propagation gives it. */
public final class BoxModel implements Serializable {
    /** A conditional variance that is a smaller share of the whole has no digits left. */
    private static final double LEAST_SHARE = 1e-13;

    /** Half a megabyte, which a second-level cache holds. */
    private static final int RUN_DOUBLES = 1 << 16;

    private static final int SHORTEST_RUN = 32;

    /** In doubles. Columns that lie a power of two apart would all fall in the same few sets of a cache. */
    private static final int CACHE_LINE = 8;

    public final List<Subsystem> parts;

    private final Predictor predictor;
    private final RowRanges ranges;
    private final Matrix covariance;
    private final List<BoxShape> shapes;
    private final double tolerance;

    /** What a pass does with a run of rows. */
    interface Visitor {
        void visit(int part, BoxRows rows);
    }

    /**
     * Throws {@link SingularMatrixException} where a covariance is singular.
     *
     * @param tolerance as in {@link PropagatedBoxes}
     */
    public BoxModel(Predictor predictor, List<Subsystem> parts, double tolerance) {
        this.predictor = predictor;
        this.parts = parts;
        this.tolerance = tolerance;
        ranges = new RowRanges(predictor);
        covariance = predictor.layout.covariance(predictor.theta);
        shapes = parts.stream()
                .map(part -> BoxShape.ofErrors(covariance.select(part.equations, part.equations)))
                .toList();
        for (BoxShape shape : shapes) {
            for (int k = 0; k < shape.covariance().length; k++) {
                if (!(shape.covariance()[k][k] * shape.precision().get(k, k) < 1 / LEAST_SHARE)) {
                    throw new SingularMatrixException();
                }
            }
        }
    }

    /** The rows of a run whose largest matrices, of so many elements a row, stay near the processor. */
    static int run(int elements) {
        return Math.min(
                Columns.ROWS, Math.max(Integer.highestOneBit(RUN_DOUBLES / elements), SHORTEST_RUN) + CACHE_LINE);
    }

    /** Visits a block's rows for each part, in runs of some length. */
    void visit(Block block, int run, Workspace w, Visitor visitor) {
        visit(block, run, _ -> true, w, visitor);
    }

    /** The same for the runs that start at some rows. */
    void visit(Block block, int run, IntPredicate chosen, Workspace w, Visitor visitor) {
        for (int p = 0; p < parts.size(); p++) {
            w.reset();
            Subsystem part = parts.get(p);
            BoxShape shape = predictor.design(0).response().sharesScale()
                    ? BoxShape.ofChoice(block.pattern, covariance)
                    : shapes.get(p);
            RowRanges.Ends[] ends = ends(block, part, shape.contrasts(), w);
            for (int from = 0; from < block.rows; from += run) {
                int mark = w.mark();
                if (chosen.test(from)) {
                    visitor.visit(
                            p,
                            new BoxRows(
                                    part, block, from, Math.min(run, block.rows - from), shape, ends, tolerance, w));
                }
                w.release(mark);
            }
        }
    }

    private RowRanges.Ends[] ends(Block block, Subsystem part, double @Nullable [][] contrasts, Workspace w) {
        if (contrasts == null) {
            return Arrays.stream(part.equations)
                    .mapToObj(j -> ranges.of(block, j, w))
                    .toArray(RowRanges.Ends[]::new);
        }
        MemorySegment[] gaps = new MemorySegment[part.equations.length];
        Arrays.setAll(gaps, j -> block.pattern.applies(j) ? predictor.gap(block, j, 1, w) : w.ones);
        MemorySegment infinite = w.constant(Double.POSITIVE_INFINITY, block.rows);
        return Arrays.stream(contrasts)
                .map(contrast -> new RowRanges.Ends(w.combination(gaps, contrast, block.rows), infinite, infinite))
                .toArray(RowRanges.Ends[]::new);
    }
}
