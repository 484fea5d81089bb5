package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Eigen;
import io.ogive.internal.linalg.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * The directions in which EM moves independently, and the fraction f of missing information in
 * each. Near the maximum, EM multiplies its error in such a direction by f at each step, and an E-step with one draw adds
 * noise of variance f.
 *
 * <p>Truncation (Ruud 1991, section 5) can leave a row more information than a complete one has, though less than twice as
 * much. There f lies between -1 and 0, EM overshoots, and the noise has to be measured.
 */
public final class MissingShares {
    private static final double NEARLY_ONE = 1 - 1e-12;

    /** Columns b with b'Jb = 1 for the complete-data information J. */
    private final Matrix basis;

    private final double[] shares;

    private MissingShares(Matrix basis, double[] shares) {
        this.basis = basis;
        this.shares = shares;
    }

    /** Null unless both matrices are positive definite. */
    public static @Nullable MissingShares of(Matrix complete, Matrix observed) {
        Cholesky factor = Cholesky.of(complete);
        if (factor == null || Cholesky.of(observed) == null) {
            return null;
        }
        Matrix whitening = Matrix.identity(complete.rows);
        for (int j = 0; j < whitening.columns; j++) {
            whitening.setColumn(j, factor.solveFactor(whitening.column(j)));
        }
        Eigen eigen = new Eigen(whitening.transpose().sandwich(observed));
        double[] shares = eigen.values();
        for (int i = 0; i < shares.length; i++) {
            shares[i] = Math.clamp(1 - shares[i], -NEARLY_ONE, NEARLY_ONE);
        }
        return new MissingShares(whitening.times(eigen.vectors()), shares);
    }

    /** The largest fraction of missing information, which is EM's rate of convergence. */
    public double largest() {
        double largest = 0;
        for (double share : shares) {
            largest = Math.max(largest, share);
        }
        return largest;
    }

    /** The steps in which EM's error falls by a factor of about e. */
    double memory() {
        double rate = 0;
        for (double share : shares) {
            rate = Math.max(rate, Math.abs(share));
        }
        return 1 / (1 - rate);
    }

    /** The mean of Ruud's criterion that the noise of one draw a row gives at the maximum: the sum of |f|/(1 - f). */
    double criterionNoise() {
        double sum = 0;
        for (double share : shares) {
            sum += Math.abs(share) / (1 - share);
        }
        return sum;
    }

    /** The missing information, which is the covariance of the score of an E-step with one draw a row. */
    public Matrix scoreNoise(Matrix complete) {
        Matrix diagonal = new Matrix(shares.length, shares.length);
        for (int i = 0; i < shares.length; i++) {
            diagonal.set(i, i, Math.max(shares[i], 0));
        }
        return complete.times(basis).sandwich(diagonal);
    }

    /** The noise that simulated EM keeps at its fixed point: I⁻¹ N I⁻¹ (Ruud 1991, equation 6.6; Nielsen 2000). */
    public Matrix fixedPointCovariance(Matrix scoreNoise) {
        Matrix noise = basis.transpose().sandwich(scoreNoise);
        double[] gain = new double[shares.length];
        for (int i = 0; i < gain.length; i++) {
            gain[i] = 1 / (1 - shares[i]);
        }
        return basis.sandwich(noise.scaled(gain));
    }

    /**
     * The noise in the mean of some successive iterates of stochastic EM, a stationary autoregression. For one iterate
     * this is Nielsen's (2000) theorem, as in Kamionka (2021); for many it nears the fixed point's noise over their
     * number.
     */
    public Matrix averageCovariance(Matrix scoreNoise, int iterates) {
        Matrix noise = basis.transpose().sandwich(scoreNoise);
        double[] lagged = new double[shares.length];
        for (int i = 0; i < shares.length; i++) {
            double power = 1;
            for (int lag = 1; lag < iterates; lag++) {
                power *= shares[i];
                lagged[i] += (1 - (double) lag / iterates) * power;
            }
        }
        for (int j = 0; j < shares.length; j++) {
            for (int i = 0; i < shares.length; i++) {
                double stationary = noise.get(i, j) / (1 - shares[i] * shares[j]);
                noise.set(i, j, stationary * (1 + lagged[i] + lagged[j]) / iterates);
            }
        }
        return basis.sandwich(noise);
    }
}
