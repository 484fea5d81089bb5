package io.ogive;

/** The kinds of standard error. A model refuses a kind that does not apply, and lists those that do. */
public enum Errors {
    /** From the observed information: minus the Hessian. */
    OIM,
    /** From the outer product of the rows' scores. */
    OPG,
    /** From the expected information, given the regressors. */
    EXPECTED,
    /** From the complete-data information less the missing information (Louis 1982). */
    LOUIS,
    /** From the rate at which ECM converges (van Dyk, Meng and Rubin 1995). With one CM-step this is SEM. */
    SECM,
    /** The sandwich of {@link Method#SEQUENTIAL}, from first derivatives alone (Bonhomme 2006). */
    BONHOMME,
    /** The sandwich, times n/(n - 1). Sampling weights need it. */
    ROBUST,
    /** The sandwich over clusters, times G/(G - 1). For two ways to cluster it is the sum of theirs, less that over their pairs. */
    CLUSTER;

    /** The name on the command line, such as {@code oim}. */
    @Override
    public String toString() {
        return OptionChecks.spelling(this);
    }
}
