package io.ogive.internal.model;

import io.ogive.internal.covariance.CovarianceMap;
import io.ogive.internal.covariance.Precisions;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Quadratic;
import java.util.Arrays;
import java.util.List;

/**
 * The part of Q that the covariance enters, -Σ (n log|Σ| + tr(Σ⁻¹ e'e))/2 over the groups of equations, as a function of
 * the parameters of a {@link CovarianceMap}. It is a small likelihood of its own, which never visits the rows.
 */
record CovarianceStep(CovarianceMap map, List<int[]> groups, Moments moments) implements Likelihood {
    private static final int STEP_LIMIT = 50;

    /** The covariance that maximises Q, found from a covariance that has the pinned variances. */
    Matrix best(Matrix from) {
        int pins = 0;
        int pinned = -1;
        for (int j = 0; j < from.rows; j++) {
            pins += map.isPinned(j) ? 1 : 0;
            pinned = map.isPinned(j) ? j : pinned;
        }
        if (groups.size() > 1 || pins > 1) {
            double[] start = map.with(new double[map.size], from);
            return map.covariance(Quadratic.polish(this, start, new Path(STEP_LIMIT, _ -> false)));
        }
        // Equation 3.11 of Ruud (1991). One pinned variance leaves the regression of the others on that error as it is.
        Matrix best = moments.groups()[0].residual().times(1 / weight());
        if (pinned >= 0) {
            double variance = best.get(pinned, pinned);
            best.addOuterProduct((1 - variance) / (variance * variance), best.column(pinned));
        }
        return best;
    }

    @Override
    public Evaluation evaluate(double[] parameters, Curvature curvature) {
        Precisions precisions;
        try {
            precisions = new Precisions(map.covariance(parameters), groups);
        } catch (SingularMatrixException singular) {
            return Evaluation.INFEASIBLE;
        }
        Matrix[] derivatives = map.derivatives(parameters);
        double[] score = Arrays.stream(derivatives)
                .mapToDouble(gradient(precisions)::traceOfProduct)
                .toArray();
        return new Evaluation(moments.logLikelihood(precisions), score, () -> information(precisions, derivatives));
    }

    /** The derivative by Σ, which is (ΩSΩ - nΩ)/2 in the terms below. */
    private Matrix gradient(Precisions precisions) {
        Matrix sum = new Matrix(precisions.of(0).rows, precisions.of(0).rows);
        for (int g = 0; g < groups.size(); g++) {
            Moments.Group group = moments.groups()[g];
            sum = sum.plus(0.5, precisions.of(g).sandwich(group.residual()))
                    .plus(-0.5 * group.weight(), precisions.of(g));
        }
        return sum;
    }

    /** The information with the term that vanishes with the score, as it does not at a maximum under constraints. */
    Matrix exactInformation(double[] theta) {
        Precisions precisions = new Precisions(map.covariance(theta), groups);
        return information(precisions, map.derivatives(theta)).plus(-1, map.curvature(theta, gradient(precisions)));
    }

    /** With Ω = Σ⁻¹ and S = e'e it is tr(ΩΣa ΩΣb (ΩS - n/2)), and a term that vanishes with the score. */
    private Matrix information(Precisions precisions, Matrix[] derivatives) {
        Matrix information = new Matrix(map.size, map.size);
        for (int g = 0; g < groups.size(); g++) {
            Moments.Group group = moments.groups()[g];
            Matrix excess = precisions.of(g).times(group.residual()).plusDiagonal(-0.5 * group.weight());
            Matrix[] relative = new Matrix[map.size];
            for (int b = 0; b < map.size; b++) {
                relative[b] = precisions.of(g).times(derivatives[b]);
                Matrix right = relative[b].times(excess);
                for (int a = 0; a <= b; a++) {
                    information.add(a, b, relative[a].traceOfProduct(right));
                }
            }
        }
        return information.mirrorUpper();
    }

    @Override
    public boolean offers(Curvature curvature) {
        return curvature == Curvature.OBSERVED;
    }

    @Override
    public double weight() {
        return Arrays.stream(moments.groups())
                .mapToDouble(Moments.Group::weight)
                .sum();
    }

    /** So that the stopping rule is on the parameters' own scale, whatever the number of rows. */
    @Override
    public double unit() {
        return weight();
    }
}
