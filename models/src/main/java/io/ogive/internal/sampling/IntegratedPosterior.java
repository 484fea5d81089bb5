package io.ogive.internal.sampling;

import io.ogive.Fitting;
import io.ogive.NoPosteriorException;
import io.ogive.Status;
import io.ogive.internal.fit.Search;
import io.ogive.internal.grouped.RandomFactor;
import io.ogive.internal.grouped.RandomProblem;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.Curvature;
import java.util.Arrays;
import java.util.List;

/**
 * The log posterior with the random effects integrated out, for chains that cannot keep them. Each Λ has a positive diagonal. For a
 * term of d effects, the prior's parameters have the Jacobian Π Λᵢᵢ^(d - i) / (|∂R/∂z| Π sdᵢ^(d + 1)) by Λ, with i from 0.
 */
record IntegratedPosterior(RandomProblem problem, PosteriorDensity pooled, List<EffectsPrior> terms) {
    double[] logDensities(List<double[]> points) {
        double[] values = problem.likelihood().logLikelihoods(points);
        Arrays.setAll(values, i -> Double.isFinite(values[i]) ? values[i] + logPrior(points.get(i)) : values[i]);
        return values;
    }

    private double logPrior(double[] theta) {
        double sum = pooled.logPrior(problem.design.pooled(theta));
        for (EffectsPrior term : terms) {
            Matrix root = term.root(theta);
            if (Arrays.stream(root.diagonal()).anyMatch(lambda -> !(lambda > 0))) {
                return Double.NEGATIVE_INFINITY;
            }
            double[] parameters = term.parameters(theta);
            int d = root.rows;
            sum += term.logDensity(parameters)
                    - (d > 1
                            ? term.map.correlations.logJacobian(Arrays.copyOfRange(parameters, d, parameters.length))
                            : 0);
            for (int i = 0; i < d; i++) {
                sum += (d - i) * StrictMath.log(root.get(i, i)) - (d + 1) * parameters[i];
            }
        }
        return sum;
    }

    /** The normal approximation at the likelihood's maximum, which on many rows is the posterior's. */
    LaplaceMixture.Component approximation() {
        Search search = new Search(problem, Fitting.defaults());
        if (search.verdict.status() != Status.OK) {
            throw new NoPosteriorException(
                    "a chain on partitions proposes from the maximum of the likelihood, but there is "
                            + search.verdict.message() + "; sample on one machine");
        }
        double[] mode = search.stop.theta().clone();
        for (EffectsPrior term : terms) {
            RandomFactor.setCovariance(term.term, term.map.covariance(term.parameters(mode)), mode);
        }
        return new LaplaceMixture.Component(
                mode,
                logDensities(List.of(mode))[0],
                problem.likelihood().evaluate(mode, Curvature.OBSERVED).information());
    }
}
