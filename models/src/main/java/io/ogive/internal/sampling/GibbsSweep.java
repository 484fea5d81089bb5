package io.ogive.internal.sampling;

import io.ogive.internal.algorithm.Imputation;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.LatentProblem;
import io.ogive.internal.model.LatentRegression;
import io.ogive.internal.model.Moments;
import io.ogive.internal.pass.Layout;
import io.ogive.kernel.internal.Counters;

/**
 * One sweep of data augmentation for a lone equation under the flat prior: Albert and Chib (1993) for probit, and Chib
 * (1992) for Tobit. It draws the latent values, then σ with β integrated out, then β.
 */
final class GibbsSweep {
    private static final int LATENT = 0;
    private static final int PARAMETERS = 1;

    private final LatentRegression regression;
    private final Layout layout;

    /** X'X never changes, so it is factored once. */
    private final Cholesky gram;

    GibbsSweep(LatentProblem problem, double[] mode) {
        regression = problem.completeData();
        layout = problem.data.layout;
        gram = Cholesky.require(
                regression.moments(mode, Imputation.EXACT).groups()[0].design());
    }

    double[] next(double[] theta, long key) {
        Moments.Group drawn = regression.moments(theta, new Imputation.Draws(Counters.key(key, LATENT), 1))
                .groups()[0];
        RandomStream random = new RandomStream(Counters.key(key, PARAMETERS));
        double[] cross = drawn.cross().column(0);
        double[] toLeastSquares = gram.solve(cross);
        double[] next = theta.clone();
        if (layout.logSdPosition(0) >= 0) {
            double squares = drawn.residual().get(0, 0) - Vectors.dot(toLeastSquares, cross);
            double variance = squares / random.chiSquared(drawn.weight() - layout.coefficients);
            next[layout.logSdPosition(0)] = 0.5 * StrictMath.log(variance);
        }
        double sd = layout.sd(next, 0);
        double[] noise = gram.solveFactor(random.normals(layout.coefficients));
        for (int c = 0; c < layout.coefficients; c++) {
            next[c] += toLeastSquares[c] + sd * noise[c];
        }
        return next;
    }
}
