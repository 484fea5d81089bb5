package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.plan.ConstraintMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * EM under constraints. A conditional step that they leave alone stays as it is, and any other is Newton's method on Q within
 * what they leave of it. Where they tie two steps together, those could stop short of the maximum, so all become one.
 */
public final class ConstrainedSteps implements CompleteData {
    private static final int MOST_NEWTON_STEPS = 50;

    /** In place of the number of one of the model's own steps. */
    private static final int NEWTON = -1;

    private final CompleteData inner;
    private final ConstraintMap map;
    private final boolean scaleInvariant;
    private final List<Step> steps = new ArrayList<>();

    /** The directions are in the free coordinates. */
    private record Step(int own, Matrix directions) {}

    /** Takes whether the constraints still hold after the model's parameter expansion. */
    public ConstrainedSteps(CompleteData inner, ConstraintMap map, boolean scaleInvariant) {
        this.inner = inner;
        this.map = map;
        this.scaleInvariant = scaleInvariant;
        for (int step = 0; step < inner.steps(); step++) {
            Matrix all = Objects.requireNonNull(inner.directions(step));
            Matrix left = map.within(all);
            if (left.columns > 0) {
                steps.add(new Step(
                        left.columns == all.columns ? step : NEWTON,
                        map.byFree(left.transpose()).transpose()));
            }
        }
        if (steps.stream().mapToInt(step -> step.directions.columns).sum() != map.size) {
            steps.clear();
            steps.add(new Step(NEWTON, Matrix.identity(map.size)));
        }
    }

    @Override
    public Expectation expect(double[] free, Imputation imputation) {
        return new Constrained(inner.expect(map.full(free), imputation), free);
    }

    @Override
    public int steps() {
        return steps.size();
    }

    @Override
    public Matrix directions(int step) {
        return steps.get(step).directions;
    }

    @Override
    public boolean expands() {
        return scaleInvariant && inner.expands();
    }

    @Override
    public boolean isMonotone() {
        return inner.isMonotone();
    }

    @Override
    public boolean isFeasible(double[] free) {
        return inner.isFeasible(map.full(free));
    }

    @Override
    public boolean offers(Class<? extends Imputation> imputation) {
        return inner.offers(imputation);
    }

    @Override
    public boolean noiseIsMissingInformation() {
        return inner.noiseIsMissingInformation();
    }

    private final class Constrained implements Expectation {
        private final Expectation full;
        private final double[] origin;

        Constrained(Expectation full, double[] origin) {
            this.full = full;
            this.origin = origin;
        }

        @Override
        public double logLikelihood() {
            return full.logLikelihood();
        }

        @Override
        public double[] maximize(int number, double[] free) {
            Step step = steps.get(number);
            if (step.own != NEWTON) {
                return map.free(full.maximize(step.own, map.full(free)));
            }
            ConstraintMap along = new ConstraintMap(step.directions, free);
            Path path = new Path(MOST_NEWTON_STEPS, _ -> false);
            return along.full(
                    Quadratic.polish(new ConstrainedLikelihood(objective(), along), new double[along.size], path));
        }

        @Override
        public double[] maximizeExpanded(double[] free) {
            return map.free(full.maximizeExpanded(map.full(free)));
        }

        @Override
        public Likelihood objective() {
            return new ConstrainedLikelihood(Objects.requireNonNull(full.objective()), map);
        }

        @Override
        public double[] score() {
            return map.free(full.score());
        }

        @Override
        public Matrix information() {
            Evaluation at = objective().evaluate(origin, Curvature.OBSERVED);
            if (!at.isFinite()) {
                throw new SingularMatrixException();
            }
            return at.information();
        }
    }
}
