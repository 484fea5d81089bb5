package io.ogive.internal.sampling;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.plan.ConstraintMap;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * The log posterior of θ with the latent values integrated out: the log-likelihood plus the log prior.
 * Under constraints, the prior is that of the unconstrained parameters, conditioned on them.
 */
record PosteriorDensity(Likelihood inner, LinearPrior linear, CovariancePrior covariance, ConstraintMap constraints)
        implements Likelihood.Derived {
    /** The covariance's prior is smooth on a scale of 1, and cheap, so it is differentiated numerically. */
    private static final double STEP = 1e-4;

    static PosteriorDensity of(ModelPlan model, PriorSpec prior) {
        return new PosteriorDensity(
                Objects.requireNonNull(model.problem().likelihood()),
                new LinearPrior(prior, model),
                new CovariancePrior(prior, model),
                model.constraints());
    }

    @Override
    public Evaluation evaluate(double[] theta, Curvature curvature) {
        Evaluation data = inner.evaluate(theta, curvature);
        if (!data.isFinite()) {
            return Evaluation.INFEASIBLE;
        }
        double[] full = constraints.full(theta);
        double[] tail = tail(full);
        double[] gradient = Arrays.copyOf(linear.gradient(full), full.length);
        double[] slopes = slopes(tail);
        for (int k = 0; k < tail.length; k++) {
            gradient[full.length - tail.length + k] += slopes[k];
        }
        return new Evaluation(
                data.logLikelihood + logPrior(theta),
                Vectors.plus(data.score, 1, constraints.free(gradient)),
                () -> data.information().plus(1, constraints.free(priorInformation(tail, full.length))));
    }

    @Override
    public double[] logLikelihoods(List<double[]> points) {
        double[] values = inner.logLikelihoods(points);
        Arrays.setAll(values, i -> Double.isFinite(values[i]) ? values[i] + logPrior(points.get(i)) : values[i]);
        return values;
    }

    double logPrior(double[] theta) {
        double[] full = constraints.full(theta);
        return linear.logDensity(full) + covariance.logDensity(tail(full));
    }

    private double[] tail(double[] full) {
        return Arrays.copyOfRange(full, full.length - covariance.size(), full.length);
    }

    private double[] slopes(double[] tail) {
        double[] slopes = new double[tail.length];
        for (int k = 0; k < slopes.length; k++) {
            slopes[k] = (covariance.logDensity(moved(tail, k, STEP)) - covariance.logDensity(moved(tail, k, -STEP)))
                    / (2 * STEP);
        }
        return slopes;
    }

    private Matrix priorInformation(double[] tail, int size) {
        int first = size - tail.length;
        Matrix information = new Matrix(size, size);
        for (int q = 0; q < linear.pull.length; q++) {
            information.setColumn(q, Arrays.copyOf(linear.precision.column(q), information.rows));
        }
        for (int k = 0; k < tail.length; k++) {
            double[] drop = Vectors.minus(slopes(moved(tail, k, -STEP)), slopes(moved(tail, k, STEP)));
            for (int l = 0; l <= k; l++) {
                information.setSymmetric(
                        first + l, first + k, information.get(first + l, first + k) + drop[l] / (2 * STEP));
            }
        }
        return information;
    }

    private static double[] moved(double[] point, int k, double step) {
        double[] moved = point.clone();
        moved[k] += step;
        return moved;
    }
}
