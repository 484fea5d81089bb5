package io.ogive.internal.absorbed;

import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The equations D'WDx = b of a weighted projection on the levels. The factor with the most levels is solved for exactly, and the
 * others by conjugate gradients, whose step costs one round of alternating projections (Gaure 2013; Stammann 2018) and needs about
 * the root of their number. The matrix is singular, and any solution serves.
 */
final class LevelSystem {
    private static final int MOST_STEPS = 20_000;

    /** A squared residual this far below the solution's is rounding. */
    private static final double ROUNDING = 1e-26;

    /** A direction with this share of the diagonal's curvature has none. */
    private static final double FLAT = 1e-14;

    /** A level with less information has lost its digits to underflow. */
    private static final double LEAST_INFORMATION = 1e-200;

    /** The sum of the weights in each level. */
    final double[] diagonal;

    /** One over that, or zero. */
    final double[] inverse;

    private final Indicators indicators;
    private final double[] weights;
    private final int largest;
    private final int[] others;
    private volatile boolean exhausted;

    /** The weights are by row, and must not change while it is in use. */
    LevelSystem(Indicators indicators, double[] weights) {
        this.indicators = indicators;
        this.weights = weights;
        diagonal = new double[indicators.size];
        indicators.addSums(weights, diagonal);
        inverse = new double[diagonal.length];
        for (int level = 0; level < inverse.length; level++) {
            inverse[level] = diagonal[level] > LEAST_INFORMATION ? 1 / diagonal[level] : 0;
        }
        int most = 0;
        for (int f = 1; f < indicators.factors.size(); f++) {
            most = indicators.factors.get(f).size()
                            > indicators.factors.get(most).size()
                    ? f
                    : most;
        }
        largest = most;
        others = new int[indicators.factors.size() - 1];
        for (int i = 0; i < others.length; i++) {
            others[i] = i < largest ? i : i + 1;
        }
    }

    /** Whether some solution stopped at the limit of steps. */
    boolean isExhausted() {
        return exhausted;
    }

    /**
     * Improves x in place, and returns b - D'WDx. It ends when the squared residual, over the diagonal, is within a tolerance or
     * within a share of x'b.
     */
    double[] solve(double[] b, double[] x, double tolerance, double share) {
        double[] residual = new double[x.length];
        complete(b, x, residual);
        double size = squared(residual);
        double enough = Math.max(tolerance, Math.max(share, ROUNDING) * (Math.abs(Vectors.dot(b, x)) + size));
        if (!(size > enough)) {
            return residual;
        }
        double[] direction = new double[x.length];
        double[] change = new double[x.length];
        double kept = 0;
        for (int step = 0; size > enough; step++) {
            if (step == MOST_STEPS || Thread.currentThread().isInterrupted()) {
                exhausted = true;
                break;
            }
            double diagonalCurvature = turn(direction, kept, residual);
            complete(null, direction, change);
            double curvature = -Vectors.dot(direction, change);
            if (!(curvature > FLAT * diagonalCurvature)) {
                break;
            }
            add(size / curvature, direction, x);
            add(size / curvature, change, residual);
            double next = squared(residual);
            kept = next / size;
            size = next;
        }
        return residual;
    }

    /** Sets the largest factor's part of x to what the others' imply, and gives the residual, which is zero there. */
    private void complete(double @Nullable [] b, double[] x, double[] residual) {
        int from = indicators.start(largest);
        int to = indicators.end(largest);
        Arrays.fill(x, from, to, 0);
        for (int f : others) {
            if (!isZero(x, indicators.start(f), indicators.end(f))) {
                indicators.addCrossed(weights, f, x, largest, x);
            }
        }
        divide(b, x, from, to);
        Arrays.fill(residual, 0);
        for (int f : others) {
            for (int source = 0; source <= others.length; source++) {
                if (source != f) {
                    indicators.addCrossed(weights, source, x, f, residual);
                }
            }
            for (int level = indicators.start(f); level < indicators.end(f); level++) {
                residual[level] = (b == null ? 0 : b[level]) - residual[level] - diagonal[level] * x[level];
            }
        }
    }

    private static boolean isZero(double[] x, int from, int to) {
        int level = from;
        while (level < to && x[level] == 0) {
            level++;
        }
        return level == to;
    }

    private void divide(double @Nullable [] b, double[] x, int from, int to) {
        for (int level = from; level < to; level++) {
            x[level] = ((b == null ? 0 : b[level]) - x[level]) * inverse[level];
        }
    }

    /** Makes the next direction, and returns its squared length under the diagonal. */
    private double turn(double[] direction, double kept, double[] residual) {
        double length = 0;
        for (int f : others) {
            for (int level = indicators.start(f); level < indicators.end(f); level++) {
                direction[level] = kept * direction[level] + inverse[level] * residual[level];
                length += diagonal[level] * direction[level] * direction[level];
            }
        }
        return length;
    }

    private double squared(double[] residual) {
        double sum = 0;
        for (int f : others) {
            for (int level = indicators.start(f); level < indicators.end(f); level++) {
                sum += inverse[level] * residual[level] * residual[level];
            }
        }
        return sum;
    }

    /** y += ax. */
    static void add(double a, double[] x, double[] y) {
        for (int i = 0; i < y.length; i++) {
            y[i] += a * x[i];
        }
    }
}
