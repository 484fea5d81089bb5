package io.ogive.internal.covariance;

import io.ogive.internal.linalg.Eigen;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A correlation matrix with the parameter atanh ρ for each pair, in which fixing a correlation or tying two is linear. Not every
 * value gives a positive definite matrix, and the likelihood is then undefined.
 *
 * @param partial the structure that completes the matrix where some pairs never meet
 * @param dependent for each pair, whether the constraints settle it given the others
 */
@SuppressWarnings("ArrayRecordComponent")
public record MarginalCorrelations(int equations, Correlations partial, boolean[] dependent) implements Correlations {
    @Override
    public List<Pair> pairs() {
        return partial.pairs();
    }

    @Override
    public Matrix matrix(double[] z, int first) {
        Matrix matrix = ofPairs(z, first);
        try {
            return pairs().size() == equations * (equations - 1) / 2
                    ? matrix
                    : partial.matrix(partial.parameters(matrix), 0);
        } catch (SingularMatrixException indefinite) {
            return matrix;
        }
    }

    private Matrix ofPairs(double[] z, int first) {
        Matrix matrix = Matrix.identity(equations);
        for (int p = 0; p < pairs().size(); p++) {
            matrix.setSymmetric(pairs().get(p).first(), pairs().get(p).second(), StrictMath.tanh(z[first + p]));
        }
        return matrix;
    }

    @Override
    public Matrix derivative(double[] z, int first, int pair) {
        Matrix derivative = new Matrix(equations, equations);
        double cosh = StrictMath.cosh(z[first + pair]);
        derivative.setSymmetric(pairs().get(pair).first(), pairs().get(pair).second(), 1 / (cosh * cosh));
        return derivative;
    }

    @Override
    public Matrix jacobian(double[] z) {
        Matrix jacobian = new Matrix(z.length, z.length);
        for (int p = 0; p < z.length; p++) {
            jacobian.set(p, p, StrictMath.pow(StrictMath.cosh(z[p]), -2));
        }
        return jacobian;
    }

    @Override
    public Matrix hessian(double[] z, double[] weights) {
        Matrix hessian = jacobian(z);
        for (int p = 0; p < z.length; p++) {
            hessian.set(p, p, weights[p] * relativeCurvature(z[p]) * hessian.get(p, p));
        }
        return hessian;
    }

    @Override
    public double relativeCurvature(double z) {
        return -2 * StrictMath.tanh(z);
    }

    @Override
    public double[] parameters(Matrix correlation) {
        // This refuses a matrix that is not positive definite.
        partial.parameters(correlation);
        return pairs().stream()
                .mapToDouble(pair -> atanh(correlation.get(pair.first(), pair.second())))
                .toArray();
    }

    static double atanh(double rho) {
        return 0.5 * (StrictMath.log1p(rho) - StrictMath.log1p(-rho));
    }

    @Override
    public double[] partials(double[] z) {
        try {
            return partial.parameters(ofPairs(z, 0));
        } catch (SingularMatrixException indefinite) {
            return Arrays.stream(z).map(_ -> Double.POSITIVE_INFINITY).toArray();
        }
    }

    @Override
    public double logJacobian(double[] z) {
        return IntStream.range(0, z.length)
                .filter(p -> !dependent[p])
                .mapToDouble(p -> -2 * StrictMath.log(StrictMath.cosh(z[p])))
                .sum();
    }

    /** Raises the eigenvalues of each group's matrix to a margin, and takes the pairs from what that gives. */
    @Override
    public double[] nearestWithin(double[] z, List<int[]> groups, double margin) {
        Matrix matrix = ofPairs(z, 0);
        for (int[] group : groups) {
            Eigen eigen = new Eigen(matrix.select(group, group));
            for (int k = 0; k < group.length; k++) {
                double rise = Math.max(0, margin - eigen.values()[k]);
                double[] vector = eigen.vectors().column(k);
                for (int b = 0; b < group.length; b++) {
                    for (int a = 0; a < b; a++) {
                        matrix.setSymmetric(
                                group[a], group[b], matrix.get(group[a], group[b]) + rise * vector[a] * vector[b]);
                    }
                }
            }
        }
        return pairs().stream()
                .mapToDouble(pair -> atanh(Math.clamp(matrix.get(pair.first(), pair.second()), margin - 1, 1 - margin)))
                .toArray();
    }
}
