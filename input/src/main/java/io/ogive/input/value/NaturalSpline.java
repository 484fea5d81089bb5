package io.ogive.input.value;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * One column of R's {@code ns}: a combination of cubic B-splines whose second derivative is 0 at the boundary knots,
 * beyond which it is linear. It is held as a cubic on each interval.
 */
final class NaturalSpline implements DoubleUnaryOperator {
    private static final int ORDER = 4;

    private final double[] knots;

    /** Taylor coefficients below the first knot, about it, and then about each knot for the interval that it starts. */
    private final double[][] pieces;

    private NaturalSpline(double[] knots, double[] padded, double[] weights) {
        this.knots = knots;
        pieces = new double[knots.length + 1][ORDER];
        for (int piece = 0; piece <= knots.length; piece++) {
            boolean outside = piece == 0 || piece == knots.length;
            int interval = Math.clamp(piece - 1, 0, knots.length - 2) + ORDER - 1;
            double factorial = 1;
            for (int power = 0; power < (outside ? 2 : ORDER); power++) {
                factorial *= Math.max(1, power);
                for (int i = interval - ORDER + 1; i <= interval; i++) {
                    pieces[piece][power] += weights[i]
                            * bSpline(padded, i, ORDER, power, interval, knots[Math.max(0, piece - 1)])
                            / factorial;
                }
            }
        }
    }

    /**
     * Takes all the knots in order, with the boundary knots at the ends. The columns are the last of Q in the Householder
     * QR of the two constraints, which makes them R's own and not only of the same span.
     */
    static List<DoubleUnaryOperator> columns(double[] knots, boolean intercept) {
        double[] padded = new double[knots.length + 2 * (ORDER - 1)];
        Arrays.setAll(padded, i -> knots[Math.clamp(i - ORDER + 1, 0, knots.length - 1)]);
        int splines = padded.length - ORDER;
        int first = intercept ? 0 : 1;
        double[] left = new double[splines];
        double[] right = new double[splines];
        for (int i = first; i < splines; i++) {
            left[i] = bSpline(padded, i, ORDER, 2, ORDER - 1, knots[0]);
            right[i] = bSpline(padded, i, ORDER, 2, splines - 1, knots[knots.length - 1]);
        }
        makeReflector(left, first);
        reflect(left, first, right);
        makeReflector(right, first + 1);
        List<DoubleUnaryOperator> columns = new ArrayList<>();
        for (int column = first + 2; column < splines; column++) {
            double[] weights = new double[splines];
            weights[column] = 1;
            reflect(right, first + 1, weights);
            reflect(left, first, weights);
            columns.add(new NaturalSpline(knots, padded, weights));
        }
        return columns;
    }

    private static void makeReflector(double[] v, int pivot) {
        double norm = Arrays.stream(v, pivot, v.length).reduce(0, Math::hypot);
        double signed = v[pivot] < 0 ? -norm : norm;
        Arrays.setAll(v, i -> i < pivot ? 0 : v[i] / signed);
        v[pivot] += 1;
    }

    private static void reflect(double[] v, int pivot, double[] y) {
        double factor =
                IntStream.range(0, v.length).mapToDouble(i -> v[i] * y[i]).sum() / v[pivot];
        Arrays.setAll(y, i -> y[i] - factor * v[i]);
    }

    /** A derivative of B-spline i on the interval from t[interval], by the recurrence of Cox and de Boor. */
    private static double bSpline(double[] t, int i, int order, int derivative, int interval, double x) {
        if (order == 1) {
            return i == interval ? 1 : 0;
        }
        double sum = 0;
        for (int j = i; j <= i + 1; j++) {
            double width = t[j + order - 1] - t[j];
            if (width > 0) {
                double rising = derivative > 0 ? order - 1 : x - t[j];
                double falling = derivative > 0 ? 1 - order : t[j + order - 1] - x;
                sum += (j == i ? rising : falling)
                        / width
                        * bSpline(t, j, order - 1, Math.max(0, derivative - 1), interval, x);
            }
        }
        return sum;
    }

    @Override
    public double applyAsDouble(double x) {
        int piece = 0;
        while (piece < knots.length && x >= knots[piece]) {
            piece++;
        }
        double[] c = pieces[piece];
        double u = x - knots[Math.max(0, piece - 1)];
        return c[0] + u * (c[1] + u * (c[2] + u * c[3]));
    }
}
