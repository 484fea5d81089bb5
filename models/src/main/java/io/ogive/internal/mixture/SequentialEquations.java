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
record SequentialEquations(MixtureProblem problem) implements EstimatingEquations {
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
        Component.Responsibilities responsibilities = problem.responsibilities(theta, Imputation.EXACT);
        double[] next = problem.withShares(theta, responsibilities);
        if (responsibilities.momentStep().isPresent()) {
            return responsibilities.momentStep().get().solve(problem, next);
        }
        int[] factors = problem.component.parameters().factors();
        for (int factor : Arrays.stream(factors).distinct().sorted().toArray()) {
            List<Likelihood> classes = responsibilities.classes().stream()
                    .map(weighted -> weighted.factor(factor))
                    .toList();
            next = WeightedLikelihoodSum.maximize(problem.layout, classes, next, p -> factors[p] == factor);
        }
        return next;
    }

    @Override
    public boolean areScores() {
        return problem.component.conditionsAreScores();
    }

    @Override
    public Likelihood likelihood() {
        return problem.likelihood();
    }
}
