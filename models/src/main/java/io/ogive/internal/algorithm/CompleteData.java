package io.ogive.internal.algorithm;

import io.ogive.internal.linalg.Matrix;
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

    /** One whole M-step from the point of an E-step. */
    default double[] maximize(Expectation expectation, double[] theta) {
        double[] next = theta;
        for (int step = 0; step < steps(); step++) {
            next = expectation.maximize(step, next);
        }
        return next;
    }
}
