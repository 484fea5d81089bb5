package io.ogive.internal.pass;

import static io.ogive.kernel.internal.normal.CellPairs.RHO;
import static io.ogive.kernel.internal.normal.CellPairs.SECOND;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.data.Block;
import io.ogive.internal.levels.Clusters;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.kernel.internal.normal.CellPairs;
import io.ogive.kernel.internal.normal.NormalCells;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * Sums the log-likelihoods of the pairs of equations that apply in each row, or of its only equation, with the score and one kind
 * of information matrix. θ must end with each pair's atanh ρ.
 *
 * <p>The statistic orders the parameters by equation, and then by pair. Its Hessian is the block of the equations' parameters,
 * followed for each pair by the few elements of its column that are not zero.
 */
public final class PairwisePass implements Pass {
    private static final int SCORE = 1;

    /** So many pairs take about a millisecond a block. */
    private static final int MANY_PAIRS = 20;

    private final Predictor predictor;
    private final Layout layout;
    private final RowRanges ranges;
    private final Curvature curvature;
    private final Clusters clusters;
    private final int matrixStart;

    /** Each equation's first parameter in the statistic's order, and then the first pair's. */
    private final int[] first;

    private final int ofEquations;

    /** Where each pair's elements of the Hessian start, and then where the last end. */
    private final int[] pairStart;

    public PairwisePass(Predictor predictor, Curvature curvature, Clusters clusters) {
        this.predictor = predictor;
        this.curvature = curvature;
        this.clusters = clusters;
        layout = predictor.layout;
        ranges = new RowRanges(predictor);
        matrixStart = SCORE + layout.size;
        if (curvature == Curvature.CLUSTERED) {
            ClusterPass.requireRoom(clusters.cells() + 2L, layout.size);
        }
        first = new int[layout.equations + 1];
        for (int j = 0; j < layout.equations; j++) {
            first[j + 1] = first[j] + EquationCells.positions(layout, j).length;
        }
        ofEquations = first[layout.equations];
        pairStart = new int[pairs().size() + 1];
        pairStart[0] = matrixStart + ofEquations * ofEquations;
        for (int p = 0; p < pairs().size(); p++) {
            pairStart[p + 1] = pairStart[p] + neighbours(p).length;
        }
    }

    private List<Correlations.Pair> pairs() {
        return layout.covarianceMap.correlations.pairs();
    }

    /** The parameters on which a pair's term depends: those of its two equations, and its own. */
    private int[] neighbours(int pair) {
        int i = pairs().get(pair).first();
        int j = pairs().get(pair).second();
        int leading = first[i + 1] - first[i];
        int[] all = new int[leading + first[j + 1] - first[j] + 1];
        Arrays.setAll(all, c -> c < leading ? first[i] + c : first[j] + c - leading);
        all[all.length - 1] = ofEquations + pair;
        return all;
    }

    public Evaluation evaluate(PassRunner runner) {
        double[] sums = runner.run(this);
        int[] order = Vectors.range(0, layout.size);
        for (int j = 0; j < layout.equations; j++) {
            int[] positions = EquationCells.positions(layout, j);
            for (int c = 0; c < positions.length; c++) {
                order[positions[c]] = first[j] + c;
            }
        }
        return new Evaluation(
                sums[0],
                Vectors.select(Arrays.copyOfRange(sums, SCORE, matrixStart), order),
                () -> curvature == Curvature.NONE
                        ? new Matrix(0, 0)
                        : information(sums).select(order, order));
    }

    private Matrix information(double[] sums) {
        if (curvature == Curvature.CLUSTERED) {
            return clusters.filling(layout.size, sums, matrixStart);
        }
        if (curvature != Curvature.OBSERVED) {
            return Matrix.copyOf(layout.size, layout.size, sums, matrixStart).mirrorUpper();
        }
        Matrix information = new Matrix(layout.size, layout.size);
        for (int b = 0; b < ofEquations; b++) {
            for (int a = 0; a <= b; a++) {
                information.setSymmetric(a, b, -sums[matrixStart + a + b * ofEquations]);
            }
        }
        for (int p = 0; p < pairs().size(); p++) {
            int[] neighbours = neighbours(p);
            for (int c = 0; c < neighbours.length; c++) {
                information.setSymmetric(neighbours[c], ofEquations + p, -sums[pairStart[p] + c]);
            }
        }
        return information;
    }

