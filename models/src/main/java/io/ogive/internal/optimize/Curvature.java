package io.ogive.internal.optimize;

/** The estimators of the information matrix (Ruud 1991, equations 4.2 to 4.4). */
public enum Curvature {
    /** No matrix: the log-likelihood and the score alone. */
    NONE,
    /** Minus the Hessian. */
    OBSERVED,
    /** The sum of the rows' scores' outer products, where a weight counts rows. */
    OUTER,
    /** The same for the weighted scores, which is the variance of the total score under sampling weights. */
    OUTER_OF_WEIGHTED,
    /** The filling of a clustered sandwich, which {@code Clusters} makes of its cells' total scores. */
    CLUSTERED,
    /** Fisher's information, given the regressors. */
    EXPECTED
}
