package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import java.lang.foreign.MemorySegment;

/**
 * The E-step: for each group of equations, the cross-products of the unseen columns
 * with the regressors and with each other (Ruud 1991, equation 3.6). A block's regressors are read from memory once.
 */
public final class MomentsPass implements Pass {
    /** Which blocks to visit. Rows that show every value need a visit only once, whatever the parameters. */
    public enum Rows {
        ALL,
        COMPLETE,
        INCOMPLETE;

        boolean include(Block block) {
            return this == ALL || block.pattern.isComplete() == (this == COMPLETE);
        }
    }

    public final MomentSums positions;

    private final Imputer imputer;
    private final Layout layout;
    private final Rows rows;

    public MomentsPass(Imputer imputer, int groups, Rows rows) {
        this.imputer = imputer;
        this.rows = rows;
        layout = imputer.predictor.layout;
        positions = new MomentSums(layout, groups, 1);
    }

    /** The log-likelihood of the rows that were visited, or NaN if the imputer does not give it. */
    public static double logLikelihood(double[] sums) {
        return sums[0];
    }

    @Override
    public int size() {
        return positions.end();
    }

    @Override
    public boolean visits(Block block) {
        return rows.include(block);
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        int n = block.rows;
        Residuals residuals = w.residuals;
        residuals.clear();
        imputer.impute(block, w);
        MemorySegment logLikelihood = residuals.logLikelihood;
        sums[0] += logLikelihood == null ? Double.NaN : w.sum(block, logLikelihood);
        sums[positions.weightPosition(block.pattern.group)] += block.weight;
        LatentColumns latent = residuals.latent;
        latent.collect(block, imputer.predictor, w);
        for (int b = 0; b < latent.count; b++) {
            int column = positions.column(block.pattern.group, latent.position[b]);
            MemorySegment weighted = w.weighted(block, latent.mean[b]);
            for (int j = 0; j < layout.equations; j++) {
                if (block.pattern.applies(j)) {
                    int first = column + layout.firstCoefficient(j);
                    w.loops.dots(block.regressors(j), block.stride, layout.columns(j), weighted, sums, first, n);
                }
            }
            for (int a = 0; a <= b; a++) {
                MemorySegment covariance = residuals.covariance(latent.equation[a], latent.equation[b]);
                sums[column + latent.position[a]] += w.dot(latent.mean[a], weighted, n)
                        + (covariance == null ? 0 : latent.slope[a] * latent.slope[b] * w.sum(block, covariance));
            }
        }
    }
}
