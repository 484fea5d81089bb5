package io.ogive.internal.model;

import io.ogive.internal.covariance.CovarianceMap;
import io.ogive.internal.covariance.Precisions;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.pass.Layout;
import java.util.Arrays;
import java.util.List;

/**
 * The expected complete-data log-likelihood of a latent normal model, and its conditional maxima:
 *
 * <p>Q = Σ over groups of -(n log|Σ| + tr(Σ⁻¹ e'e))/2, plus n log(width) for each level with two cut points (Ruud 1991,
 * equations 3.5 and 3.19).
 */
public final class LatentExpectation implements Expectation {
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
        Matrix normal = moments.normalMatrix(precisions);
        double[] gradient = here.gradient(precisions);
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

    /** The covariance step for classes that share one covariance, each from its own point (Kamionka 2021, equation 17). */
    public static double[] bestCommonCovariance(List<LatentExpectation> classes, List<double[]> thetas) {
        Moments pooled = classes.getFirst().moments.at(thetas.getFirst());
        for (int k = 1; k < classes.size(); k++) {
            pooled = pooled.plus(classes.get(k).moments.at(thetas.get(k)));
        }
        return classes.getFirst().bestCovariance(pooled, thetas.getFirst());
    }

    private double[] bestCovariance(Moments here, double[] theta) {
        Matrix current = layout.covariance(theta);
        Matrix best = covarianceStep(layout.covarianceMap, here).best(current);
        if (layout.equations == 1 && (!model.isMonotone() || !(best.get(0, 0) > 0))) {
            best.set(0, 0, Math.max(best.get(0, 0), LEAST_VARIANCE_RATIO * current.get(0, 0)));
        }
        return layout.covarianceMap.with(theta, best);
    }

    /** Frees every variance, and then divides each equation by the σ that should be 1: for a choice, all by the first. */
    @Override
    public double[] maximizeExpanded(double[] theta) {
        CovarianceMap map = layout.covarianceMap;
        Matrix free = covarianceStep(map.unpinned(), moments.at(theta)).best(layout.covariance(theta));
        double[] perSd = new double[layout.equations];
        for (int j = 0; j < perSd.length; j++) {
            int unit = model.dataset.designs().get(j).response().sharesScale() ? 0 : j;
            perSd[j] = map.isPinned(unit) ? 1 / Math.sqrt(free.get(unit, unit)) : 1;
        }
        double[] next = map.with(theta, free.scaled(perSd));
        for (int p = 0; p < layout.linear; p++) {
            next[p] *= perSd[layout.owner(p)];
        }
        return next;
    }

    /** The M-step from θ₀ with every correlation held at zero. */
    double[] maximizeAsIndependent() {
        double[] theta = maximizeLinear();
        Moments here = moments.at(theta);
        Matrix variances = new Matrix(layout.equations, layout.equations);
        for (int j = 0; j < layout.equations; j++) {
            double squares = 0;
            double weight = 0;
            for (int g = 0; g < here.groups().length; g++) {
                squares += here.groups()[g].residual().get(j, j);
                weight += Arrays.binarySearch(model.dataset.groups().get(g), j) >= 0 ? here.groups()[g].weight() : 0;
            }
            variances.set(j, j, squares / weight);
        }
        return layout.covarianceMap.with(theta, variances);
    }

    /** Every conditional step but the last, which in a system is the covariance's. */
    private double[] maximizeLinear() {
        double[] theta = moments.origin();
        for (int step = 0; step < model.steps() - (layout.size > layout.linear ? 1 : 0); step++) {
            theta = maximize(step, theta);
        }
        return theta;
    }

    private CovarianceStep covarianceStep(CovarianceMap map, Moments here) {
        return new CovarianceStep(map, model.dataset.groups(), here);
    }

    /** Q's derivatives by the covariance's parameters. */
    private Evaluation byCovariance() {
        double[] parameters = Arrays.copyOfRange(moments.origin(), layout.linear, layout.size);
        Evaluation at = covarianceStep(layout.covarianceMap, moments).evaluate(parameters, Curvature.OBSERVED);
        if (at.score.length != parameters.length) {
            throw new SingularMatrixException();
        }
        return at;
    }

    @Override
    public double[] score() {
        double[] theta = moments.origin();
        Precisions precisions = precisions(theta);
        double[] score = moments.gradient(precisions);
        for (int j = 0; j < layout.equations; j++) {
            for (int level = 1; level <= layout.freeCuts(j); level++) {
                double pull = model.levelWeights[j][level] / layout.width(theta, j, level);
                score[layout.cutPosition(j, level)] += pull;
                if (level > 1) {
                    score[layout.cutPosition(j, level - 1)] -= pull;
                }
            }
        }
        System.arraycopy(byCovariance().score, 0, score, layout.linear, layout.size - layout.linear);
        return score;
    }

    @Override
    public Matrix information() {
        return information(byCovariance().information());
    }

    @Override
    public Likelihood objective() {
        return new Objective();
    }

    /** Q at any θ, from the statistics alone. */
    private final class Objective implements Likelihood {
        @Override
        public Evaluation evaluate(double[] theta, Curvature curvature) {
            if (!layout.isFeasible(theta)) {
                return Evaluation.INFEASIBLE;
            }
            try {
                LatentExpectation moved = new LatentExpectation(model, moments.at(theta), Double.NaN);
                double value = moved.moments.logLikelihood(precisions(theta));
                for (int j = 0; j < layout.equations; j++) {
                    for (int level = 1; level <= layout.freeCuts(j); level++) {
                        value += model.levelWeights[j][level] * StrictMath.log(layout.width(theta, j, level));
                    }
                }
                return new Evaluation(
                        value,
                        moved.score(),
                        () -> moved.information(covarianceStep(layout.covarianceMap, moved.moments)
                                .exactInformation(theta)));
            } catch (SingularMatrixException singular) {
                return Evaluation.INFEASIBLE;
            }
        }

        @Override
        public boolean offers(Curvature curvature) {
            return curvature == Curvature.OBSERVED;
        }

        @Override
        public double weight() {
            return model.dataset.weight();
        }

        /** So that the stopping rule is on the parameters' own scale, whatever the number of rows. */
        @Override
        public double unit() {
            return weight();
        }
    }

    private Matrix information(Matrix ofCovariance) {
        double[] theta = moments.origin();
        Precisions precisions = precisions(theta);
        Matrix information = new Matrix(layout.size, layout.size);
        Matrix normal = moments.normalMatrix(precisions);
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
        Matrix[] derivatives = layout.covarianceMap.derivatives(theta);

        for (int b = 0; b < derivatives.length; b++) {
            for (int a = 0; a <= b; a++) {
                information.set(layout.linear + a, layout.linear + b, ofCovariance.get(a, b));
            }
            for (int g = 0; g < moments.groups().length; g++) {
                Matrix cross =
                        moments.groups()[g].cross().times(precisions.of(g).sandwich(derivatives[b]));
                for (int p = 0; p < layout.linear; p++) {
                    information.add(p, layout.linear + b, cross.get(p, layout.owner(p)));
                }
            }
        }
        return information.mirrorUpper();
    }

    private Precisions precisions(double[] theta) {
        return new Precisions(layout.covariance(theta), model.dataset.groups());
    }
}
