package io.ogive.workflow.internal.posterior;

import java.util.Arrays;

/** The mean, standard deviation and central 95% interval of some draws. All are NaN if a draw is. */
record DrawSummary(double mean, double sd, double lower, double upper) {
    /** Sorts the draws in place. */
    static DrawSummary of(double[] draws) {
        Arrays.sort(draws);
        if (Double.isNaN(draws[draws.length - 1])) {
            return new DrawSummary(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
        }
        if (draws[0] == draws[draws.length - 1]) {
            return new DrawSummary(draws[0], 0, draws[0], draws[0]);
        }
        double mean = mean(draws);
        return new DrawSummary(mean, Math.sqrt(variance(draws, mean)), quantile(draws, 0.025), quantile(draws, 0.975));
    }

    static double mean(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum / values.length;
    }

    static double variance(double[] values, double mean) {
        double sum = 0;
        for (double value : values) {
            sum += (value - mean) * (value - mean);
        }
        return sum / (values.length - 1);
    }

    /** Linear between order statistics, as those of the parameters are. */
    private static double quantile(double[] sorted, double p) {
        double index = p * (sorted.length - 1);
        int below = (int) index;
        return sorted[below] + (index - below) * (sorted[below + 1] - sorted[below]);
    }
}
