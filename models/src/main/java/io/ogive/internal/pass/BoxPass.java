package io.ogive.internal.pass;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.data.Block;
import io.ogive.internal.levels.Clusters;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.kernel.internal.normal.MatrixScratch;
import io.ogive.kernel.internal.simd.RowMatrices;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** Sums the log-likelihood, the score and one kind of information matrix of each part of a {@link BoxModel}. */
public final class BoxPass implements Pass {
    private final BoxModel model;
    private final Curvature curvature;
    private final Clusters clusters;

    /** Where each part's statistic starts, and where the last ends. */
    private final int[] starts;

    public BoxPass(BoxModel model, Curvature curvature, Clusters clusters) {
        this.model = model;
        this.curvature = curvature;
        this.clusters = clusters;
        starts = new int[model.parts.size() + 1];
        for (int p = 0; p < model.parts.size(); p++) {
            Subsystem part = model.parts.get(p);
            ClusterPass.requireRoom(curvature == Curvature.CLUSTERED ? clusters.cells() + 2L : 0, part.size);
            starts[p + 1] = starts[p]
                    + 1
                    + part.size
                    + switch (curvature) {
                        case NONE, EXPECTED -> 0;
                        case OBSERVED -> BoxHessian.size(part);
                        case OUTER, OUTER_OF_WEIGHTED -> part.size * part.size;
                        case CLUSTERED -> clusters.cells() * part.size;
                    };
        }
    }

    /** Runs the pass. Each part's derivatives are by its own parameters. */
    public List<Evaluation> evaluate(PassRunner runner) {
        double[] sums = runner.run(this);
        List<Evaluation> evaluations = new ArrayList<>();
        for (int p = 0; p < model.parts.size(); p++) {
            Subsystem part = model.parts.get(p);
            int matrix = starts[p] + 1 + part.size;
            Matrix information = switch (curvature) {
                case NONE, EXPECTED -> new Matrix(0, 0);
                case OBSERVED -> BoxHessian.information(part, sums, matrix);
                case OUTER, OUTER_OF_WEIGHTED ->
                    Matrix.copyOf(part.size, part.size, sums, matrix).symmetrized();
                case CLUSTERED -> clusters.filling(part.size, sums, matrix);
            };
            evaluations.add(
                    new Evaluation(sums[starts[p]], Arrays.copyOfRange(sums, starts[p] + 1, matrix), information));
        }
        return evaluations;
    }

    @Override
    public int size() {
        return starts[starts.length - 1];
    }

    @Override
    public boolean isCostly() {
        return curvature != Curvature.CLUSTERED;
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        // The Hessian's matrices are far larger than this, but a shorter run would waste the BLAS.
        int elements = RowMatrices.packedSize(model.parts.getFirst().equations.length)
                * (curvature == Curvature.OBSERVED ? 6 : 2);
        model.visit(block, BoxModel.run(elements), w, (p, rows) -> {
            rows.addScore(sums, starts[p]);
            int matrix = starts[p] + 1 + rows.part.size;
            switch (curvature) {
                case NONE, EXPECTED -> {}
                case OBSERVED -> new BoxHessian(rows, w).add(sums, matrix);
                case OUTER, OUTER_OF_WEIGHTED -> addOuter(rows, w, sums, matrix);
                case CLUSTERED -> addToClusters(rows, sums, matrix);
            }
        });
    }

    private void addOuter(BoxRows rows, Workspace w, double[] sums, int first) {
        RowMatrices scores = rows.scores();
        RowMatrices weighted = rows.block.weights == null
                ? scores
                : rows.m.elementwise(1, scores, MatrixScratch.repeated(rows.weights, scores));
        new ProductSums(sums, first, scores.rows(), w)
                .addSymmetric(
                        (curvature == Curvature.OUTER ? scores : weighted).get(0),
                        weighted.get(0),
                        0,
                        rows.m.n,
                        rows.count);
    }

    private static void addToClusters(BoxRows rows, double[] sums, int first) {
        MemorySegment numbers = Objects.requireNonNull(rows.block.clusters);
        RowMatrices scores = rows.m.weigh(rows.scores(), rows.weights);
        for (int row = 0; row < rows.count; row++) {
            int start = first + (int) numbers.getAtIndex(JAVA_LONG, rows.from + row) * scores.rows();
            for (int p = 0; p < scores.rows(); p++) {
                sums[start + p] += scores.value(p, 0, row);
            }
        }
    }
}
