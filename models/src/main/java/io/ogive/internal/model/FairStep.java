package io.ogive.internal.model;

import io.ogive.internal.data.Block;
import io.ogive.internal.data.Design;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.FixedPoint;
import io.ogive.internal.optimize.FixedPoint.State;
import io.ogive.internal.optimize.Path;
import io.ogive.kernel.BadInputException;
import java.util.Arrays;

/**
 * Fair's (1977) iteration for Tobit. With 1 for the uncensored rows, and y measured from the limit:
 *
 * <p>σ² = (y₁ - X₁β)'y₁/n₁, and then β moves part of the way to β + (X₁'X₁)⁻¹X'E[e].
 *
 * <p>Both are read off the E-step. A censored row has E[e²] = σ² + (limit - x'β)E[e], so the first sum is ΣE[e²] - n₀σ² +
 * β'X'E[e], a form that also holds for two limits and for limits by row.
 */
final class FairStep implements FixedPoint.Step {
    /** Fair's own choice. Undamped, the iteration diverges on his data. */
    private static final double DAMPING = 0.4;

    private final FixedPoint em;
    private final Cholesky uncensoredGram;

    /** The coefficients at which every row's mean is the limit. */
    private final double[] atLimit;

    private final double uncensored;
    private final double censored;
    private double damping = DAMPING;

    FairStep(LatentProblem problem, FixedPoint em) {
        this.em = em;
        Design design = problem.data.design(0);
        Cholesky factor = Cholesky.of(problem.emSteps().completeGram());
        if (factor == null) {
            throw new BadInputException(
                    "method fair needs regressors that are not collinear among the uncensored rows of " + design.name()
                            + "; use auto");
        }
        uncensoredGram = factor;
        atLimit = design.mean.internalCoefficients(design.mean.constantMean(design.typicalLimit()));
        double points = 0;
        for (Block block : problem.data.dataset.blocks()) {
            points += block.pattern.isComplete() ? block.weight : 0;
        }
        uncensored = points;
        censored = problem.data.dataset.weight() - points;
    }

    /** A step that lowers the likelihood gives way to EM's, and halves the damping from then on. */
    @Override
    public State from(State state, double[] plain, Path path) {
        int k = atLimit.length;
        double[] theta = state.theta().clone();
        Moments.Group before = statistics(state);
        double products = before.residual().get(0, 0)
                - censored * StrictMath.exp(2 * theta[k])
                + Vectors.dot(before.cross().column(0), Vectors.minus(Arrays.copyOf(theta, k), atLimit));
        if (products > 0) {
            theta[k] = 0.5 * StrictMath.log(products / uncensored);
            double[] change = uncensoredGram.solve(
                    statistics(em.at(theta.clone())).cross().column(0));
            State next = em.at(Vectors.plus(theta, damping, Arrays.copyOf(change, k + 1)));
            if (!em.isLower(next, state)) {
                path.step("fair");
                return next;
            }
            damping = Math.max(damping / 2, DAMPING * uncensored / (uncensored + censored));
        }
        path.step("em");
        return em.at(plain);
    }

    private static Moments.Group statistics(State state) {
        return ((LatentExpectation) state.expectation()).moments.groups()[0];
    }
}
