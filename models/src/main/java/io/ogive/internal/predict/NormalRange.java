package io.ogive.internal.predict;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The probability P that a normal of mean μ and variance v lies in a range, and what follows from it, in some rows.
 *
 * <p>With standardised ends a and b, the k-th derivative of P by μ is P h_k / s^k, where h_k = (He(a) φ(a) - He(b) φ(b)) / P for the
 * Hermite polynomial of degree k - 1. The expectation of anything obeys the heat equation, so its derivative by v is half of its
 * second by μ. The mean in the range is μ + v ∂ log P / ∂μ.
 */
final class NormalRange {
    /** The mean's derivatives are differences of powers of an end, and of 1 / width. Within these they keep eight digits. */
    private static final double FAR = 20;

    private static final double NARROW = 0.01;

    private final double[] mu;
    private final double[] sd;
    private final double[] low;
    private final double[] high;
    private final int n;
    private final double[] perSd;

    /** The ends, with zero for an infinite one, whose density is zero. */
    private final double[] a;

    private final double[] b;
    private final Boxes.Faces faces;
    private final double[] p;

    /** By k - 1 and row. */
    private final double[] @Nullable [] h = new double[5][];

    /** A function of μ and v. Each part is worked out when it is asked for. */
    interface Partials {
        /** The derivative of these orders, which sum to at most 2. */
        double[] of(int byMean, int byVariance);
    }

    /** No range may be empty, and nothing NaN. */
    NormalRange(double[] mu, double[] sd, double[] low, double[] high, Boxes boxes) {
        this.mu = mu;
        this.sd = sd;
        this.low = low;
        this.high = high;
        n = mu.length;
        perSd = new double[n];
        a = new double[n];
        b = new double[n];
        for (int row = 0; row < n; row++) {
            perSd[row] = 1 / sd[row];
        }
        standardise(low, a);
        standardise(high, b);
        faces = boxes.faces(a, b);
        p = faces.probability();
        for (int row = 0; row < n; row++) {
            a[row] = Double.isInfinite(a[row]) ? 0 : a[row];
            b[row] = Double.isInfinite(b[row]) ? 0 : b[row];
        }
    }

    private void standardise(double[] end, double[] into) {
        for (int row = 0; row < n; row++) {
            into[row] = (end[row] - mu[row]) * perSd[row];
        }
    }

    /** Whether the derivatives of the mean in the range keep their digits in every row. */
    static boolean isTame(double[] mu, double[] sd, double[] low, double[] high) {
        for (int row = 0; row < mu.length; row++) {
            double far = FAR * sd[row];
            if (!(low[row] - mu[row] < far && mu[row] - high[row] < far && high[row] - low[row] > NARROW * sd[row])) {
                return false;
            }
        }
        return true;
    }

    /** Adds a Hermite polynomial times a density. The density comes first, so that a zero silences an end whose powers overflow. */
    private static void addFace(double sign, int degree, double[] x, double[] density, double[] sum) {
        switch (degree) {
            case 0 -> RowSums.add(sign, density, sum);
            case 1 -> {
                for (int row = 0; row < sum.length; row++) {
                    sum[row] += sign * density[row] * x[row];
                }
            }
            case 2 -> {
                for (int row = 0; row < sum.length; row++) {
                    sum[row] += sign * (density[row] * x[row] * x[row] - density[row]);
                }
            }
            default -> {
                // He_k(x) = x He_(k-1)(x) - (k - 1) He_(k-2)(x).
                addFace(sign, degree - 1, x, RowSums.product(density, x), sum);
                addFace(-sign * (degree - 1), degree - 2, x, density, sum);
            }
        }
    }

    private double[] h(int k) {
        double[] column = h[k - 1];
        if (column == null) {
            column = new double[n];
            addFace(1, k - 1, a, faces.lower(), column);
            addFace(-1, k - 1, b, faces.upper(), column);
            h[k - 1] = column;
        }
        return column;
    }

