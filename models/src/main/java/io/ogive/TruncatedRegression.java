package io.ogive;

import io.ogive.internal.family.CensoredResponse;

/**
 * Truncated regression (Ruud 1991, section 5): rows whose y* = x'β + e lay outside two limits never reached the data.
 * Each row's likelihood is divided by Φ((upper - x'β)/σ) - Φ((lower - x'β)/σ). There is no limit until one is set, and
 * a y at or past a limit is refused.
 *
 * {@snippet :
 * Fit fit = TruncatedRegression.of(y, x).lower(0).fit();
 * Fit alsoCensored = TruncatedRegression.of(Tobit.of(y, x).upper(12)).lower(0).fit();
 * }
 */
public final class TruncatedRegression extends Equation {
    private final CensoredResponse response;

    private TruncatedRegression(Equation equation, CensoredResponse response) {
        super(equation.spec.withResponse(response));
        this.response = response;
    }

    /** Takes {@code x[row][column]}, and adds an intercept. */
    public static TruncatedRegression of(double[] y, double[][] x) {
        return of(Column.of(y), Regressors.of(x));
    }

    public static TruncatedRegression of(Column y, Regressors x) {
        return new TruncatedRegression(Linear.of(y, x), new CensoredResponse(CensoredResponse.TRUNCATED, y));
    }

    /** A censored response in a truncated sample. */
    public static TruncatedRegression of(Tobit censored) {
        CensoredResponse inner = (CensoredResponse) censored.spec.response();
        return new TruncatedRegression(
                censored,
                new CensoredResponse(CensoredResponse.TRUNCATED_TOBIT, inner.value())
                        .censoredAt(inner.lower(), inner.upper()));
    }

    public TruncatedRegression lower(double limit) {
        return lower(Column.constant(limit));
    }

    /** A limit for each row; -∞ where there is none. */
    public TruncatedRegression lower(Column limit) {
        return new TruncatedRegression(this, response.truncatedAt(limit, response.truncateUpper()));
    }

    public TruncatedRegression upper(double limit) {
        return upper(Column.constant(limit));
    }

    /** A limit for each row; +∞ where there is none. */
    public TruncatedRegression upper(Column limit) {
        return new TruncatedRegression(this, response.truncatedAt(response.truncateLower(), limit));
    }
}
