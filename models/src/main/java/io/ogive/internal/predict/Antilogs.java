package io.ogive.internal.predict;

import io.ogive.internal.linalg.Vectors;
import java.util.List;

/**
 * The mean of exp(cy) - d, where y is a response as it is seen, perhaps given a probit's level. For a normal y* with mean μ
 * and variance s², E[exp(cy*); A] is exp(cμ + c²s²/2) times the probability of A after each variable's mean has moved by c
 * times its covariance with y* (Lien 1985). A censored row adds its limit.
 */
final class Antilogs extends Quantities {
    private final LatentMoments latents;
    private final int level;
    private final double factor;
    private final double less;
    private final Boxes boxes;

    /** A second latent variable is that of the probit which shows the level. */
    Antilogs(String name, LatentMoments latents, int level, double factor, double less, Boxes boxes) {
        super(latents);
        this.latents = latents;
        this.level = level;
        this.factor = factor;
        this.less = less;
        this.boxes = boxes;
        names.add(name);
    }

    @Override
    List<Quantity> evaluate(double[] theta, double[][] eta, double[][] sides) {
        int n = eta[0].length;
        double[] low = byRow(n, row -> Math.max(sides[0][row], sides[2][row]));
        double[] high = byRow(n, row -> Math.min(sides[1][row], sides[3][row]));
        double[][] means = new double[latents.classes][];
        double[][] logWeights = new double[latents.classes][];
        for (int k = 0; k < latents.classes; k++) {
            double[] mean = latents.mean(k, 0, eta);
            double[] sd = latents.sd(k, 0, theta, eta);
            double[] whole = logMass(k, sides[2], sides[3], 0, theta, eta);
            double[] inside = logMass(k, low, high, factor, theta, eta);
            double[] below = logMass(k, sides[2], low, 0, theta, eta);
            double[] above = logMass(k, high, sides[3], 0, theta, eta);
            means[k] = byRow(n, row -> {
                double spread = factor * sd[row];
                return StrictMath.exp(factor * mean[row] + spread * spread / 2 + inside[row] - whole[row])
                        + pile(low[row], below[row] - whole[row])
                        + pile(high[row], above[row] - whole[row]);
            });
            double logShare = StrictMath.log(latents.share(k, theta));
            logWeights[k] = byRow(n, row -> logShare + (latents.size() > 1 ? whole[row] : 0));
        }
        return List.of(new Quantity(
                byRow(n, row -> low[row] < high[row] ? average(means, logWeights, row) - less : Double.NaN), null));
    }

    private double pile(double limit, double logProbability) {
        return logProbability == Double.NEGATIVE_INFINITY ? 0 : StrictMath.exp(factor * limit + logProbability);
    }

    /** The log probability of a range and of the probit's level, under the density that is tilted by exp(tilt y*). */
    private double[] logMass(int k, double[] from, double[] to, double tilt, double[] theta, double[][] eta) {
        int n = from.length;
        double[] mean = latents.mean(k, 0, eta);
        double[] sd = latents.sd(k, 0, theta, eta);
        double[] rho = latents.withSelector(k, level, theta, eta);
        double[] floor = latents.size() == 1
                ? null
                : Vectors.plus(latents.floor(k, level, theta, eta), -tilt, byRow(n, row -> rho[row] * sd[row]));
        return boxes.range(
                        byRow(n, row -> (from[row] - mean[row]) / sd[row] - tilt * sd[row]),
                        byRow(n, row -> (to[row] - mean[row]) / sd[row] - tilt * sd[row]),
                        floor,
                        rho)
                .log();
    }

    private static double average(double[][] values, double[][] logWeights, int row) {
        double largest = Double.NEGATIVE_INFINITY;
        for (double[] logWeight : logWeights) {
            largest = Math.max(largest, logWeight[row]);
        }
        double sum = 0;
        double total = 0;
        for (int k = 0; k < values.length; k++) {
            double weight = StrictMath.exp(logWeights[k][row] - largest);
            sum += weight * values[k][row];
            total += weight;
        }
        return sum / total;
    }

    @Override
    double least(double[][] sides, int row) {
        return StrictMath.exp(factor * Math.max(sides[0][row], sides[2][row])) - less;
    }

    @Override
    double most(double[][] sides, int row) {
        return StrictMath.exp(factor * Math.min(sides[1][row], sides[3][row])) - less;
    }
}
