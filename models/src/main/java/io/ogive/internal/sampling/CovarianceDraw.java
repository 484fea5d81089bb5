package io.ogive.internal.sampling;

import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.covariance.Correlations.Pair;
import io.ogive.internal.covariance.Precisions;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.model.Moments;
import io.ogive.internal.optimize.ConstrainedLikelihood;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.plan.ConstraintMap;
import java.util.Arrays;
import java.util.List;

/**
 * A draw of the covariance given the errors. Pinned variances and equations that do not always apply leave no conjugate
 * family, so it is a {@link Hamiltonian} move on the errors' cross-products, which never visits the rows. It works in each
 * log σ and the correlations themselves, where gradient and information have short formulas.
 */
final class CovarianceDraw {
    private static final int SCORING_STEPS = 3;
    private static final int MOST_HALVINGS = 20;

    /** With fewer rows than this for each parameter, the conditional posterior is far enough from normal to need steps. */
    private static final int MANY_ROWS = 200;

    private static final int STEPS_FOR_FEW_ROWS = 4;

    private final Correlations correlations;
    private final List<Pair> pairs;
    private final List<int[]> groups;
    private final int equations;

    /** The equations whose σ is free. */
    private final int[] free;

    private final CovariancePrior prior;

    /** The constraints on those coordinates. They only fix and tie, so T is that of θ. */
    private final ConstraintMap constraints;

    /** Coordinates whose correlations meet the constraints and are positive definite. */
    private final double[] reference;

    /** The anchor is any point of the problem's parameter space. */
    CovarianceDraw(ModelPlan model, CovariancePrior prior, double[] anchor) {
        this.prior = prior;
        correlations = model.data().layout.covarianceMap.correlations;
        groups = model.data().dataset.groups();
        equations = model.data().layout.equations;
        free = model.freeSds();
        pairs = correlations.pairs();
        int[] own = Vectors.range(model.firstCovariance(), model.sharing().size);
        if (model.constraints().isIdentity()) {
            constraints = ConstraintMap.none(own.length);
            reference = new double[own.length];
        } else {
            Matrix span = model.constraints().within(model.firstCovariance(), model.sharing().size);
            span = span.select(own, Vectors.range(0, span.columns));
            reference = coordinatesOf(Vectors.select(model.constraints().full(anchor), own));
            constraints = new ConstraintMap(
                    span, Vectors.minus(reference, span.times(span.transpose().times(reference))));
        }
    }

    private double[] coordinatesOf(double[] parameters) {
        double[] x = parameters.clone();
        Matrix current = correlations.matrix(parameters, free.length);
        for (int p = 0; p < pairs.size(); p++) {
            x[free.length + p] = current.get(pairs.get(p).first(), pairs.get(p).second());
        }
        return x;
    }

    /** Takes and returns the last parameters of θ. */
    double[] next(double[] parameters, Moments moments, RandomStream random) {
        double[] x = constraints.free(coordinatesOf(parameters));
        double[] centre = centre(moments);
        Hamiltonian moves = new Hamiltonian(
                point -> evaluate(point, moments),
                centre,
                evaluate(centre, moments).information());
        Hamiltonian.Point from = moves.at(x);
        double rows = Arrays.stream(moments.groups())
                .mapToDouble(Moments.Group::weight)
                .sum();
        Hamiltonian.Point to = moves.move(from, rows < MANY_ROWS * x.length ? STEPS_FOR_FEW_ROWS : 1, random)
                .to();
        if (to.equals(from)) {
            return parameters;
        }
        return parametersOf(to.x());
    }

    /** The conditional mode, for the first sweeps of a chain that starts far from the posterior. */
    double[] mode(Moments moments) {
        return parametersOf(centre(moments));
    }

    private double[] parametersOf(double[] point) {
        double[] x = constraints.full(point);
        double[] parameters = x.clone();
        System.arraycopy(correlations.parameters(correlation(x)), 0, parameters, free.length, pairs.size());
        return parameters;
    }

    /** Near the conditional mode. It must not depend on the current covariance, or the move would not be reversible. */
    private double[] centre(Moments moments) {
        double[] x = reference.clone();
        for (int k = 0; k < free.length; k++) {
            x[k] = 0.5 * StrictMath.log(meanProduct(moments, free[k], free[k], free[k], free[k]));
        }
        double[] sample = new double[x.length];
        for (int p = 0; p < pairs.size(); p++) {
            int i = pairs.get(p).first();
            int j = pairs.get(p).second();
            sample[free.length + p] = meanProduct(moments, i, j, i, j)
                            / Math.sqrt(meanProduct(moments, i, i, i, j) * meanProduct(moments, j, j, i, j))
                    - reference[free.length + p];
        }
        x = constraints.free(x);
        Evaluation at = evaluate(x, moments);
        for (int step = 0; step <= SCORING_STEPS && at.isFinite(); step++) {
            double[] move = step == 0
                    ? constraints.free(sample)
                    : Cholesky.require(at.information()).solve(at.score);
            for (int halving = 0; halving < MOST_HALVINGS && Vectors.dot(move, at.score) > 1e-3; halving++) {
                Evaluation there = evaluate(Vectors.plus(x, 1, move), moments);
                if (there.logLikelihood > at.logLikelihood) {
                    x = Vectors.plus(x, 1, move);
                    at = there;
                    break;
                }
                move = Vectors.times(0.5, move);
            }
        }
        if (!at.isFinite()) {
            throw new SingularMatrixException();
        }
        return x;
    }

