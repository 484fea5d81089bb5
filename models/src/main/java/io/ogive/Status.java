package io.ogive;

/** Whether a fit can be trusted. For any value but {@link #OK}, {@link Fit#problem} names the parameters. */
public enum Status {
    /** An interior maximum, with a regular information matrix. */
    OK,
    /** The iteration limit was reached, or no step could raise the likelihood. */
    NOT_CONVERGED,
    /** Some rows are predicted perfectly, so that coefficients run to infinity. */
    SEPARATION,
    /** The likelihood still rises toward a bound of a parameter, such as σ = 0. */
    BOUNDARY,
    /** The information matrix is singular. */
    NOT_IDENTIFIED,
    /** SECM's covariance is not symmetric: the steps and the information do not belong to one likelihood. */
    INCONSISTENT
}
