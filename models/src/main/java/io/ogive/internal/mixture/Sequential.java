package io.ogive.internal.mixture;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.EstimatingEquations;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.Likelihood;
import java.util.Arrays;
import java.util.List;

/**
 * The sequential estimator (Arcidiacono and Jones 2003): the E-step is that of maximum likelihood, and the M-step takes
 * one factor at a time (Kamionka 2021, equations 5, 6 and 9), or solves moment conditions.
 */
record Sequential(MixtureProblem problem) implements EstimatingEquations {
    @Override
    public Evaluation sums(double[] theta, Curvature outer) {
        return problem.likelihood().sums(theta, problem.component::conditions, null, outer);
    }

    @Override
    public Matrix withScores(double[] theta) {
        MixtureLikelihood likelihood = problem.likelihood();
        Evaluation at = likelihood.sums(theta, problem.component::conditions, likelihood::scores, Curvature.OUTER);
        return at.isFinite() ? at.information() : Matrix.filled(theta.length, Double.NaN);
    }

    @Override
    public double[] step(double[] theta) {
        Component.Weighing weighing = problem.weigh(theta, Imputation.EXACT);
        double[] next = problem.withShares(theta, weighing);
        if (hasMoments()) {
            return MomentStep.solve(problem, (OwnComponent) problem.component, weighing.classes(), next);
        }
        int[] factors = problem.component.factors();
        for (int factor : Arrays.stream(factors).distinct().sorted().toArray()) {
            List<Likelihood> classes = weighing.classes().stream()
                    .map(weighted -> weighted.factor(factor))
                    .toList();
            next = JointLikelihood.maximize(problem.layout, classes, next, p -> factors[p] == factor);
        }
        return next;
    }

    @Override
    public boolean areScores() {
        return !hasMoments()
                && Arrays.stream(problem.component.factors()).distinct().count() == 1;
    }

    private boolean hasMoments() {
        return problem.component instanceof OwnComponent own && own.hasMoments();
    }

    @Override
    public Likelihood likelihood() {
        return problem.likelihood();
    }
}
