package io.ogive.internal.grouped;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.RowTerms;
import io.ogive.internal.pass.DerivativePass;
import io.ogive.internal.pass.Workspace;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The derivatives of a {@link TileIntegral}. A group's score is the mean of its score given the effects, and its information is the
 * mean of the information given them, less the variance of that score (Louis 1982). Given u, an element λ of Λ is the coefficient
 * of the regressor zu.
 */
final class TileDerivatives {
    /** Each group's score, without its weight. */
    final double[] scores;

    private final TileRows rows;
    private final Tile tile;
    private final int size;

    /** Null unless the information is wanted. */
    private final @Nullable Information information;

    /** By level at the current nodes: its score by θ, and by the effects. */
    private final double[] atNode;

    private final double[][] byEffect;
    private final double[] regressor = new double[Columns.ROWS];

    /**
     * Where the information goes.
     *
     * @param pass takes the mean information of the pooled parameters, at the start of the sums
     * @param first where the lower triangle of all the rest starts in them, by row
     */
    @SuppressWarnings("ArrayRecordComponent")
    record Information(DerivativePass pass, double[] sums, int first) {}

    TileDerivatives(TileRows rows, TileIntegral integral, @Nullable Information information) {
        this.rows = rows;
        this.information = information;
        tile = rows.tile;
        size = rows.theta.length;
        scores = new double[tile.groups() * size];
        atNode = new double[rows.levels * size];
        byEffect = new double[rows.size][rows.levels];
        double[] probabilities = new double[rows.levels];
        for (int q = 0; q < integral.ofGroups.length; q++) {
            double[] ofLevels = new double[atNode.length];
            for (int r = 0; r < integral.ofLevels[q].length; r++) {
                if (integral.visit(q, r, probabilities)) {
                    for (int h = 0; h < rows.levels; h++) {
                        probabilities[h] *= tile.weights[tile.parents[h]];
                    }
                    differentiate(probabilities);
                    addWeighted(integral.ofLevels[q][r], atNode, ofLevels);
                    addOuterProducts(-1, probabilities, atNode);
                }
            }
            addOuterNode(integral.ofGroups[q], ofLevels, integral.ofGroups.length > 1);
        }
        if (integral.ofGroups.length > 1) {
            addOuterProducts(1, tile.weights, scores);
        }
    }

    /** Takes the groups' probabilities of an outer node, and each level's mean score there. */
    private void addOuterNode(double[] probabilities, double[] ofLevels, boolean nested) {
        double[] ofGroups = new double[scores.length];
        double[] levelWeights = new double[rows.levels];
        for (int h = 0; h < rows.levels; h++) {
            int g = tile.parents[h];
            levelWeights[h] = tile.weights[g] * probabilities[g];
            for (int p = 0; p < size; p++) {
                ofGroups[g * size + p] += ofLevels[h * size + p];
            }
        }
        addOuterProducts(1, levelWeights, ofLevels);
        addWeighted(probabilities, ofGroups, scores);
        if (nested) {
            double[] weights = new double[probabilities.length];
            Arrays.setAll(weights, g -> tile.weights[g] * probabilities[g]);
            addOuterProducts(-1, weights, ofGroups);
        }
    }

    private void addWeighted(double[] weights, double[] vectors, double[] sums) {
        for (int i = 0; i < weights.length; i++) {
            for (int p = i * size; p < (i + 1) * size; p++) {
                sums[p] += weights[i] * vectors[p];
            }
        }
    }

    private void addOuterProducts(double sign, double[] weights, double[] vectors) {
        for (int i = 0; information != null && i < weights.length; i++) {
            SmallMatrices.addOuter(sign * weights[i], vectors, i * size, size, information.sums, information.first);
        }
    }

    private void differentiate(double[] weights) {
        Arrays.fill(atNode, 0);
        for (double[] sums : byEffect) {
            Arrays.fill(sums, 0);
        }
        for (Tile.Part part : tile.parts) {
            rows.model.differentiate(rows.enter(part), information != null, rows.w);
            for (int index = 0; index < rows.w.terms.count; index++) {
                addScores(part, index);
            }
            if (information != null) {
                addInformation(part, weights, information);
            }
        }
        for (RandomFactor.Element element : rows.elements) {
            double[] sums = byEffect[element.row()];
            double[] standard = rows.standard[element.column()];
            for (int h = 0; h < sums.length; h++) {
                atNode[h * size + element.position()] = sums[h] * standard[h];
            }
        }
    }

    private void addScores(Tile.Part part, int index) {
        RowTerms terms = rows.w.terms;
        Block block = part.block();
        double[] score = rows.weighted(part, terms.score[index]);
        int term = terms.term[index];
        if (term == RowTerms.SCALAR) {
            TileRows.scatter(score, part.levels(), atNode, terms.position[index], size);
            return;
        }
        for (int c = 0; c < rows.model.layout().columns(term); c++) {
            MemorySegment.copy(
                    block.regressors(term),
                    JAVA_DOUBLE,
                    (long) c * block.stride * Double.BYTES,
                    regressor,
                    0,
                    block.rows);
            TileRows.scatter(score, regressor, part.levels(), atNode, terms.position[index] + c, size);
        }
        for (int c = 0; c < rows.size; c++) {
            if (rows.equations[c] == term) {
                TileRows.scatter(score, part.z()[c], part.levels(), byEffect[c], 0, 1);
            }
        }
    }

    /** For a single equation, whose linear predictor is the first index. */
    private void addInformation(Tile.Part part, double[] levelWeights, Information into) {
        Workspace w = rows.w;
        Block block = part.block();
        int n = block.rows;
        for (int i = 0; i < n; i++) {
            w.values[i] = levelWeights[part.levels()[i]];
        }
        MemorySegment weights = w.weighted(block, w.copyOfValues(n));
        into.pass.addObserved(block, weights, w, into.sums);
        MemorySegment[] regressors = new MemorySegment[rows.elements.size()];
        for (int k = 0; k < regressors.length; k++) {
            RandomFactor.Element element = rows.elements.get(k);
            regressors[k] = rows.gather(part, rows.standard[element.column()], part.z()[element.row()]);
            int mark = w.mark();
            MemorySegment weighted = w.multiply(1, regressors[k], weights, 0, n);
            for (int index = 0; index < w.terms.count; index++) {
                MemorySegment column = w.multiply(1, weighted, w.terms.information[0][index], 0, n);
                into.pass.addProducts(block, index, column, w, into.sums, into.first + element.position() * size);
                for (int l = 0; l <= k && index == 0; l++) {
                    int other = rows.elements.get(l).position();
                    int at = Math.max(element.position(), other) * size + Math.min(element.position(), other);
                    into.sums[into.first + at] += w.dot(column, regressors[l], n);
                }
            }
            w.release(mark);
        }
    }
}
