package io.ogive.internal.sampling;

/** The variances within and between two or more chains of one length (Vehtari et al. 2021, section 3). */
final class Chains {
    private final double[][] chains;
    private final int length;
    private final double[] means;
    private final double within;

    /** The estimate of the posterior variance that is too large until the chains have mixed. */
    private final double pooled;

    Chains(double[][] chains) {
        this.chains = chains;
        length = chains[0].length;
        means = new double[chains.length];
        double[] variances = new double[chains.length];
        for (int c = 0; c < chains.length; c++) {
            means[c] = mean(chains[c]);
            variances[c] = variance(chains[c]);
        }
        within = mean(variances);
        pooled = within * (length - 1) / length + variance(means);
    }

    double rhat() {
        return Math.sqrt(pooled / within);
    }

    /** The draws over their integrated autocorrelation, summed by Geyer's (1992) initial monotone sequence. */
    double effectiveSize() {
        if (length < 3 || !(within > 0)) {
            return Double.NaN;
        }
        double sum = 0;
        double previous = Double.POSITIVE_INFINITY;
        double even = 1;
        double pair = even + correlation(1);
        for (int lag = 0; lag < length - 5 && pair > 0; lag += 2) {
            previous = Math.min(previous, pair);
            sum += previous;
            even = correlation(lag + 2);
            pair = even + correlation(lag + 3);
        }
        double draws = (double) length * chains.length;
        if (sum == 0) {
            // Too short to sum any lags. Half the draws is cautious, and is what R's posterior package reports.
            return draws / 2;
        }
        // The last even lag steadies the estimate for antithetic chains, and the floor caps it.
        double time = 2 * sum - 1 + (even > 0 || pair >= 0 ? even : 0);
        return draws / Math.max(time, 1 / StrictMath.log10(draws));
    }

    private double correlation(int lag) {
        double sum = 0;
        for (int c = 0; c < chains.length; c++) {
            for (int t = lag; t < length; t++) {
                sum += (chains[c][t] - means[c]) * (chains[c][t - lag] - means[c]);
            }
        }
        return 1 - (within - sum / ((double) length * chains.length)) / pooled;
    }

    static double mean(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum / values.length;
    }

    static double variance(double[] values) {
        double mean = mean(values);
        double sum = 0;
        for (double value : values) {
            sum += (value - mean) * (value - mean);
        }
        return sum / (values.length - 1);
    }
}
