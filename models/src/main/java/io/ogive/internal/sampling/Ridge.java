package io.ogive.internal.sampling;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.sampling.LaplaceMixture.Component;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Proposals for a posterior that is nearly normal once one parameter is held, as with a weakly identified correlation. They are
 * Laplace approximations at a series of its values (Tierney and Kadane 1986), each of which reaches to its neighbours along the
 * ridge.
 */
final class Ridge {
    /** The walk ends where the marginal log density has fallen by this much, which for a normal is 4.5 standard deviations. */
    private static final double DEPTH = 10;

    private static final int MOST_KNOTS = 60;
    private static final int MOST_NEWTON_STEPS = 8;

    /** A squared distance from the conditional mode, in standard deviations. */
    private static final double NEAR = 0.01;

    /** The standard deviations by which the ridge may bend away from its tangent between two knots. */
    private static final double BEND = 0.4;

    /** The longest step, in the held parameter's standard deviations at the mode, and in its own units. */
    private static final double STEP_IN_SDS = 0.6;

    private static final double LONGEST_STEP = 0.2;

    /** A component's standard deviation along the ridge, in steps. The sum of such normals is flat to 0.2%. */
    private static final double OVERLAP = 0.6;

    /** A conditional mode, with the factor of the information in the other parameters and their slopes along the ridge. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Knot(double[] theta, double logDensity, Matrix information, Cholesky others, double[] tangent) {
        double logMarginal() {
            return logDensity - 0.5 * others.logDeterminant();
        }
    }

    private final PosteriorDensity posterior;
    private final int held;
    private final int[] rest;

    private Ridge(PosteriorDensity posterior, int held, int size) {
        this.posterior = posterior;
        this.held = held;
        rest = IntStream.range(0, size).filter(p -> p != held).toArray();
    }

    /** Along the least certain of some parameters. It is empty if the ridge cannot be followed, or misses one of the modes. */
    static Optional<LaplaceMixture> proposals(PosteriorDensity posterior, LaplaceMixture modes, int[] candidates) {
        double[] variances = modes.main().factor().inverse().diagonal();
        int held = candidates[0];
        for (int p : candidates) {
            held = variances[p] > variances[held] ? p : held;
        }
        return new Ridge(posterior, held, variances.length)
                .follow(modes, Math.min(LONGEST_STEP, STEP_IN_SDS * Math.sqrt(variances[held])));
    }

    private Optional<LaplaceMixture> follow(LaplaceMixture modes, double longest) {
        Component main = modes.main();
        Knot top = knot(main.mode(), main.logDensity(), main.information());
        List<Knot> knots = new ArrayList<>();
        if (top == null || !walk(top, -longest, knots.reversed())) {
            return Optional.empty();
        }
        knots.add(top);
        if (!walk(top, longest, knots)) {
            return Optional.empty();
        }
        List<Component> components = new ArrayList<>();
        for (int k = 0; k < knots.size(); k++) {
            int before = Math.max(0, k - 1);
            int after = Math.min(knots.size() - 1, k + 1);
            double step = (knots.get(after).theta[held] - knots.get(before).theta[held]) / (after - before);
            components.add(component(knots.get(k), OVERLAP * step));
        }
        // A mode lies within a step of some knot, which is under two of that component's standard deviations.
        boolean covered = modes.components.stream()
                .allMatch(mode -> components.stream().anyMatch(near -> near.distance(mode.mode()) < 4));
        return covered ? Optional.of(new LaplaceMixture(components, 0)) : Optional.empty();
    }

    /** Adds the knots on one side, and says whether they reach the tail. */
    private boolean walk(Knot top, double longest, List<Knot> knots) {
        Knot here = top;
        double step = longest;
        for (int count = 0; count < MOST_KNOTS; count++) {
            double[] predicted = Vectors.plus(here.theta, step, here.tangent);
            Knot next = climb(predicted, here);
            if (next == null) {
                step /= 2;
                continue;
            }
            knots.add(next);
            if (next.logMarginal() < top.logMarginal() - DEPTH) {
                return true;
            }
            double[] miss = Vectors.minus(next.theta, predicted);
            double bend = Math.sqrt(Math.abs(Vectors.dot(miss, next.information.times(miss))));
            step *= Math.clamp(Math.sqrt(BEND / bend), 0.5, Math.min(1.5, longest / step));
            here = next;
        }
        return false;
    }

    /** Newton's steps on the other parameters, with a neighbour's information. */
    private @Nullable Knot climb(double[] start, Knot neighbour) {
        double[] theta = start.clone();
        for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
            Evaluation at = posterior.evaluate(theta, Curvature.NONE);
            if (!at.isFinite()) {
                return null;
            }
            double[] gradient = Vectors.select(at.score, rest);
            double[] move = neighbour.others.solve(gradient);
            if (Vectors.dot(move, gradient) < NEAR) {
                return knot(
                        theta,
                        at.logLikelihood,
                        posterior.evaluate(theta, Curvature.OBSERVED).information());
            }
            for (int r = 0; r < rest.length; r++) {
                theta[rest[r]] += move[r];
            }
        }
        return null;
    }

    private @Nullable Knot knot(double[] theta, double logDensity, Matrix information) {
        Cholesky others = Cholesky.of(information.select(rest, rest));
        if (others == null) {
            return null;
        }
        double[] slopes = others.solve(Vectors.select(information.column(held), rest));
        double[] tangent = new double[theta.length];
        tangent[held] = 1;
        for (int r = 0; r < rest.length; r++) {
            tangent[rest[r]] = -slopes[r];
        }
        return new Knot(theta, logDensity, information, others, tangent);
    }

    /** The held parameter's marginal precision is t'Jt along the tangent t, and is replaced by 1/sd². */
    private Component component(Knot knot, double sd) {
        Matrix information = knot.information.copy();
        information.add(held, held, 1 / (sd * sd) - Vectors.dot(knot.tangent, information.times(knot.tangent)));
        return new Component(knot.theta, knot.logDensity, information);
    }
}
