package io.ogive;

import io.ogive.internal.family.DurationResponse;

/**
 * Exponential durations with the rate exp(x'β), censored where the event is 0. A row adds event × x'β - time × exp(x'β)
 * to the log-likelihood, so a positive coefficient shortens the duration.
 *
 * {@snippet :
 * Fit fit = ExponentialDuration.of(time, died, x).fit();
 * }
 */
public final class ExponentialDuration extends Equation {
    private ExponentialDuration(Column time, Column event, Regressors x) {
        super(x.explain(new DurationResponse(time, event)));
    }

    /** Takes {@code x[row][column]}, and adds an intercept. */
    public static ExponentialDuration of(double[] time, double[] event, double[][] x) {
        return of(Column.of(time), Column.of(event), Regressors.of(x));
    }

    public static ExponentialDuration of(Column time, Column event, Regressors x) {
        return new ExponentialDuration(time, event, x);
    }
}
