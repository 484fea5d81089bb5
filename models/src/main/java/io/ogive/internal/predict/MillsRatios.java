package io.ogive.internal.predict;

import io.ogive.internal.family.Response;
import io.ogive.kernel.internal.scalar.Gauss;
import java.util.List;

/** Inverse Mills ratios: a probit's φ(z)/Φ(z) and φ(z)/Φ(-z), or the mean of a standardised error between a response's limits. */
final class MillsRatios extends Quantities {
    private final LatentMoments latents;
    private final Response response;
    private final Boxes boxes;

    /** Takes one equation of one class. */
    MillsRatios(LatentMoments latents, Boxes boxes) {
        super(latents);
        this.latents = latents;
        this.boxes = boxes;
        FittedEquation fitted = latents.fitted(0, 0);
        response = fitted.response;
        if (response.isBinary()) {
            names.addAll(List.of("mills(" + fitted.name + "=1)", "mills(" + fitted.name + "=0)"));
        } else if (response.isCensored() || response.isTruncated()) {
            names.add("mills(" + fitted.name + ")");
        }
    }

    @Override
    List<Quantity> evaluate(double[] theta, double[][] eta, double[][] sides) {
        int n = eta[0].length;
        double[] mean = latents.mean(0, 0, eta);
        double[] sd = latents.sd(0, 0, theta, eta);
        if (response.isBinary()) {
            return List.of(
                    new Quantity(byRow(n, row -> Gauss.hazard(-mean[row] / sd[row])), null),
                    new Quantity(byRow(n, row -> Gauss.hazard(mean[row] / sd[row])), null));
        }
        Boxes.Mass inside = boxes.range(
                byRow(n, row -> (lower(sides, row) - mean[row]) / sd[row]),
                byRow(n, row -> (upper(sides, row) - mean[row]) / sd[row]),
                null,
                new double[n]);
        return List.of(new Quantity(
                byRow(n, row -> Double.isFinite(inside.log()[row]) ? inside.mean()[row] : Double.NaN), null));
    }

    private static double lower(double[][] sides, int row) {
        return Math.max(sides[0][row], sides[2][row]);
    }

    private static double upper(double[][] sides, int row) {
        return Math.min(sides[1][row], sides[3][row]);
    }

    @Override
    double least(double[][] sides, int row) {
        return response.isBinary() || (Double.isFinite(lower(sides, row)) && !Double.isFinite(upper(sides, row)))
                ? 0
                : Double.NEGATIVE_INFINITY;
    }

    @Override
    double most(double[][] sides, int row) {
        return Double.isFinite(upper(sides, row)) && !Double.isFinite(lower(sides, row)) ? 0 : Double.POSITIVE_INFINITY;
    }
}