    /** The mean product of the errors i and j, over the rows in which two equations both apply. */
    private double meanProduct(Moments moments, int i, int j, int first, int second) {
        double sum = 0;
        double weight = 0;
        for (int g = 0; g < groups.size(); g++) {
            if (Arrays.binarySearch(groups.get(g), first) >= 0 && Arrays.binarySearch(groups.get(g), second) >= 0) {
                sum += moments.groups()[g].residual().get(i, j);
                weight += moments.groups()[g].weight();
            }
        }
        return sum / weight;
    }

    private Evaluation evaluate(double[] point, Moments moments) {
        return ConstrainedLikelihood.restrict(evaluateFull(constraints.full(point), moments), constraints);
    }

    /** With Ω = R⁻¹ and S the standardised cross-products, log σ has the slope (ΩS)ₖₖ - n, and ρ has (ΩSΩ - nΩ)ᵢⱼ. */
    private Evaluation evaluateFull(double[] x, Moments moments) {
        Matrix correlation = correlation(x);
        Precisions precisions;
        Cholesky whole;
        try {
            if (pairs.size() < equations * (equations - 1) / 2) {
                correlation = correlations.matrix(correlations.parameters(correlation), 0);
            }
            whole = Cholesky.require(correlation);
            precisions = new Precisions(correlation, groups);
        } catch (SingularMatrixException singular) {
            return Evaluation.INFEASIBLE;
        }
        double value = (prior.lkj - 1) * whole.logDeterminant();
        double[] gradient = new double[x.length];
        double[] perSd = new double[equations];
        Arrays.fill(perSd, 1);
        for (int k = 0; k < free.length; k++) {
            perSd[free[k]] = StrictMath.exp(-x[k]);
            value += prior.ofLogSd(k, x[k]);
            gradient[k] = prior.slopeOfLogSd(k, x[k]);
        }
        Matrix byCorrelation = whole.inverse().times(2 * (prior.lkj - 1));
        for (int g = 0; g < groups.size(); g++) {
            double n = moments.groups()[g].weight();
            Matrix products = moments.groups()[g].residual().scaled(perSd);
            Matrix relative = precisions.of(g).times(products);
            value += precisions.logLikelihood(g, n, products);
            byCorrelation =
                    byCorrelation.plus(1, relative.times(precisions.of(g))).plus(-n, precisions.of(g));
            for (int k = 0; k < free.length; k++) {
                if (Arrays.binarySearch(groups.get(g), free[k]) >= 0) {
                    value -= n * x[k];
                    gradient[k] += relative.get(free[k], free[k]) - n;
                }
            }
        }
        for (int p = 0; p < pairs.size(); p++) {
            gradient[free.length + p] =
                    byCorrelation.get(pairs.get(p).first(), pairs.get(p).second());
        }
        Matrix completed = correlation;
        return new Evaluation(value, gradient, () -> fisher(completed, precisions, moments));
    }

    /** Fisher's information, and one unit more for the prior, so that it is positive definite for any number of rows. */
    private Matrix fisher(Matrix correlation, Precisions precisions, Moments moments) {
        Matrix information = Matrix.identity(free.length + pairs.size()).times(prior.lkj);
        for (int g = 0; g < groups.size(); g++) {
            double n = moments.groups()[g].weight();
            Matrix omega = precisions.of(g);
            for (int b = 0; b < free.length; b++) {
                information.add(b, b, omega.get(free[b], free[b]) > 0 ? n : 0);
                for (int a = 0; a <= b; a++) {
                    information.add(a, b, n * correlation.get(free[a], free[b]) * omega.get(free[a], free[b]));
                }
            }
            for (int b = 0; b < pairs.size(); b++) {
                int k = pairs.get(b).first();
                int l = pairs.get(b).second();
                for (int a = 0; a < free.length; a++) {
                    information.add(a, free.length + b, free[a] == k || free[a] == l ? n * omega.get(k, l) : 0);
                }
                for (int a = 0; a <= b; a++) {
                    int i = pairs.get(a).first();
                    int j = pairs.get(a).second();
                    double products = omega.get(i, k) * omega.get(j, l) + omega.get(i, l) * omega.get(j, k);
                    information.add(free.length + a, free.length + b, n * products);
                }
            }
        }
        return information.mirrorUpper();
    }

    private Matrix correlation(double[] x) {
        Matrix correlation = Matrix.identity(equations);
        for (int p = 0; p < pairs.size(); p++) {
            correlation.setSymmetric(pairs.get(p).first(), pairs.get(p).second(), x[free.length + p]);
        }
        return correlation;
    }
}
