package io.ogive;

import io.ogive.internal.family.CensoredResponse;

/**
 * Normal linear regression: y = x'β + e is seen in full. The estimate of σ is that of maximum likelihood, which divides
 * by n.
 *
 * {@snippet :
 * Fit fit = Linear.of(y, x).fit();
 * }
 */
public final class Linear extends Equation {
    private Linear(Column y, Regressors x) {
        super(x.explain(new CensoredResponse(CensoredResponse.LINEAR, y)));
    }

    /** Takes {@code x[row][column]}, and adds an intercept. */
    public static Linear of(double[] y, double[][] x) {
        return of(Column.of(y), Regressors.of(x));
    }

    public static Linear of(Column y, Regressors x) {
        return new Linear(y, x);
    }
}
