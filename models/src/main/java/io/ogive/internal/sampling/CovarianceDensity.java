package io.ogive.internal.sampling;

import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.covariance.Correlations.Pair;
import io.ogive.internal.covariance.Precisions;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.model.Moments;
import io.ogive.internal.optimize.Evaluation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The log posterior of the covariance given the errors' cross-products. Its coordinates are the log σ that move and then the
 * correlations themselves, where gradient and information have short formulas.
 */
final class CovarianceDensity {
    private final Correlations correlations;
    private final List<Pair> pairs;
    private final List<int[]> groups;
    private final int equations;
    private final int[] moving;
    private final double lkj;

    /** The pairs that never meet, where all errors are drawn in every row nonetheless. */
    private final List<Pair> imputed = new ArrayList<>();

    CovarianceDensity(Correlations correlations, List<int[]> groups, int equations, int[] moving, double lkj) {
        this.correlations = correlations;
        this.groups = groups;
        this.equations = equations;
        this.moving = moving;
        this.lkj = lkj;
        pairs = correlations.pairs();
        Set<Pair> meeting = new HashSet<>(pairs);
        for (int j = 0; j < equations && groups.size() == 1; j++) {
            for (int i = 0; i < j; i++) {
                if (!meeting.contains(new Pair(i, j))) {
                    imputed.add(new Pair(i, j));
                }
            }
        }
    }

    /** The information of so many rows at a point, if every row has every error. */
    Metric wishart(double[] x, double rows) {
        return new WishartMetric(completed(x), rows, moving, pairs, imputed);
    }

    private Matrix completed(double[] x) {
        return hasAllPairs() ? correlation(x) : correlations.matrix(correlations.parameters(correlation(x)), 0);
    }

    private boolean hasAllPairs() {
        return pairs.size() == equations * (equations - 1) / 2;
    }

    double[] coordinates(double[] logSds, Matrix correlation) {
        double[] x = new double[moving.length + pairs.size()];
        for (int k = 0; k < moving.length; k++) {
            x[k] = logSds[moving[k]];
        }
        for (int p = 0; p < pairs.size(); p++) {
            x[moving.length + p] =
                    correlation.get(pairs.get(p).first(), pairs.get(p).second());
        }
        return x;
    }

    double[] logSds(double[] x) {
        double[] logSds = new double[equations];
        for (int k = 0; k < moving.length; k++) {
            logSds[moving[k]] = x[k];
        }
        return logSds;
    }

    /** It has zero for a pair that never meets. */
    Matrix correlation(double[] x) {
        Matrix correlation = Matrix.identity(equations);
        for (int p = 0; p < pairs.size(); p++) {
            correlation.setSymmetric(pairs.get(p).first(), pairs.get(p).second(), x[moving.length + p]);
        }
        return correlation;
    }

    /** The sample's standard deviations and correlations, each from the rows that have it. */
    double[] sample(Moments.Group[] moments) {
        double[] x = new double[moving.length + pairs.size()];
        for (int k = 0; k < moving.length; k++) {
            double squares = 0;
            double weight = 0;
            for (int g = 0; g < groups.size(); g++) {
                squares += moments[g].residual().get(moving[k], moving[k]);
                weight += has(g, moving[k]) ? moments[g].weight() : 0;
            }
            x[k] = 0.5 * StrictMath.log(squares / weight);
        }
        for (int p = 0; p < pairs.size(); p++) {
            int i = pairs.get(p).first();
            int j = pairs.get(p).second();
            double products = 0;
            double ofFirst = 0;
            double ofSecond = 0;
            for (int g = 0; g < groups.size(); g++) {
                if (has(g, i) && has(g, j)) {
                    Matrix residual = moments[g].residual();
                    products += residual.get(i, j);
                    ofFirst += residual.get(i, i);
                    ofSecond += residual.get(j, j);
                }
            }
            x[moving.length + p] = products / Math.sqrt(ofFirst * ofSecond);
        }
        return x;
    }

    private boolean has(int group, int equation) {
        return groups.get(group).length == equations || Arrays.binarySearch(groups.get(group), equation) >= 0;
    }

    /** With Ω = R⁻¹ and S the standardised cross-products, log σ has the slope (ΩS)ₖₖ - n, and ρ has (ΩSΩ - nΩ)ᵢⱼ. */
    Evaluation evaluate(double[] x, Moments.Group[] moments, ScaleExpansion.Prior prior) {
        Matrix correlation;
        Matrix byCorrelation = new Matrix(equations, equations);
        double value = 0;
        Precisions precisions;
        try {
            correlation = completed(x);
            if (lkj != 1 || groups.size() > 1) {
                Cholesky whole = Cholesky.require(correlation);
                value = (lkj - 1) * whole.logDeterminant();
                byCorrelation = whole.inverse().times(2 * (lkj - 1));
            }
            precisions = new Precisions(correlation, groups);
        } catch (SingularMatrixException singular) {
            return Evaluation.INFEASIBLE;
        }
        double[] logSds = logSds(x);
        double[] byLogSd = new double[equations];
        value += prior.logDensity(logSds, byLogSd);
        double[] perSd = new double[equations];
        Arrays.setAll(perSd, j -> StrictMath.exp(-logSds[j]));
        for (int g = 0; g < groups.size(); g++) {
            double n = moments[g].weight();
            Matrix products = moments[g].residual().scaled(perSd);
            Matrix relative = precisions.of(g).timesOften(products);
            value += precisions.logLikelihood(g, n, products);
            byCorrelation = byCorrelation.plus(1, relative.plusDiagonal(-n).timesOften(precisions.of(g)));
            for (int j : groups.get(g)) {
                value -= n * logSds[j];
                byLogSd[j] += relative.get(j, j) - n;
            }
        }
        if (!imputed.isEmpty()) {
            byCorrelation = new Completion(precisions.of(0), imputed).ofGradient(byCorrelation);
        }
        return new Evaluation(
                value, coordinates(byLogSd, byCorrelation), () -> fisher(correlation, precisions, moments));
    }

    /** Fisher's information, and one unit more for the prior, so that it is positive definite for any number of rows. */
    private Matrix fisher(Matrix correlation, Precisions precisions, Moments.Group[] moments) {
        Matrix information = Matrix.identity(moving.length + pairs.size()).times(lkj);
        for (int g = 0; g < groups.size(); g++) {
            double n = moments[g].weight();
            Matrix omega = precisions.of(g);
            for (int b = 0; b < moving.length; b++) {
                information.add(b, b, omega.get(moving[b], moving[b]) > 0 ? n : 0);
                for (int a = 0; a <= b; a++) {
                    information.add(a, b, n * correlation.get(moving[a], moving[b]) * omega.get(moving[a], moving[b]));
                }
            }
            for (int b = 0; b < pairs.size(); b++) {
                int k = pairs.get(b).first();
                int l = pairs.get(b).second();
                for (int a = 0; a < moving.length; a++) {
                    information.add(a, moving.length + b, moving[a] == k || moving[a] == l ? n * omega.get(k, l) : 0);
                }
                for (int a = 0; a <= b; a++) {
                    int i = pairs.get(a).first();
                    int j = pairs.get(a).second();
                    double products = omega.get(i, k) * omega.get(j, l) + omega.get(i, l) * omega.get(j, k);
                    information.add(moving.length + a, moving.length + b, n * products);
                }
            }
        }
        return information.mirrorUpper();
    }
}
