package io.ogive;

/** The moves that make one draw. All have the same posterior. */
public enum Sampler {
    /**
     * With at most three censored or discrete equations, the first of {@link #SUBSAMPLED}, {@link #INDEPENDENCE} and
     * {@link #HAMILTONIAN} that suits the posterior, after only the warm-up that it needs. With more, or where the likelihood is costly, {@link #GIBBS} with as many sweeps a draw as it needs to mix.
     */
    AUTO,
    /** One sweep of data augmentation (Albert and Chib 1993), with marginal augmentation (Liu and Wu 1999). */
    GIBBS,
    /** Metropolis moves from the Laplace approximation, steered by the score, with the latent values integrated out. */
    HAMILTONIAN,
    /** Metropolis-Hastings with proposals from the Laplace approximation, many of which share one pass over the rows. */
    INDEPENDENCE,
    /**
     * The same proposals, accepted or rejected exactly after reading a few rows (Cornish et al. 2019). Each row may have one
     * censored or discrete response.
     */
    SUBSAMPLED;

    /** The name on the command line, such as {@code gibbs}. */
    @Override
    public String toString() {
        return OptionChecks.spelling(this);
    }
}
