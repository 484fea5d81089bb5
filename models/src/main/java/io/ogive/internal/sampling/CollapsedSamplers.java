package io.ogive.internal.sampling;

import io.ogive.Sampler;
import io.ogive.internal.model.Sampled;

/**
 * Chooses among the samplers that integrate the latent values out. Augmentation slows as the missing information grows, as with
 * rare events (Johndrow et al. 2019); these improve as the rows grow, because the posterior nears its Laplace approximation.
 */
final class CollapsedSamplers {
    /** Pilot runs have a key of their own, so that what they settle depends on the problem and not on the seed. */
    private static final long PILOT_KEY = 0;

    /** From here on independent proposals give nearly the effective draws of Hamiltonian moves, for far less. */
    private static final double GOOD_ACCEPTANCE = 0.8;

    /** The subsampled sampler makes up for rejections by more moves, which read few rows. */
    private static final double FAIR_ACCEPTANCE = 0.7;

    /** An independence proposal costs under half of that sampler's pass, which has two points. */
    private static final double MOST_PASSES_A_MOVE = 0.25;

    private CollapsedSamplers() {}

    /** The sampler that was asked for, which must apply; for {@link Sampler#AUTO}, the cheapest that its pilot run shows to mix. */
    static Transition choose(Sampler asked, Sampled model, PosteriorDensity posterior, LaplaceMixture modes) {
        boolean auto = asked == Sampler.AUTO;
        if (asked == Sampler.SUBSAMPLED
                || (auto && SubsampledTransition.applies(model) && modes.components.size() == 1)) {
            SubsampledTransition subsampled =
                    new SubsampledTransition(model.data(), posterior, modes, new RandomStream(PILOT_KEY));
            if (!auto || (subsampled.acceptance >= FAIR_ACCEPTANCE && subsampled.cost <= MOST_PASSES_A_MOVE)) {
                return subsampled;
            }
        }
        IndependenceTransition independence = new IndependenceTransition(posterior, modes);
        if (asked == Sampler.INDEPENDENCE
                || (auto && independence.acceptance(new RandomStream(PILOT_KEY)) >= GOOD_ACCEPTANCE)) {
            return independence;
        }
        return new HamiltonianTransition(posterior, modes, PILOT_KEY);
    }
}
