package io.ogive.internal.pass;

import static io.ogive.internal.family.RowTerms.SCALAR;

import io.ogive.internal.covariance.Precisions;
import io.ogive.internal.data.Block;
import io.ogive.internal.family.Cell;
import io.ogive.internal.linalg.Matrix;
import java.lang.foreign.MemorySegment;
import java.util.Objects;

/**
 * The rows of a system. Each row's score is its expected complete-data score (Ruud 1991, section 4). With Ω the inverse
 * covariance of the equations that apply and v = Ωe, that is E[v] by the linear predictors, and (E[vv'] - Ω)/2 by the covariance. Where σ differs by row, e is over its row's scale sᵢ, which divides the first of these,
 * and the score of log sᵢ is E[vⱼeⱼ] - 1.
 *
 * <p>The information by the linear predictors is Ω - var(v). The rest would need fourth moments, so with information the
 * terms hold the predictors alone.
 */
public final class SystemRows extends RowModel {
    final SystemImputer imputer;

    private final Layout layout;
    private final Precisions precisions;
    private final Matrix[] derivatives;

    public SystemRows(SystemImputer imputer) {
        super(imputer.predictor);
        this.imputer = imputer;
        layout = predictor.layout;
        precisions = new Precisions(layout.covariance(predictor.theta), predictor.groups());
        derivatives = layout.covarianceMap.derivatives(predictor.theta);
    }

    @Override
    public void differentiate(Block block, boolean withInformation, Workspace w) {
        w.residuals.clear();
        imputer.impute(block, w);
        w.terms.begin(Objects.requireNonNull(w.residuals.logLikelihood));
        addTerms(block, withInformation, w);
    }

    @Override
    public MemorySegment logLikelihoods(Block block, Workspace w) {
        return imputer.logLikelihoods(block, w);
    }

    /** Adds the terms that follow from the workspace's residuals. For a draw of those they are complete-data scores. */
    void addTerms(Block block, boolean withInformation, Workspace w) {
        int n = block.rows;
        int[] applying = predictor.groups().get(block.pattern.group);
        int m = applying.length;
        double[][] precision =
                precisions.of(block.pattern.group).select(applying, applying).toRows();
        MemorySegment zero = w.constant(0, n);
        MemorySegment[] errors = new MemorySegment[m];
        MemorySegment[][] covariance = new MemorySegment[m][m];
        for (int a = 0; a < m; a++) {
            errors[a] = w.residuals.mean[applying[a]];
            for (int b = 0; b < m; b++) {
                covariance[a][b] = Objects.requireNonNullElse(w.residuals.covariance(applying[a], applying[b]), zero);
            }
        }
        MemorySegment[] v = new MemorySegment[m];
        for (int a = 0; a < m; a++) {
            v[a] = w.combination(errors, precision[a], n);
            w.terms.add(
                    applying[a],
                    layout.firstCoefficient(applying[a]),
                    predictor.overScale(block, applying[a], v[a], w));
        }
        MemorySegment[][] second = w.sandwich(precision, covariance, n);
        for (int b = 0; b < m; b++) {
            for (int a = 0; a <= b; a++) {
                w.loops.affine(
                        withInformation ? -1 : 1,
                        second[a][b],
                        (withInformation ? 1 : -1) * precision[a][b],
                        second[a][b],
                        n);
                if (withInformation) {
                    w.terms.information[a][b] = predictor.overScale(
                            block, applying[a], predictor.overScale(block, applying[b], second[a][b], w), w);
                } else {
                    w.loops.multiplyAdd(1, v[a], v[b], second[a][b], second[a][b], n);
                }
            }
        }
        if (withInformation) {
            return;
        }
        for (int a = 0; a < m; a++) {
            int scale = layout.scaleTerm(applying[a]);
            if (layout.freeCuts(applying[a]) == 0 && layout.columns(scale) == 0) {
                continue;
            }
            MemorySegment withError = w.combination(covariance[a], precision[a], n);
            if (layout.freeCuts(applying[a]) > 0) {
                addCuts(block, applying[a], v[a], w.terms.score[a], withError, w);
            }
            if (layout.columns(scale) > 0) {
                w.terms.add(
                        scale,
                        layout.firstCoefficient(scale),
                        w.affine(1, w.multiplyAdd(1, v[a], errors[a], withError, n), -1, n));
            }
        }
        for (int p = 0; p < derivatives.length; p++) {
            MemorySegment score = w.constant(0, n);
            for (int b = 0; b < m; b++) {
                for (int a = 0; a <= b; a++) {
                    w.accumulate(
                            (a == b ? 0.5 : 1) * derivatives[p].get(applying[a], applying[b]), second[a][b], score, n);
                }
            }
            w.terms.add(SCALAR, layout.firstCovariance + p, score);
        }
    }

    /**
     * With u the relative position of the error in its level, as in {@link LatentColumns}, the upper cut point has the score 1/width -
     * E[vu]. The two cut points' scores sum to that of lowering the predictor.
     */
    private void addCuts(
            Block block, int j, MemorySegment v, MemorySegment byMean, MemorySegment covarianceWithError, Workspace w) {
        int n = block.rows;
        int level = block.pattern.level(j);
        if (block.pattern.cell(j) == Cell.ABOVE) {
            w.terms.add(SCALAR, layout.cutPosition(j, level - 1), w.affine(-1, byMean, 0, n));
        } else if (block.pattern.cell(j) == Cell.BETWEEN) {
            double width = layout.width(predictor.theta, j, level);
            MemorySegment above = w.add(1, w.residuals.mean[j], -1, w.residuals.lowerEnd[j], n);
            MemorySegment upper =
                    w.affine(-1 / width, w.multiplyAdd(1, v, above, covarianceWithError, n), 1 / width, n);
            if (level > 1) {
                w.terms.add(SCALAR, layout.cutPosition(j, level - 1), w.add(-1, byMean, -1, upper, n));
            }
            w.terms.add(SCALAR, layout.cutPosition(j, level), upper);
        }
    }
}