    @Override
    public int size() {
        return switch (curvature) {
            case NONE -> matrixStart;
            case OBSERVED -> pairStart[pairs().size()];
            case CLUSTERED -> matrixStart + clusters.cells() * layout.size;
            default -> matrixStart + layout.size * layout.size;
        };
    }

    /** Scores by cluster can be as large as the data, and are not worth a copy for each block. */
    @Override
    public boolean isCostly() {
        return curvature != Curvature.CLUSTERED && pairs().size() >= MANY_PAIRS;
    }

    private boolean needsRowScores() {
        return curvature != Curvature.NONE && curvature != Curvature.OBSERVED;
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        int n = block.rows;
        Workspace.Wide room = w.wide(Math.max(2 * ofEquations, needsRowScores() ? layout.size : 0));
        EquationCells[] equations = new EquationCells[layout.equations];
        MemorySegment partners = w.constant(-1, n);
        for (int j = 0; j < equations.length; j++) {
            NormalCells cells = ranges.cells(block, j, w);
            MemorySegment own = Columns.slice(room.right(), block.stride, 2 * first[j], 2 * (first[j + 1] - first[j]));
            equations[j] = new EquationCells(predictor, cells, block, j, own, w);
            w.accumulate(1, cells.point, partners, n);
            w.accumulate(1, cells.range, partners, n);
        }
        for (int p = 0; p < pairs().size(); p++) {
            int mark = w.mark();
            w.checkCancelled();
            addPair(block, p, equations, room.left(), w, sums);
            w.release(mark);
        }
        MemorySegment alone = w.affine(-1, partners, 1, n);
        w.loops.clamp(alone, 0, 1, alone, n);
        MemorySegment terms = w.add(1, partners, 1, alone, n);
        for (int j = 0; j < equations.length; j++) {
            int mark = w.mark();
            if (w.loops.firstOutside(alone, 0, 0, 0, n) < n) {
                sums[0] += w.sum(block, w.pairs.marginal(equations[j].cells, alone, curvature == Curvature.OBSERVED));
                gather(equations[j], 0, n, w);
            }
            addEquation(block, j, equations[j], terms, room.left(), w, sums);
            w.release(mark);
        }
        if (needsRowScores()) {
            addRowScores(block, room, w, sums);
        }
    }

    private void addPair(
            Block block, int pair, EquationCells[] equations, MemorySegment rowScores, Workspace w, double[] sums) {
        int n = block.rows;
        int i = pairs().get(pair).first();
        int j = pairs().get(pair).second();
        EquationCells a = equations[i];
        EquationCells b = equations[j];
        CellPairs at = w.pairs;
        double rho = StrictMath.tanh(predictor.theta[ofEquations + pair]);
        double slope = (1 - rho) * (1 + rho);
        sums[0] += w.sum(block, at.joint(a.cells, b.cells, rho, curvature == Curvature.OBSERVED));
        gather(a, 0, n, w);
        gather(b, SECOND, n, w);
        double score = slope * w.sum(block, at.score[RHO]);
        sums[SCORE + ofEquations + pair] += score;
        if (needsRowScores()) {
            w.loops.affine(slope, at.score[RHO], 0, Columns.slice(rowScores, block.stride, ofEquations + pair, 1), n);
        }
        if (curvature == Curvature.OBSERVED) {
            for (int e = 0; e < a.ends; e++) {
                addBlock(a, e, b, at.hessian[e], SECOND, matrixStart + first[i] + first[j] * ofEquations, w, sums);
                a.addProducts(e, w.affine(slope, at.hessian[e][RHO], 0, n), sums, pairStart[pair]);
            }
            for (int f = 0; f < b.ends; f++) {
                b.addProducts(f, w.affine(slope, at.hessian[SECOND + f][RHO], 0, n), sums, pairStart[pair] + a.size);
            }
            sums[pairStart[pair + 1] - 1] += slope * slope * w.sum(block, at.hessian[RHO][RHO]) - 2 * rho * score;
        }
    }

