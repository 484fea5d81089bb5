package io.ogive.internal.model;

import io.ogive.internal.covariance.FactorMap;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import java.util.List;

/**
 * A likelihood in the coordinates of a factor model. With T = ∂θ/∂φ' the score is T's and an information matrix T'JT. The
 * observed one also loses Σₚ sₚ ∂²θₚ/∂φ∂φ', even at the maximum, where T's is zero but s is not.
 */
record FactorLikelihood(Likelihood inner, FactorMap map) implements Likelihood.Derived {
    @Override
    public Evaluation evaluate(double[] free, Curvature curvature) {
        Evaluation full = inner.evaluate(map.full(free), curvature);
        if (!full.isFinite()) {
            return Evaluation.INFEASIBLE;
        }
        Matrix transposed = map.jacobian(free).transpose();
        return new Evaluation(full.logLikelihood, transposed.times(full.score), () -> {
            if (full.information().rows == 0) {
                return full.information();
            }
            Matrix information = transposed.sandwich(full.information());
            return curvature == Curvature.OBSERVED || curvature == Curvature.NONE
                    ? information.plus(-1, map.curvature(free, full.score))
                    : information;
        });
    }

    @Override
    public double[] logLikelihoods(List<double[]> points) {
        return inner.logLikelihoods(points.stream().map(map::full).toList());
    }

    @Override
    public double rounding(double[] free) {
        return inner.rounding(map.full(free));
    }
}
