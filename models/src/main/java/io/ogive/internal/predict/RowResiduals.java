package io.ogive.internal.predict;

import io.ogive.internal.family.CensoredResponse;
import io.ogive.internal.family.IntervalResponse;
import io.ogive.internal.family.Response;

/**
 * What a row shows of a response, less what the model expects, perhaps given a probit's level. The generalised residual of
 * Gourieroux, Monfort, Renault and Trognon (1987) is the latent variable's mean given the row's cell, less its mean without.
 */
final class RowResiduals {
    private RowResiduals() {}

    /** Whether a row shows a number that the first of the equation's predictions is the mean of. */
    static boolean showsNumber(Response response) {
        return response.isBinary() || response instanceof CensoredResponse;
    }

    static double[] ofResponse(FittedEquation fitted, Target outcomes, long from, int n, Boxes boxes) {
        double[] expected = outcomes.evaluate(fitted.estimates.values, from, n, boxes)[0];
        double[][] input = LatentMoments.read(fitted.response.inputs(), from, n);
        double[][] limits = outcomes.readSides(from, n);
        return Quantities.byRow(n, row -> {
            double y = input[0][row];
            return y > limits[2][row] && y < limits[3][row]
                    ? Math.min(Math.max(y, limits[0][row]), limits[1][row]) - expected[row]
                    : Double.NaN;
        });
    }

    /** Of one class. A second latent variable is that of the probit which shows the level. */
    static double[] generalised(LatentMoments latents, int level, long from, int n, Boxes boxes) {
        FittedEquation fitted = latents.fitted(0, 0);
        double[] theta = fitted.estimates.values;
        double[][] eta = latents.indexes().stream()
                .map(index -> index.values(theta, from, n))
                .toArray(double[][]::new);
        double[] mean = latents.mean(0, 0, eta);
        double[][] input = LatentMoments.read(fitted.response.inputs(), from, n);
        if (!fitted.response.isNormal()) {
            // The hazard summed to the end of a spell is a unit exponential, whose mean past a censored t is 1 more
            // than at t.
            return Quantities.byRow(
                    n,
                    row -> input[0][row] < 0 ? Double.NaN : input[1][row] - input[0][row] * StrictMath.exp(mean[row]));
        }
        double[] sd = latents.sd(0, 0, theta, eta);
        double[][] limits = latents.readSides(from, n);
        double[] cuts = fitted.cuts(theta);
        double[][] ends = new double[4][n];
        for (int row = 0; row < n; row++) {
            double[] cell = cell(fitted.response, cuts, input, limits, row);
            double[] all = {cell[0], cell[1], limits[2][row], limits[3][row]};
            for (int end = 0; end < all.length; end++) {
                ends[end][row] = (all[end] - mean[row]) / sd[row];
            }
        }
        double[] floor = latents.size() == 1 ? null : latents.floor(0, level, theta, eta);
        double[] rho = latents.withSelector(0, level, theta, eta);
        Boxes.Mass shown = boxes.range(ends[0], ends[1], floor, rho);
        Boxes.Mass whole = boxes.range(ends[2], ends[3], floor, rho);
        return Quantities.byRow(n, row -> {
            double given = ends[0][row] == ends[1][row]
                    ? ends[0][row]
                    : Double.isFinite(shown.log()[row]) ? shown.mean()[row] : Double.NaN;
            return sd[row] * (given - whole.mean()[row]);
        });
    }

    /** The ends between which a row puts the latent variable; NaN if it shows nothing. */
    private static double[] cell(Response response, double[] cuts, double[][] input, double[][] limits, int row) {
        double y = input[0][row];
        double[] nothing = {Double.NaN, Double.NaN};
        if (response.isCategorical()) {
            return y >= 0 && y < cuts.length - 1 && y == Math.rint(y)
                    ? new double[] {cuts[(int) y], cuts[(int) y + 1]}
                    : nothing;
        }
        if (response instanceof IntervalResponse) {
            double low = Double.isNaN(y) ? Double.NEGATIVE_INFINITY : y;
            double high = Double.isNaN(input[1][row]) ? Double.POSITIVE_INFINITY : input[1][row];
            return Double.isFinite(low) || Double.isFinite(high) ? new double[] {low, high} : nothing;
        }
        if (!(y > limits[2][row] && y < limits[3][row])) {
            return nothing;
        }
        if (y <= limits[0][row]) {
            return new double[] {limits[2][row], limits[0][row]};
        }
        return y >= limits[1][row] ? new double[] {limits[1][row], limits[3][row]} : new double[] {y, y};
    }
}
