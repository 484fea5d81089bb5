package io.ogive.workflow.internal.posterior;

/** A generalised Pareto distribution that starts at zero. Its moments of order under 1/shape exist. */
record ParetoTail(double shape, double scale) {
    /** The shape is pulled toward 1/2 as by so many values (Vehtari et al. 2024, appendix G). */
    private static final int PRIOR_VALUES = 10;

    /**
     * Zhang and Stephens's (2009) estimate: the mean of θ = -shape/scale over a grid of its prior's quantiles, weighted by
     * the profile likelihood. Takes values that ascend. The shape is not finite if a quarter of them are zero.
     */
    static ParetoTail fit(double[] values) {
        int n = values.length;
        int points = 30 + (int) Math.sqrt(n);
        double quartile = values[(int) (n / 4.0 + 0.5) - 1];
        double[] grid = new double[points];
        double[] profile = new double[points];
        for (int j = 0; j < points; j++) {
            grid[j] = 1 / values[n - 1] + (1 - Math.sqrt(points / (j + 0.5))) / (3 * quartile);
            double shape = shapeAt(grid[j], values);
            profile[j] = n * (Math.log(-grid[j] / shape) - shape - 1);
        }
        double total = RowFit.logSumExp(profile);
        double theta = 0;
        for (int j = 0; j < points; j++) {
            theta += grid[j] * Math.exp(profile[j] - total);
        }
        double shape = shapeAt(theta, values);
        return new ParetoTail((n * shape + PRIOR_VALUES * 0.5) / (n + PRIOR_VALUES), -shape / theta);
    }

    /** The shape of highest likelihood, given θ. */
    private static double shapeAt(double theta, double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += Math.log1p(-theta * value);
        }
        return sum / values.length;
    }

    double quantile(double p) {
        double exponential = -Math.log1p(-p);
        return scale * (shape == 0 ? exponential : Math.expm1(shape * exponential) / shape);
    }
}
