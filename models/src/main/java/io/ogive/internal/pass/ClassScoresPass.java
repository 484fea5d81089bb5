package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sums a mixture's scores over its units, and their outer products. Each class has its own parameters here, and after
 * them the log of its share, by which its score is 1. With g those scores and τ the probabilities, a unit's score s is τg for
 * each class in turn (Kamionka 2021, equations 19 to 21).
 *
 * <p>For {@link Curvature#OBSERVED} the matrix is ss' - τgg', which is minus the information that the unseen class hides
 * (Louis 1982).
 */
public final class ClassScoresPass implements Pass {
    private final List<UnitTerms> classes;
    private final @Nullable List<UnitTerms> partners;
    private final double[] logShares;
    private final Curvature curvature;
    private final int clusters;

    /** The columns of one class, and of all. */
    private final int width;

    private final int order;

    /**
     * Sets up the pass for classes of so many parameters.
     *
     * @param partners if present, their scores stand on the right of the outer product
     */
    public ClassScoresPass(
            List<UnitTerms> classes,
            @Nullable List<UnitTerms> partners,
            int parameters,
            double[] logShares,
            Curvature curvature,
            int clusters) {
        this.classes = classes;
        this.partners = partners;
        this.logShares = logShares;
        this.curvature = curvature;
        this.clusters = clusters;
        width = parameters + 1;
        order = width * classes.size();
        if (curvature == Curvature.CLUSTERED) {
            ClusterPass.requireRoom(clusters + 1L, order);
        }
    }

    /** Runs the pass. The scores of the clusters' cells are left for the caller to multiply: there is a row for each. */
    public Evaluation evaluate(PassRunner runner) {
        double[] sums = runner.run(this);
        return new Evaluation(
                sums[0], Arrays.copyOfRange(sums, 1, 1 + order), Matrix.copyOf(height(), order, sums, 1 + order));
    }

    private int height() {
        return switch (curvature) {
            case NONE -> 0;
            case CLUSTERED -> clusters;
            default -> order;
        };
    }

    @Override
    public int size() {
        return 1 + Math.multiplyExact(order, 1 + height());
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        int n = block.rows;
        int matrix = 1 + order;
        Workspace.Wide room = w.wide(order);
        MemorySegment scores = room.left();
        MemorySegment[] probabilities = fill(classes, block, scores, w);
        sums[0] += w.sum(block, Memberships.of(probabilities, logShares, n, w));
        if (partners != null) {
            fill(partners, block, room.right(), w);
        }
        for (int k = 0; k < probabilities.length; k++) {
            MemorySegment own = Columns.slice(scores, block.stride, k * width, width);
            MemorySegment weight = w.weighted(block, probabilities[k]);
            w.loops.dots(own, block.stride, width, weight, sums, 1 + k * width, n);
            if (curvature == Curvature.OBSERVED) {
                MemorySegment hidden = room.products().weigh(own, width, block.stride, w.affine(-1, weight, 0, n), n);
                room.products()
                        .add(own, width, hidden, width, block.stride, n, sums, matrix + k * width * (order + 1), order);
            }
            if (curvature != Curvature.NONE) {
                MemorySegment other = Columns.slice(room.right(), block.stride, k * width, width);
                w.loops.weigh(partners == null ? own : other, block.stride, width, weight, other, n);
                w.loops.weigh(
                        own,
                        block.stride,
                        width,
                        curvature == Curvature.OUTER_OF_WEIGHTED ? weight : probabilities[k],
                        own,
                        n);
            }
        }
        if (curvature == Curvature.CLUSTERED) {
            PanelUnits.scatter(
                    block, Objects.requireNonNull(block.clusters), room.right(), order, sums, matrix, clusters);
        } else if (curvature != Curvature.NONE) {
            room.products().add(scores, order, room.right(), order, block.stride, n, sums, matrix, order);
        }
    }

    private MemorySegment[] fill(List<UnitTerms> terms, Block block, MemorySegment scores, Workspace w) {
        MemorySegment[] logLikelihoods = new MemorySegment[terms.size()];
        for (int k = 0; k < logLikelihoods.length; k++) {
            logLikelihoods[k] = terms.get(k).fill(block, Columns.slice(scores, block.stride, k * width, width - 1), w);
            w.loops.affine(1, w.ones, 0, Columns.slice(scores, block.stride, (k + 1) * width - 1, 1), block.rows);
        }
        return logLikelihoods;
    }
}
