package io.ogive.internal.covariance;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.io.Serializable;

/**
 * The covariance of the errors as a function of the last parameters of a vector: the logs of the standard deviations
 * that are not pinned at 1, and then those of {@link Correlations}.
 */
public final class CovarianceMap implements Serializable {

    public final Correlations correlations;

    /** The number of parameters. */
    public final int size;

    private final int equations;

    /** The position of each equation's log σ among them, or -1. */
    private final int[] logSd;

    private final int firstCorrelation;

    public CovarianceMap(boolean[] pinned, Correlations correlations) {
        this.correlations = correlations;
        equations = pinned.length;
        logSd = new int[equations];
        int next = 0;
        for (int j = 0; j < equations; j++) {
            logSd[j] = pinned[j] ? -1 : next++;
        }
        firstCorrelation = next;
        size = next + correlations.pairs().size();
    }

    /** The same correlations with every variance free, for parameter expansion. */
    public CovarianceMap unpinned() {
        return new CovarianceMap(new boolean[equations], correlations);
    }

    public boolean isPinned(int equation) {
        return logSd[equation] < 0;
    }

    /** The position of an equation's log σ in a vector of a given length, or -1. */
    public int position(int equation, int length) {
        return isPinned(equation) ? -1 : length - size + logSd[equation];
    }

    public double sd(double[] theta, int equation) {
        return isPinned(equation) ? 1 : StrictMath.exp(theta[position(equation, theta.length)]);
    }

    public Matrix correlation(double[] theta) {
        return correlations.matrix(theta, theta.length - correlations.pairs().size());
    }

    public Matrix covariance(double[] theta) {
        return correlation(theta).scaled(sds(theta));
    }

    /** The derivative of the covariance by each parameter. */
    public Matrix[] derivatives(double[] theta) {
        Matrix covariance = covariance(theta);
        Matrix[] derivatives = new Matrix[size];
        for (int j = 0; j < equations; j++) {
            if (!isPinned(j)) {
                derivatives[logSd[j]] = new Matrix(equations, equations);
                for (int i = 0; i < equations; i++) {
                    derivatives[logSd[j]].add(i, j, covariance.get(i, j));
                    derivatives[logSd[j]].add(j, i, covariance.get(i, j));
                }
            }
        }
        for (int pair = 0; pair < size - firstCorrelation; pair++) {
            derivatives[firstCorrelation + pair] =
                    correlationDerivative(theta, pair).scaled(sds(theta));
        }
        return derivatives;
    }

    /** tr(GΣab) for the second derivatives Σab. By log σⱼ it is 2(GΣb)ⱼⱼ; for two correlations see {@link Correlations#relativeCurvature}. */
    public Matrix curvature(double[] theta, Matrix g) {
        Matrix[] derivatives = derivatives(theta);
        Matrix curvature = new Matrix(size, size);
        for (int b = 0; b < size; b++) {
            for (int j = 0; j < equations; j++) {
                if (!isPinned(j)) {
                    curvature.setSymmetric(logSd[j], b, 2 * Vectors.dot(g.column(j), derivatives[b].column(j)));
                }
            }
            if (b >= firstCorrelation) {
                curvature.set(
                        b,
                        b,
                        correlations.relativeCurvature(theta[theta.length - size + b])
                                * g.traceOfProduct(derivatives[b]));
            }
        }
        return curvature;
    }

    /** The derivative of the correlation matrix by the parameter of one pair. */
    public Matrix correlationDerivative(double[] theta, int pair) {
        return correlations.derivative(
                theta, theta.length - correlations.pairs().size(), pair);
    }

    /** A copy of a vector with the parameters of a covariance. Its pinned variances are not read. */
    public double[] with(double[] theta, Matrix covariance) {
        double[] result = theta.clone();
        double[] perSd = covariance.diagonal();
        for (int j = 0; j < equations; j++) {
            if (!isPinned(j)) {
                result[position(j, result.length)] = 0.5 * StrictMath.log(perSd[j]);
            }
            perSd[j] = 1 / Math.sqrt(perSd[j]);
        }
        if (size > firstCorrelation) {
            double[] z = correlations.parameters(covariance.scaled(perSd));
            System.arraycopy(z, 0, result, result.length - z.length, z.length);
        }
        return result;
    }

    private double[] sds(double[] theta) {
        double[] sds = new double[equations];
        for (int j = 0; j < equations; j++) {
            sds[j] = sd(theta, j);
        }
        return sds;
    }
}
