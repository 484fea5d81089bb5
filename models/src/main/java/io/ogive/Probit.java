package io.ogive;

import io.ogive.internal.family.BinaryResponse;

/**
 * Binary probit: y is 1 where y* = x'β + e is positive and 0 elsewhere, with e ~ N(0, 1). So P(y = 1) = Φ(x'β).
 *
 * {@snippet :
 * Posterior posterior = Probit.of(d, x).sample(Sampling.defaults().draws(2_000).seed(7));
 * }
 */
public final class Probit extends Equation {
    private Probit(Column y, Regressors x) {
        super(x.explain(new BinaryResponse(y)));
    }

    /** Takes {@code x[row][column]}, and adds an intercept. */
    public static Probit of(double[] y, double[][] x) {
        return of(Column.of(y), Regressors.of(x));
    }

    public static Probit of(Column y, Regressors x) {
        return new Probit(y, x);
    }
}
