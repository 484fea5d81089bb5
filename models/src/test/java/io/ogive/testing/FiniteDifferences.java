package io.ogive.testing;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/** Central differences of a function along given directions, whose lengths should be its natural scales. */
public final class FiniteDifferences {
    private static final double STEP = 1e-3;

    private FiniteDifferences() {}

    public static double slope(ToDoubleFunction<double[]> f, double[] at, double[] along) {
        return (f.applyAsDouble(moved(at, STEP, along)) - f.applyAsDouble(moved(at, -STEP, along))) / (2 * STEP);
    }

    public static double curvature(ToDoubleFunction<double[]> f, double[] at, double[] first, double[] second) {
        return slope(point -> slope(f, point, first), at, second);
    }

    private static double[] moved(double[] from, double length, double[] along) {
        double[] point = new double[from.length];
        Arrays.setAll(point, i -> from[i] + length * along[i]);
        return point;
    }
}
