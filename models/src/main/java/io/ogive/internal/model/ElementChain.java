package io.ogive.internal.model;

import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.Layout;
import io.ogive.kernel.internal.simd.RowMatrices;
import java.util.Arrays;
import java.util.List;

/** The chain rule from a whole {@link Subsystem}'s parameters, which end with the covariance's elements, to θ. */
final class ElementChain {
    private final Layout layout;
    private final double[] theta;
    private final List<Correlations.Pair> pairs;

    /** The derivatives of the packed elements, a column for each, by the covariance's parameters. */
    private final Matrix slopes;

    ElementChain(Layout layout, double[] theta) {
        this.layout = layout;
        this.theta = theta;
        pairs = layout.covarianceMap.correlations.pairs();
        slopes = new Matrix(layout.covarianceMap.size, RowMatrices.packedSize(layout.equations));
        Matrix covariance = layout.covariance(theta);
        for (int j = 0; j < layout.equations; j++) {
            for (int i = 0; i < layout.equations && logSd(j) >= 0; i++) {
                slopes.set(logSd(j), RowMatrices.packed(i, j), (i == j ? 2 : 1) * covariance.get(i, j));
            }
        }
        Matrix ofCorrelations = layout.covarianceMap
                .correlations
                .jacobian(layout.correlations(theta))
                .transpose();
        for (int q = 0; q < pairs.size(); q++) {
            double scale = scale(q);
            for (int p = 0, element = element(q); p < pairs.size(); p++) {
                slopes.set(slopes.rows - pairs.size() + p, element, scale * ofCorrelations.get(p, q));
            }
        }
    }

    /** The position of log σ among the covariance's parameters; negative where σ is pinned. */
    private int logSd(int equation) {
        return layout.logSdPosition(equation) - layout.linear;
    }

    private int element(int pair) {
        return RowMatrices.packed(pairs.get(pair).first(), pairs.get(pair).second());
    }

    private double scale(int pair) {
        return layout.sd(theta, pairs.get(pair).first())
                * layout.sd(theta, pairs.get(pair).second());
    }

    double[] score(double[] byElements) {
        double[] score = Arrays.copyOf(byElements, layout.size);
        System.arraycopy(
                slopes.times(Arrays.copyOfRange(byElements, layout.linear, byElements.length)),
                0,
                score,
                layout.linear,
                slopes.rows);
        return score;
    }

    /** For a matrix that changes as the variance of the score does. */
    Matrix outer(Matrix byElements) {
        return byParameters(byParameters(byElements).transpose()).symmetrized();
    }

    /** Changes the columns alone. */
    private Matrix byParameters(Matrix matrix) {
        Matrix changed = matrix.select(Vectors.range(0, matrix.rows), Vectors.range(layout.linear, matrix.columns))
                .times(slopes.transpose());
        Matrix result = new Matrix(matrix.rows, layout.size);
        for (int p = 0; p < layout.size; p++) {
            result.setColumn(p, p < layout.linear ? matrix.column(p) : changed.column(p - layout.linear));
        }
        return result;
    }

    /** For minus the Hessian, which gains the score times the elements' second derivatives. */
    Matrix observed(Matrix byElements, double[] score) {
        Matrix information = outer(byElements);
        double[] weights = new double[pairs.size()];
        Arrays.setAll(weights, q -> scale(q) * score[layout.linear + element(q)]);
        Matrix curvature = layout.covarianceMap.correlations.hessian(layout.correlations(theta), weights);
        int first = layout.size - pairs.size();
        for (int q = 0; q < pairs.size(); q++) {
            for (int p = 0; p < pairs.size(); p++) {
                information.add(first + p, first + q, -curvature.get(p, q));
            }
        }
        for (int j = 0; j < layout.equations; j++) {
            for (int i = 0; i < layout.equations && logSd(j) >= 0; i++) {
                // An element is proportional to σᵢσⱼ, and so is each of its derivatives.
                int element = RowMatrices.packed(i, j);
                double weight = (i == j ? 2 : 1) * score[layout.linear + element];
                for (int p = layout.linear; p < layout.size; p++) {
                    double term = weight * slopes.get(p - layout.linear, element);
                    information.add(layout.logSdPosition(j), p, -term);
                    information.add(p, layout.logSdPosition(j), p < first ? 0 : -term);
                }
            }
        }
        return information;
    }
}
