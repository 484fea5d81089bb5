package io.ogive;

import io.ogive.internal.family.IntervalResponse;

/**
 * Interval regression: y* = x'β + e with e ~ N(0, σ²) is known to lie in a range. A row adds log(Φ((upper - x'β)/σ) -
 * Φ((lower - x'β)/σ)) to the log-likelihood. An end that is NaN or infinite is open, equal ends are a value, and a row
 * with neither end is left out.
 *
 * {@snippet :
 * Fit fit = IntervalRegression.of(lower, upper, x).fit();
 * }
 */
public final class IntervalRegression extends Equation {
    private IntervalRegression(Column lower, Column upper, Regressors x) {
        super(x.explain(new IntervalResponse(lower, upper)));
    }

    /** Takes {@code x[row][column]}, and adds an intercept. */
    public static IntervalRegression of(double[] lower, double[] upper, double[][] x) {
        return of(Column.of(lower), Column.of(upper), Regressors.of(x));
    }

    public static IntervalRegression of(Column lower, Column upper, Regressors x) {
        return new IntervalRegression(lower, upper, x);
    }
}
