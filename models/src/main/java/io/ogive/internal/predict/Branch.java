package io.ogive.internal.predict;

import static io.ogive.internal.predict.Estimates.ABSENT;

import org.jspecify.annotations.Nullable;

/**
 * One way in which a row's response can come about: in a class, and perhaps with a probit at a level.
 *
 * @param share the position of the class's share, if there are classes
 * @param selector the probit
 * @param rho the position of the correlation with the probit's error
 */
record Branch(int share, FittedEquation fitted, @Nullable FittedEquation selector, int level, int rho) {

    double weight(double[] theta) {
        return share == ABSENT ? 1 : theta[share];
    }

    /** The correlation with the selector's error, turned so that the level lies above a floor. */
    double correlation(double[] theta) {
        if (selector == null) {
            return 0;
        }
        // With no limits only ρσ matters, so the two-step method's λ can stand for ρ beside a σ of 1.
        return (level == 1 ? 1 : -1) * theta[rho == ABSENT ? fitted.lambda : rho];
    }
}
