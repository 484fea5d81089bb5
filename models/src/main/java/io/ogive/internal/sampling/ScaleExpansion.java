package io.ogive.internal.sampling;

import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.pass.Layout;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Parameter expansion (Liu and Wu 1999; Imai and van Dyk 2005). The data cannot tell an equation with a pinned σ from one whose
 * latent values, coefficients, cut points and σ are all multiplied by a g. So that σ is set free for the covariance's move, under
 * the measure dg/g, and the equation is then divided by it. All the utilities of a choice share one g.
 */
final class ScaleExpansion {
    /** The equations whose σ moves, in ascending order. */
    final int[] moving;

    private final Layout layout;
    private final LinearPrior linear;
    private final CovariancePrior covariance;
    private final int[] freeSds;

    /** For each equation and each linear parameter, the equation whose σ is its g, or -1. */
    private final int[] ofEquation;

    private final int[] ofParameter;

    /** The anchor has the unconstrained coordinates. */
    ScaleExpansion(ModelPlan model, PosteriorDensity posterior, double[] anchor) {
        layout = model.data().layout;
        linear = posterior.linear();
        covariance = posterior.covariance();
        freeSds = model.freeSds();
        boolean choice = model.data().design(0).response().sharesScale();
        int[] owners = new int[model.linear()];
        Arrays.setAll(owners, p -> choice ? 0 : layout.owner(p));
        double[] firmness = new double[layout.equations];
        double[] pulled = linear.precision.times(anchor);
        for (int p = 0; p < owners.length; p++) {
            double pull = linear.pull[p];
            firmness[owners[p]] += anchor[p] * pulled[p] + (pull == 0 ? 0 : pull * pull / linear.precision.get(p, p));
        }
        ofEquation = new int[layout.equations];
        for (int j = 0; j < ofEquation.length; j++) {
            // Neither an offset nor a constraint would scale with the rest, and a prior that is firmer than the rows
            // leaves g no room.
            boolean expands = layout.covarianceMap.isPinned(j)
                    && !model.data().design(j).hasOffset()
                    && model.constraints().isIdentity()
                    && 2 * firmness[j] < model.data().dataset.weight(j);
            ofEquation[j] = choice && j > 0 ? ofEquation[0] : expands ? j : -1;
        }
        ofParameter = Arrays.stream(owners).map(j -> ofEquation[j]).toArray();
        moving = IntStream.range(0, layout.equations)
                .filter(j -> ofEquation[j] == j || !layout.covarianceMap.isPinned(j))
                .toArray();
    }

    /** Each equation's log σ at g = 1. */
    double[] logSds(double[] theta) {
        double[] logSds = new double[layout.equations];
        for (int k = 0; k < freeSds.length; k++) {
            logSds[freeSds[k]] = theta[ofParameter.length + k];
        }
        return logSds;
    }

    /** Each equation's 1/g. */
    double[] scales(double[] logSds) {
        double[] scales = new double[layout.equations];
        Arrays.setAll(scales, j -> ofEquation[j] < 0 ? 1 : StrictMath.exp(-logSds[ofEquation[j]]));
        return scales;
    }

    /** Divides the linear parameters of θ by their g, and gives it the free σ over theirs. */
    void reduce(double[] theta, double[] logSds) {
        double[] scales = scales(logSds);
        for (int p = 0; p < ofParameter.length; p++) {
            theta[p] *= ofParameter[p] < 0 ? 1 : scales[ofParameter[p]];
        }
        for (int k = 0; k < freeSds.length; k++) {
            theta[ofParameter.length + k] = reduced(logSds, freeSds[k]);
        }
    }

    private double reduced(double[] logSds, int j) {
        return logSds[j] - (ofEquation[j] < 0 ? 0 : logSds[ofEquation[j]]);
    }

    /** The log prior of each equation's log σ, given the expanded linear parameters. */
    interface Prior {
        /** Adds its gradient to the slopes. */
        double logDensity(double[] logSds, double[] slopes);
    }

    /** An equation's k linear parameters β add b/g - a/2g² - k log g, with a = β'Pβ and b = pull'β. */
    Prior prior(double[] theta) {
        double[] a = new double[layout.equations];
        double[] b = new double[layout.equations];
        double[] counts = new double[layout.equations];
        double[] pulled = linear.precision.times(theta);
        for (int p = 0; p < ofParameter.length; p++) {
            if (ofParameter[p] >= 0) {
                a[ofParameter[p]] += theta[p] * pulled[p];
                b[ofParameter[p]] += theta[p] * linear.pull[p];
                counts[ofParameter[p]]++;
            }
        }
        return (logSds, slopes) -> {
            double sum = 0;
            for (int j = 0; j < counts.length; j++) {
                if (counts[j] > 0) {
                    double scale = StrictMath.exp(-logSds[j]);
                    sum += scale * (b[j] - 0.5 * a[j] * scale) - counts[j] * logSds[j];
                    slopes[j] += scale * (a[j] * scale - b[j]) - counts[j];
                }
            }
            for (int k = 0; k < freeSds.length; k++) {
                int j = freeSds[k];
                double slope = covariance.slopeOfLogSd(k, reduced(logSds, j));
                sum += covariance.ofLogSd(k, reduced(logSds, j));
                slopes[j] += slope;
                if (ofEquation[j] >= 0) {
                    slopes[ofEquation[j]] -= slope;
                }
            }
            return sum;
        };
    }
}
