package io.ogive.internal.absorbed;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.data.Block;
import io.ogive.internal.grouped.Grouping;
import io.ogive.internal.levels.Clusters;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.pass.ClusterPass;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Pass;
import io.ogive.internal.pass.RowModel;
import io.ogive.internal.pass.Workspace;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** The fillings of robust and clustered sandwiches. A row's score by θ counts less what the effects take of it, as in Frisch-Waugh. */
final class ProfileScores {
    private final Indicators indicators;
    private final PackedData data;
    private final int rank;

    /** The coefficients that a linear equation's constraints leave free. */
    private int coefficients;

    ProfileScores(Indicators indicators, int rank) {
        this.indicators = indicators;
        this.rank = rank;
        data = indicators.rows.data;
    }

    /** Counts so many coefficients beside the effects, and returns the residual degrees of freedom. */
    double residualDegrees(int freeCoefficients) {
        coefficients = freeCoefficients;
        return data.observations() - rank - coefficients;
    }

    Matrix filling(RowModel rows, ProfileLikelihood.Point point, Curvature curvature) {
        int size = data.layout.size;
        boolean clustered = curvature == Curvature.CLUSTERED;
        Clusters clusters = data.dataset.clusters();
        ClusterPass.requireRoom(clusters.cells(), size);
        // Away from the maximum, as after a correction, the scores do not sum to zero.
        double[] mean = Vectors.times(1 / data.dataset.weight(), data.runner.run(Pass.of(size, (block, w, sums) -> {
            MemorySegment[] scores = scores(rows, point, new double[size], block, w);
            for (int p = 1; p < size; p++) {
                sums[p] += w.sum(block, scores[p]);
            }
        })));
        double[] sums = data.runner.run(Pass.of(size * (clustered ? clusters.cells() : size), (block, w, statistic) -> {
            MemorySegment[] scores = scores(rows, point, mean, block, w);
            for (int q = 1; q < size; q++) {
                int mark = w.mark();
                MemorySegment weighted = w.weighted(block, scores[q]);
                if (clustered) {
                    addByCluster(block, weighted, q, statistic);
                } else {
                    MemorySegment right = curvature == Curvature.OUTER ? weighted : w.weighted(block, weighted);
                    for (int p = 1; p <= q; p++) {
                        statistic[q * size + p] += w.dot(scores[p], right, block.rows);
                    }
                }
                w.release(mark);
            }
        }));
        Matrix filling = clustered
                ? clusters.filling(size, sums, 0)
                : Matrix.copyOf(size, size, sums, 0).mirrorUpper();
        return filling.times(smallSample(clustered));
    }

    private MemorySegment[] scores(
            RowModel rows, ProfileLikelihood.Point point, double[] mean, Block block, Workspace w) {
        int n = block.rows;
        w.shifts[0] = indicators.times(point.effects(), block, w);
        rows.differentiate(block, false, w);
        MemorySegment[] scores = new MemorySegment[mean.length];
        for (int p = 1; p < scores.length; p++) {
            MemorySegment part = indicators.times(point.projection().slopes[p], block, w);
            if (p < data.layout.coefficients) {
                w.loops.add(1, part, -1, Columns.slice(block.regressors(0), block.stride, p, 1), part, n);
            }
            w.loops.multiply(-1, part, w.terms.score[0], -mean[p], part, n);
            scores[p] = part;
        }
        for (int index = 1; index < w.terms.count; index++) {
            w.accumulate(1, w.terms.score[index], scores[w.terms.position[index]], n);
        }
        return scores;
    }

    private void addByCluster(Block block, MemorySegment scores, int position, double[] sums) {
        MemorySegment clusters = Objects.requireNonNull(block.clusters);
        for (int row = 0; row < block.rows; row++) {
            sums[(int) clusters.getAtIndex(JAVA_LONG, row) * data.layout.size + position] += Columns.get(scores, row);
        }
    }

    /**
     * For a linear equation, (n - 1)/(n - K). With clusters, K leaves out the levels of a factor that is nested in them, whose cost
     * G/(G - 1) already counts (Cameron and Miller 2015, section III.B).
     */
    private double smallSample(boolean clustered) {
        if (!data.design(0).response().isLinear()) {
            return 1;
        }
        int effects = rank;
        if (clustered) {
            List<Grouping> crossing = indicators.factors.stream()
                    .filter(factor -> !isNested(factor))
                    .toList();
            effects = Math.max(1, Components.rank(new Indicators(indicators.rows, crossing)));
        }
        return (data.observations() - 1) / (data.observations() - effects - coefficients);
    }

    /** In either of two ways to cluster. */
    private boolean isNested(Grouping factor) {
        Clusters clusters = data.dataset.clusters();
        return IntStream.range(0, clusters.counts().size()).anyMatch(way -> isNested(factor, clusters, way));
    }

    private boolean isNested(Grouping factor, Clusters clusters, int way) {
        int[] owners = new int[factor.size()];
        Arrays.fill(owners, -1);
        for (Block block : data.dataset.blocks()) {
            MemorySegment cells = Objects.requireNonNull(block.clusters);
            for (int row = 0, first = indicators.rows.first(block); row < block.rows; row++) {
                int level = factor.levels[first + row];
                int cluster = clusters.cluster(way, (int) cells.getAtIndex(JAVA_LONG, row));
                if (owners[level] >= 0 && owners[level] != cluster) {
                    return false;
                }
                owners[level] = cluster;
            }
        }
        return true;
    }
}
