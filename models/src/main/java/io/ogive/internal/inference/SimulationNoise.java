package io.ogive.internal.inference;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.MissingShares;
import io.ogive.kernel.internal.scalar.Counters;
import java.util.function.LongFunction;

/**
 * The variance that simulation adds to the estimate that is reported.
 *
 * @param imputation the E-step of the last iterations, for any key
 * @param averaged the iterates of a stochastic EM in the estimate; 0 for the fixed point of simulated EM
 */
public record SimulationNoise(LongFunction<Imputation> imputation, long key, int averaged) {
    /** Leaves a relative error of 3.5% in the noise's standard deviation. */
    private static final int REPEATS = 400;

    /** Independent draws' noise falls as one over their number, so a few show it. */
    private static final int MOST_DRAWS_IN_REPEAT = 10;

    /** NaN where the information is not positive definite. */
    public Matrix covariance(CompleteData model, double[] theta, Matrix observed) {
        Matrix complete = model.expect(theta, Imputation.EXACT).information();
        MissingShares shares = MissingShares.of(complete, observed);
        if (shares == null) {
            return Matrix.filled(theta.length, Double.NaN);
        }
        Matrix noise = imputation.apply(key) instanceof Imputation.Draws draws && model.noiseIsMissingInformation()
                ? shares.scoreNoise(complete).times(1.0 / draws.count())
                : overSeeds(model, theta);
        return averaged == 0 ? shares.fixedPointCovariance(noise) : shares.averageCovariance(noise, averaged);
    }

    /** The covariance of the simulated score over other seeds, for the cases that no formula covers. */
    private Matrix overSeeds(CompleteData model, double[] theta) {
        double[] exact = model.expect(theta, Imputation.EXACT).score();
        Matrix sum = new Matrix(theta.length, theta.length);
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            Imputation other = imputation.apply(Counters.key(~key, repeat));
            double share = 1.0 / REPEATS;
            if (other instanceof Imputation.Draws draws && draws.count() > MOST_DRAWS_IN_REPEAT) {
                other = new Imputation.Draws(draws.key(), MOST_DRAWS_IN_REPEAT);
                share *= (double) MOST_DRAWS_IN_REPEAT / draws.count();
            }
            sum.addOuterProduct(share, Vectors.minus(model.expect(theta, other).score(), exact));
        }
        return sum;
    }
}
