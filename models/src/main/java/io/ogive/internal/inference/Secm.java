package io.ogive.internal.inference;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.MissingShares;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Standard errors from the rate of convergence: supplemented ECM (van Dyk, Meng and Rubin 1995), which with one
 * conditional step is supplemented EM (Meng and Rubin 1991).
 *
 * <p>A rate matrix here is the Jacobian of a map, the transpose of the paper's, so that equation 2.5.3 reads ΔV = (I -
 * ECM)⁻¹ (ECM - CM) V_com. The map is plain ECM, whatever method found the maximum (section 5.2).
 *
 * @param complete V_com, the covariance that complete data would give
 * @param observed V_com + ΔV, made symmetric
 * @param asymmetry the largest difference between mirrored elements before that, over their two standard errors
 */
public record Secm(Matrix complete, Matrix observed, double asymmetry) {
    /** The first distance from the maximum, in complete-data standard errors with the other parameters fixed. */
    private static final double FIRST_STEP = 0.02;

    /** The threshold of equation 3.3.4, for ratios in those units. */
    private static final double STABLE = 1e-7;

    /** Stands in where a rate is exactly 1, so that a huge variance shows which parameters are not identified. */
    private static final double LEAST_PROGRESS = 1e-12;

    private static final int MOST_REFINEMENTS = 6;

    /** Null if the complete-data information is not positive definite. */
    public static @Nullable Secm at(CompleteData model, double[] theta) {
        Expectation expectation = model.expect(theta, Imputation.EXACT);
        Matrix information = expectation.information();
        Cholesky factor = Cholesky.of(information);
        if (factor == null) {
            return null;
        }
        // Section 5.3: parameters with no missing information stay fixed, and gain no variance.
        int[] fixed = model.fullyObserved();
        int[] free = Arrays.stream(Vectors.range(0, theta.length))
                .filter(i -> Arrays.stream(fixed).noneMatch(f -> f == i))
                .toArray();
        Matrix reduced = information.select(free, free);
        Rates rates = new Rates(model, theta, free, information.diagonal());
        Matrix ecm = rates.of(point -> model.maximize(model.expect(point, Imputation.EXACT), point));
        Matrix cm = analyticRate(model, reduced, free);
        if (cm == null) {
            cm = rates.of(point -> model.maximize(expectation, point));
        }
        Matrix progress = Matrix.identity(free.length).plus(-1, ecm);
        Matrix excess = ecm.plus(-1, cm).times(Cholesky.require(reduced).inverse());
        Matrix added = progress.solve(excess);
        if (!added.isFinite()) {
            added = progress.plusDiagonal(LEAST_PROGRESS).solve(excess);
        }
        Matrix complete = factor.inverse();
        Matrix observed = complete.copy();
        for (int j = 0; j < free.length; j++) {
            for (int i = 0; i < free.length; i++) {
                observed.add(free[i], free[j], added.get(i, j));
            }
        }
        return new Secm(complete, observed.symmetrized(), asymmetry(observed));
    }

    /** The largest share of the information that is missing in any direction. */
    public double largestFraction() {
        Cholesky factor = Cholesky.of(observed);
        MissingShares shares = factor == null
                ? null
                : MissingShares.of(Cholesky.require(complete).inverse(), factor.inverse());
        return shares == null ? Double.NaN : shares.largest();
    }

    /**
     * Equations 2.4.2 to 2.4.4: a step that maximises along the columns of U projects the error by I - U(U'JU)⁻¹U'J. Null
     * if the model does not give its steps' directions.
     */
    private static @Nullable Matrix analyticRate(CompleteData model, Matrix information, int[] free) {
        Matrix rate = Matrix.identity(free.length);
        for (int step = 0; step < model.steps(); step++) {
            Matrix all = model.directions(step);
            if (all == null) {
                return null;
            }
            int[] moving = Arrays.stream(Vectors.range(0, all.columns))
                    .filter(c -> Vectors.maxAbs(Vectors.select(all.column(c), free)) > 0)
                    .toArray();
            Matrix basis = all.select(free, moving);
            Matrix pulled = basis.transpose().times(information);
            rate = rate.plus(
                    -1, basis.times(Cholesky.require(pulled.times(basis)).solve(pulled.times(rate))));
        }
        return rate;
    }

    private static double asymmetry(Matrix covariance) {
        double largest = 0;
        for (int j = 0; j < covariance.columns; j++) {
            for (int i = 0; i < j; i++) {
                double scale = Math.sqrt(Math.abs(covariance.get(i, i) * covariance.get(j, j)));
                largest = Math.max(largest, Math.abs(covariance.get(i, j) - covariance.get(j, i)) / scale);
            }
        }
        return largest;
    }

    /**
     * Algorithms 2 and 3: the ratios of equation 3.3.3 along a sequence that nears the maximum, until they are stable.
     * Any sequence will do (section 5.2). This one comes from both sides, which cancels the first-order error, needs no
     * exact fixed point and never divides by zero.
     */
    @SuppressWarnings("ArrayRecordComponent")
    private record Rates(CompleteData model, double[] theta, int[] free, double[] information) {

        Matrix of(UnaryOperator<double[]> map) {
            Matrix rate = new Matrix(free.length, free.length);
            for (int j = 0; j < free.length; j++) {
                rate.setColumn(j, Vectors.select(stableRatios(map, free[j]), free));
            }
            return rate;
        }

        private double[] stableRatios(UnaryOperator<double[]> map, int j) {
            double step = FIRST_STEP / Math.sqrt(information[j]);
            while (step > 0 && !(model.isFeasible(moved(j, step)) && model.isFeasible(moved(j, -step)))) {
                step /= 4;
            }
            double[] ratios = ratios(map, j, step);
            double lastChange = Double.POSITIVE_INFINITY;
            for (int t = 0; t < MOST_REFINEMENTS && lastChange > STABLE; t++) {
                step /= 4;
                double[] closer = ratios(map, j, step);
                double change = 0;
                for (int i : free) {
                    change = Math.max(
                            change, Math.abs(closer[i] - ratios[i]) * Math.sqrt(information[i] / information[j]));
                }
                if (change > lastChange) {
                    // Rounding has begun to outweigh what a shorter step gains.
                    break;
                }
                ratios = closer;
                lastChange = change;
            }
            return ratios;
        }

        private double[] ratios(UnaryOperator<double[]> map, int j, double step) {
            double[] above = moved(j, step);
            double[] below = moved(j, -step);
            return Vectors.times(1 / (above[j] - below[j]), Vectors.minus(map.apply(above), map.apply(below)));
        }

        private double[] moved(int j, double step) {
            double[] point = theta.clone();
            point[j] += step;
            return point;
        }
    }
}
