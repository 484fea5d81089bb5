package io.ogive;

import io.ogive.internal.family.CensoredResponse;

/**
 * Censored regression (Tobin 1958): y* = x'β + e with e ~ N(0, σ²) is seen between two limits, and a y at or past a
 * limit is censored there. There is no limit until one is set.
 *
 * <p>A row adds log(φ((y - x'β)/σ)/σ) to the log-likelihood, or log Φ((lower - x'β)/σ) or log Φ((x'β - upper)/σ) if it
 * is censored.
 *
 * {@snippet :
 * Fit fit = Tobit.of(y, x).lower(0).fit();
 * }
 */
public final class Tobit extends Equation {
    private final CensoredResponse response;
    private final Regressors regressors;

    private Tobit(CensoredResponse response, Regressors regressors) {
        super(regressors.explain(response));
        this.response = response;
        this.regressors = regressors;
    }

    /** Takes {@code x[row][column]}, and adds an intercept. */
    public static Tobit of(double[] y, double[][] x) {
        return of(Column.of(y), Regressors.of(x));
    }

    public static Tobit of(Column y, Regressors x) {
        return new Tobit(new CensoredResponse(CensoredResponse.TOBIT, y), x);
    }

    public Tobit lower(double limit) {
        return lower(Column.constant(limit));
    }

    /** A limit for each row; -∞ where there is none. */
    public Tobit lower(Column limit) {
        return new Tobit(response.censoredAt(limit, response.upper()), regressors);
    }

    public Tobit upper(double limit) {
        return upper(Column.constant(limit));
    }

    /** A limit for each row; +∞ where there is none. */
    public Tobit upper(Column limit) {
        return new Tobit(response.censoredAt(response.lower(), limit), regressors);
    }
}
