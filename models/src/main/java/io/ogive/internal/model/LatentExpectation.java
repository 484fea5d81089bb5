package io.ogive.internal.model;

import io.ogive.internal.algorithm.Expectation;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.Layout;

/**
 * The expected complete-data log-likelihood of a latent normal model, and its conditional maxima:
 *
 * <p>Q = Σ over groups of -(n log|Σ| + tr(Σ⁻¹ e'e))/2, plus n log(width) for each level with two cut points (Ruud 1991,
 * equations 3.5 and 3.19).
 */
final class LatentExpectation implements Expectation {
    /** Under truncation a second moment can come out negative; the variance then shrinks by this factor at most. */
    private static final double LEAST_VARIANCE_RATIO = 0.01;

    final Moments moments;
    private final LatentRegression model;
    private final Layout layout;
    private final double logLikelihood;

    LatentExpectation(LatentRegression model, Moments moments, double logLikelihood) {
        this.model = model;
        this.moments = moments;
        this.logLikelihood = logLikelihood;
        layout = model.layout;
    }

    @Override
    public double logLikelihood() {
        return logLikelihood;
    }

    @Override
    public double[] maximize(int step, double[] theta) {
        double[] direction = model.directions(step).column(0);
        int first = 0;
        while (direction[first] == 0) {
            first++;
        }
        Moments here = moments.at(theta);
        if (first >= layout.linear) {
            return bestCovariance(here, theta);
        }
        Precisions precisions = precisions(theta);
        Matrix normal = normalMatrix(precisions);
        double[] gradient = linearGradient(here, precisions);
        if (first >= layout.coefficients) {
            return bestWidth(first, direction, normal, gradient, theta);
        }
        // Generalised least squares (equation 3.10).
        int[] slopes = Vectors.range(0, layout.coefficients);
        double[] change = Cholesky.require(normal.select(slopes, slopes)).solve(Vectors.select(gradient, slopes));
        return Vectors.plus(theta, 1, model.directions(step).times(change));
    }

    /** The positive root of Aλ² - (b + Aλ₀)λ - n = 0, which is equation 3.21 with the terms of the higher levels. */
    private double[] bestWidth(int position, double[] direction, Matrix normal, double[] gradient, double[] theta) {
        int equation = layout.owner(position);
        int level = position - layout.cutPosition(equation, 1) + 1;
        double[] along = Vectors.select(direction, Vectors.range(0, layout.linear));
        double width = layout.width(theta, equation, level);
        double weight = model.levelWeights[equation][level];
        double a = Vectors.dot(along, normal.times(along));
        double b = Vectors.dot(along, gradient) + a * width;
        double root = Math.sqrt(b * b + 4 * a * weight);
        double best = b > 0 ? (b + root) / (2 * a) : 2 * weight / (root - b);
        return Vectors.plus(theta, best - width, direction);
    }

    /** Equation 3.11. */
    private double[] bestCovariance(Moments here, double[] theta) {
        Moments.Group all = here.groups()[0];
        double variance = all.residual().get(0, 0) / all.weight();
        if (!model.isMonotone() || !(variance > 0)) {
            variance = Math.max(
                    variance, LEAST_VARIANCE_RATIO * layout.covariance(theta).get(0, 0));
        }
        double[] next = theta.clone();
        next[layout.logSdPosition(0)] = 0.5 * StrictMath.log(variance);
        return next;
    }

    @Override
    public double[] score() {
        double[] theta = moments.origin();
        Precisions precisions = precisions(theta);
        double[] score = linearGradient(moments, precisions);
        for (int j = 0; j < layout.equations; j++) {
            for (int level = 1; level <= layout.freeCuts(j); level++) {
                double pull = model.levelWeights[j][level] / layout.width(theta, j, level);
                score[layout.cutPosition(j, level)] += pull;
                if (level > 1) {
                    score[layout.cutPosition(j, level - 1)] -= pull;
                }
            }
        }
        Matrix[] derivatives = layout.covarianceDerivatives(theta);
        for (int g = 0; g < moments.groups().length; g++) {
            Moments.Group group = moments.groups()[g];
            Matrix excess = precisions.of(g).sandwich(group.residual()).plus(-group.weight(), precisions.of(g));
            for (int a = 0; a < derivatives.length; a++) {
                score[layout.linear + a] += 0.5 * excess.traceOfProduct(derivatives[a]);
            }
        }
        return score;
    }

    @Override
    public Matrix information() {
        double[] theta = moments.origin();
        Precisions precisions = precisions(theta);
        Matrix information = new Matrix(layout.size, layout.size);
        Matrix normal = normalMatrix(precisions);
        for (int q = 0; q < layout.linear; q++) {
            for (int p = 0; p <= q; p++) {
                information.set(p, q, normal.get(p, q));
            }
        }
        for (int j = 0; j < layout.equations; j++) {
            for (int level = 1; level <= layout.freeCuts(j); level++) {
                double width = layout.width(theta, j, level);
                double bend = model.levelWeights[j][level] / (width * width);
                int upper = layout.cutPosition(j, level);
                information.add(upper, upper, bend);
                if (level > 1) {
                    information.add(upper - 1, upper - 1, bend);
                    information.add(upper - 1, upper, -bend);
                }
            }
        }
        Matrix[] derivatives = layout.covarianceDerivatives(theta);
        for (int g = 0; g < moments.groups().length; g++) {
            addCovarianceTerms(moments.groups()[g], precisions.of(g), derivatives, information);
        }
        return information.mirrorUpper();
    }

    /** With Ω = Σ⁻¹ and S = e'e, two covariance parameters have tr(ΩΣa ΩΣb (ΩS - n/2)). */
    private void addCovarianceTerms(Moments.Group group, Matrix precision, Matrix[] derivatives, Matrix information) {
        Matrix spread = precision.times(group.residual()).plusDiagonal(-0.5 * group.weight());
        Matrix[] relative = new Matrix[derivatives.length];
        for (int b = 0; b < derivatives.length; b++) {
            relative[b] = precision.times(derivatives[b]);
            Matrix cross = group.cross().times(relative[b].times(precision));
            for (int p = 0; p < layout.linear; p++) {
                information.add(p, layout.linear + b, cross.get(p, layout.owner(p)));
            }
            Matrix right = relative[b].times(spread);
            for (int a = 0; a <= b; a++) {
                information.add(layout.linear + a, layout.linear + b, relative[a].traceOfProduct(right));
            }
        }
    }

    private Precisions precisions(double[] theta) {
        return new Precisions(layout.covariance(theta), model.dataset.groups());
    }

    /** Z'Σ⁻¹Z. */
    private Matrix normalMatrix(Precisions precisions) {
        Matrix normal = new Matrix(layout.linear, layout.linear);
        for (int g = 0; g < moments.groups().length; g++) {
            Matrix design = moments.groups()[g].design();
            for (int q = 0; q < layout.linear; q++) {
                for (int p = 0; p < layout.linear; p++) {
                    normal.add(p, q, precisions.of(g).get(layout.owner(p), layout.owner(q)) * design.get(p, q));
                }
            }
        }
        return normal;
    }

    /** Z'Σ⁻¹e, in a vector as long as θ. */
    private double[] linearGradient(Moments here, Precisions precisions) {
        double[] gradient = new double[layout.size];
        for (int g = 0; g < here.groups().length; g++) {
            Matrix weighted = here.groups()[g].cross().times(precisions.of(g));
            for (int p = 0; p < layout.linear; p++) {
                gradient[p] += weighted.get(p, layout.owner(p));
            }
        }
        return gradient;
    }
}
