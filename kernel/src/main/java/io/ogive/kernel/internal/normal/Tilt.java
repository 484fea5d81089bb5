package io.ogive.kernel.internal.normal;

import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.scalar.ScalarRange;

/**
 * The minimax tilting of a box (Botev 2017). Write the box's variables as y = Lz, scaled so that L has a unit diagonal,
 * and draw each z from N(μ, 1) on the range that the earlier ones leave it. The log weight of a draw is
 * ψ(z, μ) = Σ μ²/2 - zμ + log P(range), and the best μ makes its maximum over z least.
 *
 * <p>The search runs over t, the untruncated mean of each y given the earlier ones, which has no constraints. With m the
 * shift of the mean by truncation, y = t + m and z = L⁻¹y, it maximises Σ (m² - z²)/2 + log P, which is concave in y.
 */
final class Tilt {
    private static final int MOST_STEPS = 200;

    /** Newton's method stops when a step would gain less than this in the log acceptance rate. */
    private static final double TOLERANCE = 1e-12;

    /** Terms of a log weight that are larger than this round it by more than 1e-4. */
    private static final double LARGEST_TERM = 5e11;

    /** The coordinates, least likely first, and the standard deviation of each given those before it. */
    final int[] order;

    final double[] sd;
    final double[][] factor;
    final double[] lower;
    final double[] width;
    final double[] shift;

    /** The y of the largest weight, and the log of that weight. */
    final double[] peak;

    final double logBound;

    private final int size;
    private final ScalarRange range = new ScalarRange();

    Tilt(StandardBox box) {
        size = box.size;
        order = new int[size];
        sd = new double[size];
        factor = new double[size][size];
        lower = new double[size];
        width = new double[size];
        shift = new double[size];
        peak = new double[size];
        double[] z = Triangles.forward(factor, means(search(arrange(box))));
        // This recursion makes ψ flat in z at z itself. As ψ is concave, the bound holds however the search ended.
        double bound = 0;
        double terms = 0;
        for (int k = size - 1; k >= 0; k--) {
            double t = Triangles.dot(factor[k], z, k) + shift[k];
            double logMass = at(k, t).logMass();
            peak[k] = t + range.mean();
            bound += shift[k] * (shift[k] / 2 - z[k]) + logMass;
            terms += shift[k] * shift[k] - logMass;
            for (int j = 0; j < k; j++) {
                shift[j] += factor[k][j] * range.mean();
            }
        }
        logBound = bound;
        if (!(terms < LARGEST_TERM)) {
            throw new BadInputException("the box is too far from the mean for its covariance: rounding would distort"
                    + " the weights of the draws");
        }
    }

    /** Factors the correlations, taking next the coordinate that is least likely at the earlier means (Genz 1992). */
    private double[] arrange(StandardBox box) {
        double[][] rows = new double[size][size];
        boolean[] chosen = new boolean[size];
        double[] z = new double[size];
        double[] t = new double[size];
        for (int k = 0; k < size; k++) {
            double least = Double.POSITIVE_INFINITY;
            for (int i = 0; i < size; i++) {
                double conditionalSd = Math.sqrt(1 - Triangles.dot(rows[i], rows[i], k));
                double a = (box.lower[i] - Triangles.dot(rows[i], z, k)) / conditionalSd;
                if (!chosen[i] && !(on(a, box.width[i] / conditionalSd).logMass() >= least)) {
                    least = range.logMass();
                    order[k] = i;
                    sd[k] = conditionalSd;
                    z[k] = range.mean();
                }
            }
            int next = order[k];
            chosen[next] = true;
            lower[k] = box.lower[next] / sd[k];
            width[k] = box.width[next] / sd[k];
            for (int i = 0; i < size; i++) {
                rows[i][k] = (box.correlation[i][next] - Triangles.dot(rows[i], rows[next], k)) / sd[k];
            }
            for (int j = 0; j <= k; j++) {
                factor[k][j] = j == k ? 1 : rows[next][j] / sd[k];
            }
            t[k] = Triangles.dot(factor[k], z, k);
        }
        return t;
    }

    /** Newton's method. With v the truncated variances, dy = v dt, and the Hessian in y is -(LL')⁻¹ - (1 - v)/v. */
    private double[] search(double[] start) {
        double[][] precision = Triangles.inverse(factor);
        double[] t = start;
        for (int step = 0; step < MOST_STEPS; step++) {
            double[] gradient = Triangles.solve(factor, means(t));
            double[] truncatedSd = new double[size];
            double terms = 0;
            double[][] curvature = new double[size][size];
            for (int i = 0; i < size; i++) {
                truncatedSd[i] = Math.max(1e-150, Math.sqrt(at(i, t[i]).variance()));
                terms += range.mean() * range.mean() + t[i] * t[i];
                gradient[i] = truncatedSd[i] * (range.mean() - gradient[i]);
                for (int j = 0; j <= i; j++) {
                    curvature[i][j] =
                            truncatedSd[i] * precision[i][j] * truncatedSd[j] + (i == j ? 1 - range.variance() : 0);
                }
            }
            double[] direction = Triangles.solve(Triangles.factor(curvature), gradient);
            // Near the maximum the objective's rounding hides the gain, and whole steps are right.
            double before = objective(t);
            double floor = before - 64 * Math.ulp(terms + Math.abs(before));
            double[] next = new double[size];
            boolean rose = false;
            for (double length = 1; length > 1e-12 && !rose; length /= 2) {
                for (int i = 0; i < size; i++) {
                    next[i] = t[i] + length * direction[i] / truncatedSd[i];
                }
                rose = objective(next) >= floor;
            }
            t = rose ? next : t;
            if (!rose || Triangles.dot(direction, gradient, size) < TOLERANCE) {
                break;
            }
        }
        return t;
    }

    private double objective(double[] t) {
        double[] z = Triangles.forward(factor, means(t));
        double sum = 0;
        for (int k = 0; k < size; k++) {
            double m = at(k, t[k]).mean();
            sum += (m - z[k]) * (m + z[k]) / 2 + range.logMass();
        }
        return sum;
    }

    private double[] means(double[] t) {
        double[] y = new double[size];
        for (int k = 0; k < size; k++) {
            y[k] = t[k] + at(k, t[k]).mean();
        }
        return y;
    }

    private ScalarRange at(int k, double t) {
        return on(lower[k] - t, width[k]);
    }

    private ScalarRange on(double a, double span) {
        return range.set(a, Double.isFinite(span) ? a + span : span, span);
    }
}
