package io.ogive.internal.optimize;

import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** Iterates a step of the EM family until Ruud's criterion says that it has arrived. */
public final class FixedPoint {
    /** Within 1e-6 standard errors: EM gains digits slowly, and more would not show in any output. */
    private static final double TOLERANCE = 1e-12;

    /** After this many steps that come no closer, rounding or the jumps of a shared sample have set a floor. */
    private static final int PATIENCE = 50;

    /** The map of a shared sample jumps and may have no fixed point; a tenth of a standard error is far below its noise. */
    private static final double ACCEPTABLE_WITH_JUMPS = 1e-2;

    private static final int HALVING_LIMIT = 30;

    /** A point and its E-step. */
    @SuppressWarnings("ArrayRecordComponent")
    public record State(double[] theta, Expectation expectation) {

        /** The score times a step from here: about twice the gain in Q. */
        double gain(double[] target) {
            return Math.abs(Vectors.dot(expectation.score(), Vectors.minus(target, theta)));
        }
    }

    /** One iteration. */
    public interface Step {
        /**
         * Takes the step, and tells the path its kind.
         *
         * @param plain where one plain M-step leads from here
         */
        State from(State state, double[] plain, Path path);
    }

    final CompleteData model;
    private final @Nullable Likelihood likelihood;
    private final Imputation imputation;
    private final boolean expand;

    /**
     * Without a likelihood the distance to the maximum is judged from the rate of convergence. With draws that stay the
     * same from step to step this is simulated EM (Ruud 1991, section 6).
     */
    public FixedPoint(CompleteData model, @Nullable Likelihood likelihood, Imputation imputation) {
        this(model, likelihood, imputation, false);
    }

    private FixedPoint(CompleteData model, @Nullable Likelihood likelihood, Imputation imputation, boolean expand) {
        this.expand = expand;
        this.model = model;
        this.likelihood = likelihood;
        this.imputation = imputation;
    }

    /** The same with parameter expansion, where the model has it. */
    public FixedPoint expanded() {
        return new FixedPoint(model, likelihood, imputation, true);
    }

    /** Where one whole M-step leads. */
    double[] maximize(State state) {
        if (!expand || !model.expands()) {
            return model.maximize(state.expectation, state.theta);
        }
        double[] theta = state.theta;
        for (int step = 0; step < model.steps() - 1; step++) {
            theta = state.expectation.maximize(step, theta);
        }
        return state.expectation.maximizeExpanded(theta);
    }

    /** Plain EM, which is ECM where the M-step has several parts (Meng and Rubin 1993). */
    public Step plain(String kind) {
        return (state, plain, path) -> {
            path.step(kind);
            return advance(state, plain);
        };
    }

    /** Multi-cycle ECM: an E-step before each conditional maximisation (van Dyk, Meng and Rubin 1995, section 5.2). */
    public Step multiCycle() {
        return (state, _, path) -> {
            path.step("multicycle");
            State next = state;
            for (int step = 0; step < model.steps(); step++) {
                next = advance(next, next.expectation.maximize(step, next.theta));
            }
            return next;
        };
    }

    public State at(double[] theta) {
        return new State(theta, model.expect(theta, imputation));
    }

    /** Moves to a point, or toward it by halved steps where theory does not promise a gain. */
    public State advance(State from, double[] target) {
        State next = at(target);
        for (int i = 0; i < HALVING_LIMIT && !model.isMonotone() && isLower(next, from); i++) {
            next = at(Vectors.times(0.5, Vectors.plus(from.theta, 1, next.theta)));
        }
        return next;
    }

    /** Whether the first point is worse by more than rounding, or has no likelihood where the second has one. */
    public boolean isLower(State candidate, State than) {
        double level = than.expectation.logLikelihood();
        double noise = LineSearch.noise(level, likelihood == null ? 0 : likelihood.rounding(than.theta));
        return !Double.isNaN(level) && !(candidate.expectation.logLikelihood() >= level - noise);
    }

    public Stop run(Step step, double[] start, Path path) {
        return run(step, start, path, Integer.MAX_VALUE);
    }

    /** Runs until convergence, or hands over after so many steps. */
    public Stop run(Step step, double[] start, Path path, int mostSteps) {
        Rule rule = new Rule();
        State state = at(start);
        for (int taken = 0; ; taken++) {
            Stop.Reason reason;
            try {
                double[] plain = maximize(state);
                reason = rule.judge(state, plain, path);
                if (reason == null && taken < mostSteps) {
                    state = step.from(state, plain, path);
                    continue;
                }
            } catch (SingularMatrixException singular) {
                path.visit(state.expectation.logLikelihood(), Double.NaN);
                reason = Stop.Reason.STALLED;
            }
            return new Stop(
                    reason == null ? Stop.Reason.HANDED_OVER : reason, state.theta, state.expectation.logLikelihood());
        }
    }

    /** The complete-data criterion is free but too small, so it only says when the real one is worth a pass. */
    private final class Rule {
        private final double unit = likelihood == null ? 1 : likelihood.unit();
        private double checkBelow = TOLERANCE * unit;
        private double leastGain = Double.POSITIVE_INFINITY;
        private int idle;

        Stop.@Nullable Reason judge(State state, double[] plain, Path path) {
            double gain = state.gain(plain);
            idle = gain < leastGain ? 0 : idle + 1;
            leastGain = Math.min(leastGain, gain);
            boolean floored = idle > 0 && idle % PATIENCE == 0;
            boolean checked = gain > 0 && (gain < checkBelow || floored);
            double criterion = checked ? criterion(state, plain, gain) : gain;
            path.visit(state.expectation.logLikelihood(), criterion);
            if (!Double.isFinite(gain)) {
                return Stop.Reason.STALLED;
            }
            double acceptable = imputation instanceof Imputation.Shared ? ACCEPTABLE_WITH_JUMPS : Progress.ACCEPTABLE;
            if (gain == 0 || (checked && criterion < (floored ? acceptable : TOLERANCE) * unit)) {
                return Stop.Reason.CONVERGED;
            }
            if (gain < checkBelow) {
                checkBelow = Math.min(0.5, TOLERANCE * unit / criterion) * gain;
            }
            return Progress.barred(path, state.theta);
        }

        /** Equation 4.9 of Ruud (1991), or Aitken's estimate of it: the gain over one less the rate of convergence. */
        private double criterion(State state, double[] plain, double gain) {
            if (likelihood != null) {
                Evaluation at = likelihood.evaluate(state.theta, Curvature.OBSERVED);
                return at.isFinite()
                        ? Direction.of(at.information(), state.expectation.score())
                                .criterion()
                        : Double.MAX_VALUE;
            }
            State next = at(plain);
            double nextGain = next.gain(maximize(next));
            return gain / Math.max(1 - Math.sqrt(nextGain / gain), 1e-6);
        }
    }
}
