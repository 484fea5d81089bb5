package io.ogive.internal.covariance;

import io.ogive.internal.linalg.Matrix;
import java.io.Serializable;
import java.util.List;

/**
 * The correlation matrix of the errors as a function of unbounded parameters, with its derivatives. Only the pairs of equations
 * that ever apply together have one.
 */
public interface Correlations extends Serializable {
    /** Two equations that apply together in some row, in ascending order. */
    record Pair(int first, int second) implements Serializable {}

    /** In the order of their parameters. */
    List<Pair> pairs();

    /** The matrix for the parameters that start at {@code z[first]}. */
    Matrix matrix(double[] z, int first);

    /** The derivative of the pairs' elements of that matrix by the parameter of one of them. */
    Matrix derivative(double[] z, int first, int pair);

    /** The derivatives of the pairs' correlations, a row for each, by their parameters. */
    default Matrix jacobian(double[] z) {
        Matrix jacobian = new Matrix(z.length, z.length);
        for (int p = 0; p < z.length; p++) {
            Matrix derivative = derivative(z, 0, p);
            for (int q = 0; q < z.length; q++) {
                jacobian.set(
                        q,
                        p,
                        derivative.get(pairs().get(q).first(), pairs().get(q).second()));
            }
        }
        return jacobian;
    }

    /** The second derivatives of a weighted sum of the pairs' correlations. */
    Matrix hessian(double[] z, double[] weights);

    /**
     * The parameters of a matrix, of which only the pairs are read.
     *
     * @throws io.ogive.internal.linalg.SingularMatrixException if they fit no positive definite matrix
     */
    double[] parameters(Matrix correlation);

    /** For each pair, the atanh of a partial correlation, which is infinite where the matrix is singular. */
    double[] partials(double[] z);

    /** The log determinant of the derivative of the free correlations by their parameters. */
    double logJacobian(double[] z);

    /** The second derivative of a pair's correlation by its parameter, over the first, as far as constraints make it matter. */
    default double relativeCurvature(double z) {
        return 0;
    }

    /** Parameters near the given ones whose matrix is nearer to having no eigenvalue below a margin, if any could be indefinite. */
    default double[] nearestWithin(double[] z, List<int[]> groups, double margin) {
        return z;
    }
}
