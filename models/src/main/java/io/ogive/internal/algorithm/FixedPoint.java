package io.ogive.internal.algorithm;

import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Iterates a step of the EM family until Ruud's criterion says that it has arrived. */
public final class FixedPoint {
    /** Within 1e-6 standard errors: EM gains digits slowly, and more would not show in any output. */
    private static final double TOLERANCE = 1e-12;

    private static final int HALVING_LIMIT = 30;

    /** A point and its E-step. */
    @SuppressWarnings("ArrayRecordComponent")
    public record State(double[] theta, Expectation expectation) {}

    /** One iteration. */
    public interface Step {
        /**
         * Takes the step, and tells the path its kind.
         *
         * @param plain where one plain M-step leads from here
         */
        State from(State state, double[] plain, Path path);
    }

    private final CompleteData model;
    private final @Nullable Likelihood likelihood;

    /** Without a likelihood the distance to the maximum is judged from the rate of convergence. */
    public FixedPoint(CompleteData model, @Nullable Likelihood likelihood) {
        this.model = model;
        this.likelihood = likelihood;
    }

    /** Plain EM, which is ECM where the M-step has several parts (Meng and Rubin 1993). */
    public Step plain() {
        return (state, plain, path) -> {
            path.step("em");
            return advance(state, plain);
        };
    }

    public State at(double[] theta) {
        return new State(theta, model.expect(theta, Imputation.EXACT));
    }

    /** Moves to a point, or toward it by halved steps where theory does not promise a gain. */
    State advance(State from, double[] target) {
        State next = at(target);
        for (int i = 0; i < HALVING_LIMIT && !model.isMonotone() && isLower(next, from); i++) {
            next = at(Vectors.times(0.5, Vectors.plus(from.theta, 1, next.theta)));
        }
        return next;
    }

    /** Whether the first point is worse by more than rounding, or cannot be evaluated. */
    boolean isLower(State candidate, State than) {
        double level = than.expectation.logLikelihood();
        double noise = LineSearch.noise(level, likelihood == null ? 0 : likelihood.weight());
        return !(candidate.expectation.logLikelihood() >= level - noise);
    }

    public Stop run(Step step, double[] start, Path path) {
        return run(step, start, path, Integer.MAX_VALUE, 0);
    }

    /** Runs until convergence, or hands over after so many steps or once a step gains less than so much. */
    public Stop run(Step step, double[] start, Path path, int mostSteps, double leastGain) {
        double unit = likelihood == null ? 1 : likelihood.unit();
        double tolerance = TOLERANCE * unit;
        // The complete-data criterion is free but too small, so it only says when the real one is worth a pass.
        double checkBelow = tolerance;
        State state = at(start);
        for (int taken = 0; ; taken++) {
            Stop.Reason reason;
            try {
                double[] plain = model.maximize(state.expectation, state.theta);
                double gain = Math.abs(Vectors.dot(state.expectation.score(), Vectors.minus(plain, state.theta)));
                boolean checked = gain < checkBelow;
                double criterion = checked ? criterion(state, plain, gain) : gain;
                path.visit(state.expectation.logLikelihood(), criterion);
                if (checked) {
                    checkBelow = Math.min(0.5, tolerance / criterion) * gain;
                }
                reason = Progress.barred(path, state.theta);
                if (!Double.isFinite(gain)) {
                    reason = Stop.Reason.STALLED;
                } else if ((checked && criterion < tolerance) || gain == 0) {
                    reason = Stop.Reason.CONVERGED;
                } else if (reason == null && (taken >= mostSteps || gain < leastGain * unit)) {
                    reason = Stop.Reason.HANDED_OVER;
                } else if (reason == null) {
                    state = step.from(state, plain, path);
                    continue;
                }
            } catch (SingularMatrixException singular) {
                path.visit(state.expectation.logLikelihood(), Double.NaN);
                reason = Stop.Reason.STALLED;
            }
            return new Stop(reason, state.theta, state.expectation.logLikelihood());
        }
    }

    /** Equation 4.9 of Ruud (1991), or Aitken's estimate of it: the gain over one less the rate of convergence. */
    private double criterion(State state, double[] plain, double gain) {
        if (likelihood != null) {
            Evaluation at = likelihood.evaluate(state.theta, Curvature.OBSERVED);
            return at.isFinite() ? Direction.of(at.information(), at.score).criterion() : Double.POSITIVE_INFINITY;
        }
        Expectation next = model.expect(plain, Imputation.EXACT);
        double nextGain = Math.abs(Vectors.dot(next.score(), Vectors.minus(model.maximize(next, plain), plain)));
        return gain / Math.max(1 - Math.sqrt(nextGain / gain), 1e-6);
    }
}
