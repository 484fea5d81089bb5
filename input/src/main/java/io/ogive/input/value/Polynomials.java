package io.ogive.input.value;

import java.util.Arrays;

/**
 * Polynomials that are orthonormal over some points: q[0] = 1/b[0], and b[k+1] q[k+1] = (x - c - a[k]) q[k] - b[k] q[k-1].
 * The constants are stored as b[0], a[0], b[1], a[1] and so on, up to b[degree], and then c.
 */
final class Polynomials {
    private Polynomials() {}

    /** By Stieltjes's procedure. There must be more distinct points than the degree. */
    static double[] constants(double[] points, int degree) {
        double[] constants = new double[2 * degree + 2];
        constants[0] = Math.sqrt(points.length);
        // Sums about a point of the data lose no digits to a large mean.
        double origin = points[points.length / 2];
        constants[2 * degree + 1] = origin;
        for (int k = 0; k < degree; k++) {
            int last = k;
            constants[2 * k + 1] = Arrays.stream(points)
                    .map(x -> (x - origin) * Math.pow(at(constants, last, x), 2))
                    .sum();
            constants[2 * k + 2] = 1;
            constants[2 * k + 2] = Math.sqrt(Arrays.stream(points)
                    .map(x -> Math.pow(at(constants, last + 1, x), 2))
                    .sum());
        }
        return constants;
    }

    static double at(double[] constants, int degree, double x) {
        double centred = x - constants[constants.length - 1];
        double before = 0;
        double current = 1 / constants[0];
        for (int k = 0; k < degree; k++) {
            double next =
                    ((centred - constants[2 * k + 1]) * current - constants[2 * k] * before) / constants[2 * k + 2];
            before = current;
            current = next;
        }
        return current;
    }
}
