package io.ogive.internal.sampling;

import io.ogive.Sampler;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.ModelPlan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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

    /** Standard deviations from the mode. */
    private static final double TAIL = 3;

    /**
     * Independent proposals lost most of their tail effective draws in about half of 17 weakly identified selection models of
     * 1,000 and 3,000 rows, at errors from 0.77 up.
     */
    private static final double MOST_TAIL_ERROR = 0.4;

    /** A single equation's log-likelihood is concave (Olsen 1978), so it has no ridge. Its proposals did well up to about 1.5. */
    private static final double MOST_TAIL_ERROR_IF_CONCAVE = 1;

    private CollapsedSamplers() {}

    /** The sampler that was asked for, which must apply; for {@link Sampler#AUTO}, the cheapest that its pilot run shows to mix. */
    static Transition choose(Sampler asked, ModelPlan model, PosteriorDensity posterior, LaplaceMixture modes) {
        boolean auto = asked == Sampler.AUTO;
        boolean concave = model.data().layout.equations == 1
                && !model.data().design(0).isTruncated()
                && !model.data().layout.isHeteroskedastic();
        if (auto && !(tailError(posterior, modes) <= (concave ? MOST_TAIL_ERROR_IF_CONCAVE : MOST_TAIL_ERROR))) {
            return new HamiltonianTransition(posterior, modes, PILOT_KEY);
        }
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

    /**
     * The largest error of the Laplace approximation's log density, at each parameter's two tails with the others at their
     * regression on it. A rate of acceptance says nothing of a tail that proposals never reach. A long, curved ridge, as in a weakly
     * identified ρ, shows here as an error of either sign.
     */
    private static double tailError(PosteriorDensity posterior, LaplaceMixture modes) {
        List<double[]> points = new ArrayList<>();
        List<Double> predicted = new ArrayList<>();
        for (LaplaceMixture.Component component : modes.components) {
            Matrix covariance = component.factor().inverse();
            for (int p = 0; p < covariance.rows; p++) {
                for (double reach : new double[] {-TAIL, TAIL}) {
                    points.add(Vectors.plus(
                            component.mode(), reach / Math.sqrt(covariance.get(p, p)), covariance.column(p)));
                    predicted.add(component.logDensity() - 0.5 * TAIL * TAIL);
                }
            }
        }
        double[] errors = posterior.logLikelihoods(points);
        Arrays.setAll(errors, i -> errors[i] - predicted.get(i));
        return Vectors.maxAbs(errors);
    }
}
