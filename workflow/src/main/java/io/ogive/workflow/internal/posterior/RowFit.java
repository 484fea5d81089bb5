package io.ogive.workflow.internal.posterior;

import java.util.Arrays;

/**
 * How well a posterior predicts one row (Vehtari, Gelman and Gabry 2017).
 *
 * @param density the log of the likelihood's posterior mean
 * @param leftOut the same had the row been left out, by Pareto-smoothed importance sampling
 * @param variance that of the log-likelihood, which is WAIC's penalty
 * @param shape Pareto's k for the importance ratios; infinite if no tail could be fitted, and -∞ if they are all equal
 */
record RowFit(double density, double leftOut, double variance, double shape) {
    /** The fewest for which the tail has five. */
    static final int FEWEST_DRAWS = 25;

    /** Takes the row's finite log-likelihood at each draw, and sorts those in place. */
    static RowFit of(double[] logLikelihoods) {
        int draws = logLikelihoods.length;
        Arrays.sort(logLikelihoods);
        // The log ratios are -log p, less the largest, and so descend from zero.
        double[] ratios = new double[draws];
        Arrays.setAll(ratios, s -> logLikelihoods[0] - logLikelihoods[s]);
        double shape = smooth(ratios);
        double total = logSumExp(ratios);
        Arrays.setAll(ratios, s -> ratios[s] + logLikelihoods[s]);
        return new RowFit(
                logSumExp(logLikelihoods) - Math.log(draws),
                logSumExp(ratios) - total,
                DrawSummary.variance(logLikelihoods, DrawSummary.mean(logLikelihoods)),
                shape);
    }

    /** The shape past which so many draws cannot be relied on (Vehtari et al. 2024). */
    static double largestShape(int draws) {
        return Math.min(0.7, 1 - 1 / Math.log10(draws));
    }

    /** Replaces the largest log ratios by the quantiles of their fitted tail, but none by more than the largest. */
    private static double smooth(double[] ratios) {
        int length = (int) Math.ceil(Math.min(0.2 * ratios.length, 3 * Math.sqrt(ratios.length)));
        double cutoff = Math.exp(ratios[length]);
        // Such as those of a response that is certain at every draw. They need no smoothing.
        if (Math.exp(ratios[ratios.length - 1]) > 1 - 1e-9) {
            return Double.NEGATIVE_INFINITY;
        }
        double[] excesses = new double[length];
        Arrays.setAll(excesses, i -> Math.exp(ratios[length - 1 - i]) - cutoff);
        ParetoTail tail = ParetoTail.fit(excesses);
        if (excesses[0] == excesses[length - 1] || !Double.isFinite(tail.shape())) {
            return Double.POSITIVE_INFINITY;
        }
        for (int i = 0; i < length; i++) {
            ratios[length - 1 - i] = Math.min(0, Math.log(cutoff + tail.quantile((i + 0.5) / length)));
        }
        return tail.shape();
    }

    static double logSumExp(double[] values) {
        double largest = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            largest = Math.max(largest, value);
        }
        double sum = 0;
        for (double value : values) {
            sum += Math.exp(value - largest);
        }
        return largest + Math.log(sum);
    }
}
