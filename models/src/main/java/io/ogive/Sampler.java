package io.ogive;

/** The moves that make one draw. All have the same posterior. */
public enum Sampler {
    /** {@link #HAMILTONIAN} where at most three equations hide their values, and {@link #GIBBS} past that. */
    AUTO,
    /** One sweep of data augmentation (Albert and Chib 1993), with marginal augmentation (Liu and Wu 1999). */
    GIBBS,
    /** Metropolis moves from the Laplace approximation, steered by the score, with the latent values integrated out. */
    HAMILTONIAN;

    /** The name on the command line, such as {@code gibbs}. */
    @Override
    public String toString() {
        return Arguments.spelling(this);
    }
}
