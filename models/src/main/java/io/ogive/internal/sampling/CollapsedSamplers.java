package io.ogive.internal.sampling;

import io.ogive.Sampler;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.ModelPlan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;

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

    /** With fewer rows the posterior is seldom normal along a ridge either, and a Hamiltonian move is cheap. */
    private static final int RIDGE_ROWS = 2_000;

    /** A pass with the score costs about two without, and an effective draw takes several steps. */
    private static final double HAMILTONIAN_PASSES = 10;

    private CollapsedSamplers() {}

    /** The sampler that was asked for, which must apply; for {@link Sampler#AUTO}, the cheapest that its pilot run shows to mix. */
    static Transition choose(Sampler asked, ModelPlan model, PosteriorDensity posterior, LaplaceMixture modes) {
        return choose(asked, model, posterior, modes, _ -> false).orElseThrow();
    }

    /** The same, or nothing once some other sampler is found to beat one that takes so many passes for an effective draw. */
    static Optional<Transition> choose(
            Sampler asked, ModelPlan model, PosteriorDensity posterior, LaplaceMixture modes, DoublePredicate beaten) {
        if (beaten.test(1)) {
            return Optional.empty();
        }
        Optional<Transition> independent = byProposals(asked, model, posterior, modes);
        if (independent.isEmpty() && asked == Sampler.AUTO) {
            independent = alongRidge(model, posterior, modes);
        }
        if (independent.isPresent() || beaten.test(HAMILTONIAN_PASSES)) {
            return independent;
        }
        return Optional.of(new HamiltonianTransition(posterior, modes, PILOT_KEY));
    }

    private static Optional<Transition> byProposals(
            Sampler asked, ModelPlan model, PosteriorDensity posterior, LaplaceMixture modes) {
        boolean auto = asked == Sampler.AUTO;
        boolean concave = model.data().layout.equations == 1
                && !model.data().design(0).isTruncated()
                && !model.data().layout.isHeteroskedastic();
        if (auto && !(tailError(posterior, modes) <= (concave ? MOST_TAIL_ERROR_IF_CONCAVE : MOST_TAIL_ERROR))) {
            return Optional.empty();
        }
        if (asked == Sampler.SUBSAMPLED
                || (auto && SubsampledTransition.applies(model) && modes.components.size() == 1)) {
            SubsampledTransition subsampled =
                    new SubsampledTransition(model.data(), posterior, modes, new RandomStream(PILOT_KEY));
            if (!auto || (subsampled.acceptance >= FAIR_ACCEPTANCE && subsampled.cost <= MOST_PASSES_A_MOVE)) {
                return Optional.of(subsampled);
            }
        }
        IndependenceTransition independence = new IndependenceTransition(posterior, modes);
        if (asked == Sampler.INDEPENDENCE
                || (auto && independence.acceptance(new RandomStream(PILOT_KEY)) >= GOOD_ACCEPTANCE)) {
            return Optional.of(independence);
        }
        return Optional.empty();
    }

    private static Optional<Transition> alongRidge(ModelPlan model, PosteriorDensity posterior, LaplaceMixture modes) {
        int[] correlations = model.problem().correlationPositions();
        if (correlations.length == 0
                || model.constraints().size < 2
                || model.data().dataset.weight() < RIDGE_ROWS) {
            return Optional.empty();
        }
        return Ridge.proposals(posterior, modes, correlations)
                .filter(ridge -> tailExcess(posterior, ridge) <= MOST_TAIL_ERROR_IF_CONCAVE)
                .map(ridge -> new IndependenceTransition(posterior, ridge))
                .filter(moves -> moves.acceptance(new RandomStream(PILOT_KEY)) >= FAIR_ACCEPTANCE)
                .map(Transition.class::cast);
    }

    /** By how much the log importance weight at the tails of the main component is above that at its mode, at the most. */
    private static double tailExcess(PosteriorDensity posterior, LaplaceMixture proposal) {
        LaplaceMixture.Component main = proposal.main();
        List<double[]> points = tails(main);
        double[] values = posterior.logLikelihoods(points);
        double excess = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < values.length; i++) {
            excess = Math.max(excess, values[i] - proposal.logDensityOfNormals(points.get(i)));
        }
        return excess - (main.logDensity() - proposal.logDensityOfNormals(main.mode()));
    }

    /** Each parameter's two tails, with the others at their regression on it. */
    private static List<double[]> tails(LaplaceMixture.Component component) {
        List<double[]> points = new ArrayList<>();
        Matrix covariance = component.factor().inverse();
        for (int p = 0; p < covariance.rows; p++) {
            for (double reach : new double[] {-TAIL, TAIL}) {
                points.add(
                        Vectors.plus(component.mode(), reach / Math.sqrt(covariance.get(p, p)), covariance.column(p)));
            }
        }
        return points;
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
            for (double[] point : tails(component)) {
                points.add(point);
                predicted.add(component.logDensity() - 0.5 * TAIL * TAIL);
            }
        }
        double[] errors = posterior.logLikelihoods(points);
        Arrays.setAll(errors, i -> errors[i] - predicted.get(i));
        return Vectors.maxAbs(errors);
    }
}
