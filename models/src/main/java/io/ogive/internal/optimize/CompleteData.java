package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** A model as the EM family sees it: an E-step, and an M-step made of conditional maximisations. */
public interface CompleteData {

    Expectation expect(double[] theta, Imputation imputation);

    /** The number of conditional maximisations in one M-step. */
    int steps();

    /** A basis, by column, of the directions in which a step maximises; null if they are not known. */
    @Nullable
    Matrix directions(int step);

    /** Whether theory says that no step lowers the likelihood. Where it does not, steps are checked. */
    default boolean isMonotone() {
        return true;
    }

    /** Whether the last step may set the pinned variances free, and scale back. */
    default boolean expands() {
        return false;
    }

    /** Whether a point lies in the parameter space, which an extrapolation may have left. */
    default boolean isFeasible(double[] theta) {
        return Vectors.isFinite(theta);
    }

    /** Whether the E-step can be taken in a given way. */
    default boolean offers(Class<? extends Imputation> imputation) {
        return imputation == Imputation.Exact.class;
    }

    /**
     * Whether one draw a row gives a score whose covariance is the missing information, as Nielsen's (2000) theorems
     * assume. Weights, truncation and draws from a Markov chain each break that.
     */
    default boolean noiseIsMissingInformation() {
        return false;
    }

    /** Whether the steps maximise over the parts of a partition of the parameters, in some coordinates. */
    default boolean isPartitioned() {
        int directions = 0;
        for (int step = 0; step < steps(); step++) {
            Matrix basis = directions(step);
            if (basis == null) {
                return false;
            }
            directions += basis.columns;
            if (directions > basis.rows) {
                return false;
            }
        }
        return true;
    }

    /** The parameters that the data determine with no missing information, and that the steps may hold fixed. */
    default int[] fullyObserved() {
        return new int[0];
    }

    /** One whole M-step from the point of an E-step. */
    default double[] maximize(Expectation expectation, double[] theta) {
        double[] next = theta;
        for (int step = 0; step < steps(); step++) {
            next = expectation.maximize(step, next);
        }
        return next;
    }
}
