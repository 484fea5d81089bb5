package io.ogive;

/** How to find the maximum of the likelihood. A model refuses a method that does not apply, and lists those that do. */
public enum Method {
    /**
     * The fastest safe route: Newton's steps, after a few of EM's or from the maximum of a subsample. A system or a mixture
     * is searched from several starts, and an {@link EmModel} takes {@link #SQUAREM}.
     */
    AUTO,
    /** EM (Amemiya 1985; Ruud 1991, section 3), which is ECM where the M-step has no closed form. A system with pinned variances has its parameters expanded (Liu, Rubin and Wu 1998). */
    EM,
    /** ECM (Meng and Rubin 1993): one E-step, then each conditional maximisation. It is {@link #EM} without parameter expansion. */
    ECM,
    /** Partitioned ECM: {@link #ECM} for a model whose steps each take one part of the parameters. */
    PECM,
    /** Multi-cycle ECM: an E-step before each conditional maximisation. */
    MULTICYCLE,
    /** EM with squared extrapolation (Varadhan and Roland 2008), which never lowers the likelihood. */
    SQUAREM,
    /** Newton's method under a line search. */
    NEWTON,
    /** Newton's method in β/σ and 1/σ, where a censored likelihood is concave (Olsen 1978). */
    OLSEN,
    /** A Newton step for the coefficients and then for the rest, in turn (Ruud 1991, section 7). */
    ITERATED_NEWTON,
    /** Fisher's scoring, with the expected information. */
    SCORING,
    /** Steps by the outer product of the scores (Berndt, Hall, Hall and Hausman 1974). */
    BHHH,
    /** EM far from the maximum, and BHHH near it (Ruud 1991, section 4). */
    SWITCH,
    /** A smooth blend of the EM and BHHH steps (Ruud 1991, equation 4.15). */
    BLEND,
    /** Fair's (1977) damped iteration for Tobit. */
    FAIR,
    /** Monte Carlo EM, whose draws grow until the Monte Carlo error is within {@link Fitting#monteCarloError}. */
    MCEM,
    /** Monte Carlo EM with the draws of Smith Ramírez (2007): 300 a row and 15 more at each step, less 150 discarded. */
    MCEM_LINEAR,
    /** Stochastic EM: new draws in each step, and the mean of {@link Fitting#averaged} iterates. */
    STEM,
    /** Simulated EM: the fixed point of EM with draws that are independent by row and the same in each step. */
    SIMEM,
    /** Simulated EM with one normal sample for all rows (Ruud 1991, equation 6.11) and exact conditional variances. */
    SIMEM_SHARED,
    /**
     * Heckman's (1979) two steps, for one probit and linear equations that each apply at only one of its outcomes: the
     * probit, then least squares with its inverse Mills ratio, whose coefficient {@code lambda(name)} estimates ρσ. It is
     * not maximum likelihood, so there is no log-likelihood. The probit's errors come from its observed information, and
     * the others are corrected for the first step. {@link Fit#derived} holds the implied σ and ρ.
     */
    TWOSTEP,
    /**
     * The sequential estimator of Arcidiacono and Jones (2003). Given the class, the likelihood is the first equation's
     * times each later one's given those before, and the M-step maximises these factors in turn. It is consistent, but
     * less efficient than maximum likelihood, and its steps need not raise the likelihood. Its errors are
     * {@link Errors#BONHOMME}.
     */
    SEQUENTIAL,
    /**
     * Newton's method on the sum of the log-likelihoods of all pairs of equations in each row (Varin, Reid and Firth 2011). It is
     * consistent if no equation's regressors or rows depend on another's response. That sum is no log-likelihood, so the fit has
     * none, and its errors are Godambe's sandwich: {@link Errors#ROBUST} or {@link Errors#CLUSTER}.
     */
    PAIRWISE;

    /** The name on the command line, such as {@code iterated-newton}. */
    @Override
    public String toString() {
        return OptionChecks.spelling(this);
    }
}
