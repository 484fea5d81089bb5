package io.ogive.internal.sampling;

/** What a Gibbs sweep does with each conditional distribution. */
enum Move {
    /** Draws from it. */
    DRAW,
    /** Goes to the opposite side of it, which is over-relaxation (Adler 1981). */
    REFLECT,
    /**
     * Draws, but sets the covariance to its conditional mode. That is for a chain that starts far from the posterior, where a
     * Metropolis move would seldom be accepted.
     */
    APPROACH
}
