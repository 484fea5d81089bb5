package io.ogive.internal.predict;

import org.jspecify.annotations.Nullable;

/**
 * Outcomes in some rows, with their derivatives by each argument of a {@link Target}: first the linear predictors, then the shapes.
 * The chain rule carries these to the coefficients, however many those are. Null stands for a column of zeros.
 */
interface Expansion {
    /** Only of an expansion that is not for slopes. */
    double[] value(int outcome);

    double @Nullable [] slope(int argument, int outcome);

    /** The second derivative by a linear predictor and an argument. Only of an expansion for slopes. */
    double @Nullable [] curvature(int index, int argument, int outcome);
}
