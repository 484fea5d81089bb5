package io.ogive.internal.sampling;

import io.ogive.internal.covariance.Correlations.Pair;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Evaluation;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Coordinates that are linear in the covariance, and agree with those of {@link CovarianceDensity} to the first order at a centre.
 * Where the correlations are nearly singular, the density has a valley that is straight in these, and curved in those.
 *
 * <p>With u a variance over the centre's, log σ becomes its value there plus (u - 1)/2, and ρᵢⱼ becomes ρᵢⱼ√(uᵢuⱼ) less its
 * value there times (uᵢ + uⱼ - 2)/2.
 */
final class CovarianceChart {
    private final double[] centre;
    private final int scales;

    /** For each pair, the coordinates of its two log σ. The one after the last stands for a σ that is held. */
    private final int[] first;

    private final int[] second;

    CovarianceChart(double[] centre, int[] moving, List<Pair> pairs) {
        this.centre = centre;
        scales = moving.length;
        first = new int[pairs.size()];
        second = new int[pairs.size()];
        Arrays.setAll(first, p -> coordinate(moving, pairs.get(p).first()));
        Arrays.setAll(second, p -> coordinate(moving, pairs.get(p).second()));
    }

    private static int coordinate(int[] moving, int equation) {
        int found = Arrays.binarySearch(moving, equation);
        return found < 0 ? moving.length : found;
    }

    double[] linear(double[] x) {
        double[] y = new double[x.length];
        for (int k = 0; k < scales; k++) {
            y[k] = centre[k] + 0.5 * StrictMath.expm1(2 * (x[k] - centre[k]));
        }
        double[] u = variances(y);
        for (int p = 0; p < first.length; p++) {
            y[scales + p] = x[scales + p] * Math.sqrt(u[first[p]] * u[second[p]]) - shift(p, u);
        }
        return y;
    }

    /** The inverse of {@link #linear}, which is not finite where a variance is not positive. */
    double[] natural(double[] y) {
        double[] x = new double[y.length];
        double[] u = variances(y);
        for (int k = 0; k < scales; k++) {
            x[k] = centre[k] + 0.5 * StrictMath.log(u[k]);
        }
        for (int p = 0; p < first.length; p++) {
            x[scales + p] = (y[scales + p] + shift(p, u)) / Math.sqrt(u[first[p]] * u[second[p]]);
        }
        return x;
    }

    /** A log density in these coordinates. The Jacobian has 1/u for each σ, and 1/√(uᵢuⱼ) for each pair. */
    Evaluation evaluate(double[] y, Function<double[], Evaluation> density) {
        double[] x = natural(y);
        Evaluation at = Vectors.isFinite(x) ? density.apply(x) : Evaluation.INFEASIBLE;
        if (!at.isFinite()) {
            return Evaluation.INFEASIBLE;
        }
        double[] u = variances(y);
        double[] powers = new double[scales + 1];
        double[] byScale = new double[scales + 1];
        double[] gradient = new double[y.length];
        for (int p = 0; p < first.length; p++) {
            double slope = at.score[scales + p];
            gradient[scales + p] = slope / Math.sqrt(u[first[p]] * u[second[p]]);
            double shifted = gradient[scales + p] * centre[scales + p];
            byScale[first[p]] += shifted - slope * x[scales + p] / u[first[p]];
            byScale[second[p]] += shifted - slope * x[scales + p] / u[second[p]];
            powers[first[p]]++;
            powers[second[p]]++;
        }
        double value = at.logLikelihood;
        for (int k = 0; k < scales; k++) {
            value -= (powers[k] + 2) * (x[k] - centre[k]);
            gradient[k] = byScale[k] + (at.score[k] - powers[k] - 2) / u[k];
        }
        return new Evaluation(value, gradient, at::information);
    }

    private double[] variances(double[] y) {
        double[] u = new double[scales + 1];
        Arrays.setAll(u, k -> k == scales ? 1 : 1 + 2 * (y[k] - centre[k]));
        return u;
    }

    private double shift(int pair, double[] u) {
        return 0.5 * centre[scales + pair] * (u[first[pair]] + u[second[pair]] - 2);
    }
}