    /** Multiplies a new column by a factor over a power of s. */
    private double[] scaled(double factor, int power, double[] column) {
        for (int k = 0; k < power; k++) {
            for (int row = 0; row < n; row++) {
                column[row] *= perSd[row];
            }
        }
        for (int row = 0; factor != 1 && row < n; row++) {
            column[row] *= factor;
        }
        return column;
    }

    private double[] probability(int order, int byVariance) {
        double factor = 1.0 / (1 << byVariance);
        return order == 0 ? p : scaled(factor, order, RowSums.product(p, h(order)));
    }

    Partials probability() {
        return (byMean, byVariance) -> probability(byMean + 2 * byVariance, byVariance);
    }

    /** The probability's derivative by one end. */
    Partials byEnd(boolean upper) {
        double[] end = upper ? b : a;
        double[] density = upper ? faces.upper() : faces.lower();
        return (byMean, byVariance) -> {
            int order = byMean + 2 * byVariance;
            double[] column = new double[n];
            addFace(1, order, end, RowSums.product(p, density), column);
            return scaled((upper ? 1.0 : -1.0) / (1 << byVariance), order + 1, column);
        };
    }

    /** The mean of the value that is censored at the ends, whose derivative by μ is P. */
    Partials censoredMean(Boxes boxes) {
        return (byMean, byVariance) ->
                byMean + byVariance == 0 ? censored(boxes) : probability(byMean + 2 * byVariance - 1, byVariance);
    }

    private double[] censored(Boxes boxes) {
        double[] mean = RowSums.product(p, within(0, 0));
        double[] upperTail = null;
        for (int row = 0; row < n; row++) {
            boolean hasLow = Double.isFinite(low[row]);
            boolean hasHigh = Double.isFinite(high[row]);
            double outside = 1 - p[row];
            double above = hasHigh ? outside : 0;
            // A single tail is what the middle leaves, and needs no integral of its own.
            if (hasLow && hasHigh) {
                if (upperTail == null) {
                    double[] top = new double[n];
                    Arrays.fill(top, Double.POSITIVE_INFINITY);
                    upperTail = boxes.faces(b, top).probability();
                }
                above = upperTail[row];
            }
            mean[row] += (hasLow ? (outside - above) * low[row] : 0) + (hasHigh ? above * high[row] : 0);
        }
        return mean;
    }

    /** The mean in the range. */
    Partials meanWithin() {
        return this::within;
    }

    private double[] within(int byMean, int byVariance) {
        int order = byMean + 2 * byVariance;
        double[] h1 = h(1);
        double[] column = new double[n];
        if (order == 0) {
            for (int row = 0; row < n; row++) {
                column[row] = mu[row] + sd[row] * h1[row];
            }
            return column;
        }
        double[] h2 = h(2);
        double[] h3 = h(Math.min(3, order + 1));
        double[] h4 = h(Math.min(4, order + 1));
        double[] h5 = h(order + 1);
        for (int row = 0; row < n; row++) {
            // The derivatives of log P by μ, in units of s.
            double l1 = h1[row];
            double l2 = h2[row] - l1 * l1;
            double l3 = h3[row] - l1 * (3 * l2 + l1 * l1);
            if (byVariance == 0) {
                column[row] = byMean == 1 ? 1 + l2 : l3;
            } else if (order == 2) {
                column[row] = l1 + l3 / 2 + l1 * l2;
            } else if (order == 3) {
                double l4 = h4[row] - 4 * l1 * l3 - 3 * l2 * l2 - l1 * l1 * (6 * l2 + l1 * l1);
                column[row] = l2 + l4 / 2 + l2 * l2 + l1 * l3;
            } else {
                column[row] = l3 + 2 * l1 * l2 + (h5[row] - l1 * h4[row] - 2 * h2[row] * (h3[row] - l1 * h2[row])) / 4;
            }
        }
        return scaled(1, order - 1, column);
    }
}
