package io.ogive.internal.covariance;

import io.ogive.internal.linalg.Matrix;
import java.util.List;

/**
 * Correlations with the parameter atanh ρ for each pair, for an objective that sees one pair at a time. It is defined whether or not
 * the matrix is positive definite, so the only boundaries are those of single pairs.
 */
public record PairwiseCorrelations(MarginalCorrelations marginal) implements Correlations {
    @Override
    public List<Pair> pairs() {
        return marginal.pairs();
    }

    @Override
    public Matrix matrix(double[] z, int first) {
        return marginal.matrix(z, first);
    }

    @Override
    public Matrix derivative(double[] z, int first, int pair) {
        return marginal.derivative(z, first, pair);
    }

    @Override
    public double relativeCurvature(double z) {
        return marginal.relativeCurvature(z);
    }

    @Override
    public double[] parameters(Matrix correlation) {
        return marginal.parameters(correlation);
    }

    @Override
    public double[] partials(double[] z) {
        return z;
    }

    @Override
    public double logJacobian(double[] z) {
        return marginal.logJacobian(z);
    }

    @Override
    public Matrix jacobian(double[] z) {
        return marginal.jacobian(z);
    }

    @Override
    public Matrix hessian(double[] z, double[] weights) {
        return marginal.hessian(z, weights);
    }
}
