package io.ogive.internal.model;

import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import java.util.List;

/** A likelihood under a linear restriction: the score is T's, and every kind of information is T'JT. */
record SharedLikelihood(Likelihood inner, ConstraintMap restriction) implements Likelihood {

    @Override
    public Evaluation evaluate(double[] theta, Curvature curvature) {
        Evaluation full = inner.evaluate(restriction.full(theta), curvature);
        if (full.score.length == 0) {
            return full;
        }
        return new Evaluation(
                full.logLikelihood,
                restriction.restricted(full.score),
                () -> full.information().rows == 0 ? full.information() : restriction.restricted(full.information()));
    }

    @Override
    public double[] logLikelihoods(List<double[]> points) {
        return inner.logLikelihoods(points.stream().map(restriction::full).toList());
    }

    @Override
    public boolean offers(Curvature curvature) {
        return inner.offers(curvature);
    }

    @Override
    public double unit() {
        return inner.unit();
    }

    @Override
    public boolean hasAnalyticHessian() {
        return inner.hasAnalyticHessian();
    }

    @Override
    public double weight() {
        return inner.weight();
    }

    @Override
    public double rounding(double[] theta) {
        return inner.rounding(restriction.full(theta));
    }

    @Override
    public double drawWeight() {
        return inner.drawWeight();
    }
}
