package io.ogive.internal.model;

import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.PairwisePass;
import io.ogive.internal.pass.Predictor;
import java.util.Arrays;

/**
 * The sum of all pairs' log-likelihoods (Varin, Reid and Firth 2011). Its score has mean zero, but its Hessian is not that score's
 * variance, so only a sandwich gives standard errors.
 */
record PairwiseLikelihood(PackedData data) implements Likelihood {
    /** Past this atanh ρ, 1 - ρ² has few digits left. */
    private static final double LARGEST_Z = 14;

    @Override
    public Evaluation evaluate(double[] theta, Curvature curvature) {
        if (!data.layout.isFeasible(theta)
                || Arrays.stream(data.layout.correlations(theta)).anyMatch(z -> Math.abs(z) > LARGEST_Z)) {
            return Evaluation.INFEASIBLE;
        }
        Predictor predictor = new Predictor(data.dataset, data.layout, theta);
        return new PairwisePass(predictor, curvature, data.dataset.clusters()).evaluate(data.runner);
    }

    @Override
    public boolean offers(Curvature curvature) {
        return curvature != Curvature.EXPECTED;
    }

    @Override
    public double unit() {
        return data.unitWeight();
    }

    @Override
    public double weight() {
        return data.dataset.weight();
    }

    @Override
    public double rounding(double[] theta) {
        return weight() * data.layout.equations * data.layout.equations;
    }
}
