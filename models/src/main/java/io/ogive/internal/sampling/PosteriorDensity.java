package io.ogive.internal.sampling;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import java.util.Arrays;
import java.util.List;

/** The log posterior of θ with the latent values integrated out: the log-likelihood plus the log prior. */
record PosteriorDensity(Likelihood likelihood, LinearPrior linear, CovariancePrior covariance) implements Likelihood {
    /** The covariance's prior is smooth on a scale of 1, and cheap, so it is differentiated numerically. */
    private static final double STEP = 1e-4;

    @Override
    public Evaluation evaluate(double[] theta, Curvature curvature) {
        Evaluation data = likelihood.evaluate(theta, curvature);
        if (!data.isFinite()) {
            return Evaluation.INFEASIBLE;
        }
        int first = linear.pull.length;
        double[] tail = Arrays.copyOfRange(theta, first, theta.length);
        double[] gradient = Arrays.copyOf(linear.gradient(theta), theta.length);
        System.arraycopy(slopes(tail), 0, gradient, first, tail.length);
        return new Evaluation(
                data.logLikelihood + logPrior(theta),
                Vectors.plus(data.score, 1, gradient),
                () -> data.information().plus(1, priorInformation(tail)));
    }

    @Override
    public double[] logLikelihoods(List<double[]> points) {
        double[] values = likelihood.logLikelihoods(points);
        Arrays.setAll(values, i -> Double.isFinite(values[i]) ? values[i] + logPrior(points.get(i)) : values[i]);
        return values;
    }

    double logPrior(double[] theta) {
        return linear.logDensity(theta)
                + covariance.logDensity(Arrays.copyOfRange(theta, linear.pull.length, theta.length));
    }

    private double[] slopes(double[] tail) {
        double[] slopes = new double[tail.length];
        for (int k = 0; k < slopes.length; k++) {
            slopes[k] = (covariance.logDensity(moved(tail, k, STEP)) - covariance.logDensity(moved(tail, k, -STEP)))
                    / (2 * STEP);
        }
        return slopes;
    }

    private Matrix priorInformation(double[] tail) {
        int first = linear.pull.length;
        Matrix information = new Matrix(first + tail.length, first + tail.length);
        for (int q = 0; q < first; q++) {
            information.setColumn(q, Arrays.copyOf(linear.precision.column(q), information.rows));
        }
        for (int k = 0; k < tail.length; k++) {
            double[] drop = Vectors.minus(slopes(moved(tail, k, -STEP)), slopes(moved(tail, k, STEP)));
            for (int l = 0; l <= k; l++) {
                information.setSymmetric(first + l, first + k, drop[l] / (2 * STEP));
            }
        }
        return information;
    }

    private static double[] moved(double[] point, int k, double step) {
        double[] moved = point.clone();
        moved[k] += step;
        return moved;
    }

    @Override
    public boolean offers(Curvature curvature) {
        return likelihood.offers(curvature);
    }

    @Override
    public double weight() {
        return likelihood.weight();
    }

    @Override
    public double rounding(double[] theta) {
        return likelihood.rounding(theta);
    }
}
