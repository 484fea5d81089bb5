package io.ogive;

import io.ogive.kernel.Normal;

/**
 * One estimate on its natural scale. What is undefined is NaN.
 *
 * @param name such as {@code y~x1} or {@code sigma(y)}
 * @param lower the lower end of a 95% interval, built on a scale that respects the parameter's bounds
 * @param z the estimate over its standard error; NaN where zero is a bound of the parameter
 */
public record Parameter(String name, double estimate, double standardError, double lower, double upper, double z) {

    /** The two-sided normal p-value of {@link #z}. */
    public double pValue() {
        return 2 * Normal.CDF.at(-Math.abs(z));
    }
}
