package io.ogive.internal.predict;

import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.predict.Target.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The variance σ² exp(2h) + z'Σz of a latent variable in some rows, with its derivatives by a target's arguments. */
final class LatentVariance {
    final double[] sd;

    private final double[] theta;
    private final double[][] eta;
    private final List<Shape> shapes;
    private final int sigma;
    private final double sigmaValue;
    private final int logScale;
    private final double[] error;

    /** The terms of z'Σz, each a product of some arguments. */
    private final List<List<Integer>> products;

    /** Takes the place of h among the linear predictors, which is negative if there is none. */
    LatentVariance(
            FittedEquation fitted,
            int logScale,
            EffectCovariance spread,
            List<Shape> shapes,
            double[] theta,
            double[][] eta,
            double[] sd) {
        this.logScale = logScale;
        this.shapes = shapes;
        this.theta = theta;
        this.eta = eta;
        this.sd = sd;
        sigma = argument(fitted.sigma);
        sigmaValue = fitted.sd(theta);
        products = spread.products(this::argument);
        error = new double[sd.length];
        Arrays.fill(error, sigmaValue * sigmaValue);
        for (int row = 0; logScale >= 0 && row < error.length; row++) {
            error[row] *= StrictMath.exp(2 * eta[logScale][row]);
        }
    }

    /** The argument that a parameter is, or -1. */
    int argument(int position) {
        for (int s = 0; s < shapes.size(); s++) {
            if (shapes.get(s).position() == position) {
                return eta.length + s;
            }
        }
        return -1;
    }

    /** By one argument, or by a linear predictor and an argument. Null stands for zeros. */
    double @Nullable [] derivative(int... by) {
        double factor = 1;
        for (int argument : by) {
            factor *= argument == logScale ? 2 : argument == sigma ? 2 / sigmaValue : 0;
        }
        List<double[]> parts = new ArrayList<>();
        if (factor != 0) {
            parts.add(Vectors.times(factor, error));
        }
        for (List<Integer> product : products) {
            differentiate(product, by, 0, parts);
        }
        return parts.stream().reduce((a, b) -> Vectors.plus(a, 1, b)).orElse(null);
    }

    /** The product rule, for the derivatives from some one on. */
    private void differentiate(List<Integer> factors, int[] by, int next, List<double[]> parts) {
        if (next == by.length) {
            double[] part = new double[sd.length];
            Arrays.fill(part, 1);
            for (int a : factors) {
                part = a < eta.length
                        ? RowSums.product(part, eta[a])
                        : Vectors.times(theta[shapes.get(a - eta.length).position()], part);
            }
            parts.add(part);
            return;
        }
        for (int f = 0; f < factors.size(); f++) {
            if (factors.get(f) == by[next]) {
                List<Integer> rest = new ArrayList<>(factors);
                rest.remove(/* index */ f);
                differentiate(rest, by, next + 1, parts);
            }
        }
    }
}