    /** Adds the last term's derivatives by one equation's ends, whose variables start at an index, to that equation's own. */
    private void gather(EquationCells equation, int variable, int n, Workspace w) {
        for (int e = 0; e < equation.ends; e++) {
            w.accumulate(1, w.pairs.score[variable + e], equation.score[e], n);
            for (int f = 0; f <= e && curvature == Curvature.OBSERVED; f++) {
                w.accumulate(1, w.pairs.hessian[variable + e][variable + f], equation.hessian[e + f], n);
            }
        }
    }

    /** Adds Dₑ' Σ diag(H) D over the second equation's ends, for the rows' Hessians H from an index on. */
    private void addBlock(
            EquationCells a,
            int e,
            EquationCells b,
            MemorySegment[] hessian,
            int index,
            int start,
            Workspace w,
            double[] sums) {
        MemorySegment column = w.take();
        for (int c = 0; c < b.size; c++) {
            b.chain(hessian, index, c, column);
            a.addProducts(e, column, sums, start + c * ofEquations);
        }
    }

    /** The chain rule from an equation's ends. Each of a row's terms that has its point also has -log σ. */
    private void addEquation(
            Block block,
            int j,
            EquationCells own,
            MemorySegment terms,
            MemorySegment rowScores,
            Workspace w,
            double[] sums) {
        int n = block.rows;
        boolean hasSd = layout.logSdPosition(j) >= 0;
        int start = matrixStart + first[j] + first[j] * ofEquations;
        for (int e = 0; e < own.ends; e++) {
            own.addProducts(e, own.score[e], sums, SCORE + first[j]);
            if (curvature == Curvature.OBSERVED) {
                addBlock(own, e, own, own.hessian, e, start, w, sums);
                if (hasSd) {
                    // The derivative of D by log σ is -D.
                    own.addProducts(e, w.affine(-1, own.score[e], 0, n), sums, start + (own.size - 1) * ofEquations);
                }
            }
        }
        for (int c = 0; c < own.size && needsRowScores(); c++) {
            own.chain(own.score, 0, c, Columns.slice(rowScores, block.stride, first[j] + c, 1));
        }
        if (hasSd) {
            MemorySegment points = w.multiply(1, terms, own.cells.point, 0, n);
            double total = w.sum(block, points);
            sums[0] -=
                    total * StrictMath.log(predictor.sd(j) * predictor.design(j).responseUnit());
            sums[SCORE + first[j + 1] - 1] -= total;
            if (needsRowScores()) {
                w.accumulate(-1, points, Columns.slice(rowScores, block.stride, first[j + 1] - 1, 1), n);
            }
        }
    }

    /** Takes the rows' scores in the room's left matrix. */
    private void addRowScores(Block block, Workspace.Wide room, Workspace w, double[] sums) {
        MemorySegment weight = w.weighted(block, w.ones);
        if (curvature != Curvature.CLUSTERED) {
            MemorySegment factor = curvature == Curvature.OUTER ? weight : w.weighted(block, weight);
            room.products()
                    .addWeightedUpper(
                            room.left(), factor, layout.size, block.stride, block.rows, sums, matrixStart, layout.size);
            return;
        }
        MemorySegment cluster = Objects.requireNonNull(block.clusters);
        MemorySegment scores = room.products().weigh(room.left(), layout.size, block.stride, weight, block.rows);
        for (int row = 0; row < block.rows; row++) {
            int start = matrixStart + (int) cluster.getAtIndex(JAVA_LONG, row) * layout.size;
            for (int c = 0; c < layout.size; c++) {
                sums[start + c] += Columns.get(scores, (long) c * block.stride + row);
            }
        }
    }
}
