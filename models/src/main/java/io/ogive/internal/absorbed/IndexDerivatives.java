package io.ogive.internal.absorbed;

import io.ogive.internal.data.Block;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.pass.DerivativePass;
import io.ogive.internal.pass.FamilyRows;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Pass;
import io.ogive.internal.pass.Predictor;
import io.ogive.internal.pass.RowModel;
import io.ogive.internal.pass.Workspace;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Each row's weighted derivatives by its linear predictor, as the last pass left them. The effects' own follow by summing these. */
final class IndexDerivatives {
    /** Beside its mean, a row depends on log σ or on up to two cut points. */
    private static final int MOST_SCALARS = 2;

    final double[] score;
    final double[] information;

    private final Indicators indicators;
    private final PackedData data;

    /** The information between the linear predictor and each of a row's single parameters. */
    private final double[][] crossed;

    /** By block, the positions of those in θ, or -1. */
    private final int[][] positions;

    IndexDerivatives(Indicators indicators) {
        this.indicators = indicators;
        data = indicators.rows.data;
        int numbers = indicators.rows.numbers();
        score = new double[numbers];
        information = new double[numbers];
        crossed = new double[Math.min(MOST_SCALARS, data.layout.size - data.layout.coefficients)][numbers];
        positions = new int[crossed.length][numbers / Columns.ROWS];
    }

    /** Fills them, and returns the derivatives by θ with the effects held. */
    Evaluation observe(double[] theta, double[] effects, double logJacobian) {
        DerivativePass derivatives = new DerivativePass(rows(theta), Curvature.OBSERVED);
        double[] sums = data.runner.run(Pass.of(derivatives.size(), (block, w, statistic) -> {
            w.shifts[0] = indicators.times(effects, block, w);
            derivatives.add(block, w, statistic);
            store(block, block.weights, w.terms.score[0], score, w);
            storeInformation(block, block.weights, w);
        }));
        return new Evaluation(
                sums[0] + logJacobian, Arrays.copyOfRange(sums, 1, 1 + theta.length), derivatives.information(sums));
    }

    RowModel rows(double[] theta) {
        return new FamilyRows(new Predictor(data.dataset, data.layout, theta));
    }

    /** Keeps a block's information from the workspace's terms, under any weights. */
    void storeInformation(Block block, @Nullable MemorySegment weights, Workspace w) {
        store(block, weights, w.terms.information[0][0], information, w);
        for (int s = 0; s < crossed.length; s++) {
            boolean present = s + 1 < w.terms.count;
            positions[s][indicators.rows.first(block) / Columns.ROWS] = present ? w.terms.position[s + 1] : -1;
            if (present) {
                store(block, weights, w.terms.information[0][s + 1], crossed[s], w);
            }
        }
    }

    void store(Block block, @Nullable MemorySegment weights, MemorySegment column, double[] into, Workspace w) {
        Workspace.read(
                weights == null ? column : w.multiply(1, weights, column, 0, block.rows),
                into,
                indicators.rows.first(block),
                block.rows);
    }

    /** Adds the information between each level's effect and the parameter at a position. */
    void addCrossInformation(int position, double[] sums) {
        if (position < data.layout.coefficients) {
            indicators.addWeightedSums(information, position, sums);
            return;
        }
        for (int s = 0; s < crossed.length; s++) {
            for (int b = 0; b < positions[s].length; b++) {
                if (positions[s][b] == position) {
                    indicators.addSums(b, crossed[s], b * Columns.ROWS, sums);
                }
            }
        }
    }
}
