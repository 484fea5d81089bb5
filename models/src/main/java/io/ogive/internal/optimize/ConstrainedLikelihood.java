package io.ogive.internal.optimize;

import io.ogive.internal.plan.ConstraintMap;
import java.util.List;

/** A likelihood in the free coordinates of some constraints: the score is T's, and every kind of information is T'JT. */
public record ConstrainedLikelihood(Likelihood inner, ConstraintMap map) implements Likelihood.Derived {
    /** An evaluation at θ as one by the free coordinates. */
    public static Evaluation restrict(Evaluation full, ConstraintMap map) {
        return full.isFinite()
                ? new Evaluation(
                        full.logLikelihood,
                        map.free(full.score),
                        () -> full.information().rows == 0 ? full.information() : map.free(full.information()))
                : Evaluation.INFEASIBLE;
    }

    @Override
    public Evaluation evaluate(double[] free, Curvature curvature) {
        return restrict(inner.evaluate(map.full(free), curvature), map);
    }

    @Override
    public double[] logLikelihoods(List<double[]> points) {
        return inner.logLikelihoods(points.stream().map(map::full).toList());
    }

    @Override
    public boolean refine(double[] free) {
        return inner.refine(map.full(free));
    }

    @Override
    public double rounding(double[] free) {
        return inner.rounding(map.full(free));
    }
}
