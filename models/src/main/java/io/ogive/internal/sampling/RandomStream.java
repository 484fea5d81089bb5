package io.ogive.internal.sampling;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.scalar.Gauss;
import java.util.function.DoubleUnaryOperator;

/** The few random numbers that a draw of the parameters needs, as a function of one key. */
final class RandomStream {
    private final long key;
    private long counter;

    RandomStream(long key) {
        this.key = key;
    }

    double uniform() {
        return Counters.uniform(key, Counters.tag(counter++));
    }

    /** The key of another stream. */
    long nextKey() {
        return Counters.key(key, counter++);
    }

    double normal() {
        return Gauss.quantile(uniform());
    }

    double exponential() {
        return -StrictMath.log(uniform());
    }

    double[] normals(int count) {
        double[] values = new double[count];
        for (int i = 0; i < count; i++) {
            values[i] = normal();
        }
        return values;
    }

    /** A move from 0 that keeps a unimodal density, by stepping out and shrinking a slice (Neal 2003). */
    double slice(DoubleUnaryOperator logDensity, double width) {
        double level = logDensity.applyAsDouble(0) - exponential();
        if (!Double.isFinite(level + width)) {
            throw new SingularMatrixException();
        }
        double low = -width * uniform();
        double high = low + width;
        while (logDensity.applyAsDouble(low) > level) {
            low -= width;
        }
        while (logDensity.applyAsDouble(high) > level) {
            high += width;
        }
        while (true) {
            double x = low + uniform() * (high - low);
            if (logDensity.applyAsDouble(x) >= level) {
                return x;
            }
            low = x < 0 ? x : low;
            high = x < 0 ? high : x;
        }
    }

    /**
     * A draw from the density xⁿ exp(bx - ax²/2) on x > 0, with n and a positive. Each of the two concave terms of its log
     * lies below its tangent at the mode. Replacing the flatter by that tangent leaves a normal or a gamma envelope.
     */
    double powerNormal(double n, double a, double b) {
        double mode = powerNormalMode(n, a, b);
        // The curvatures differ by b/mode. Often b is zero, and comparing them would leave the choice to rounding.
        boolean normal = b > 0;
        while (true) {
            double x = normal ? mode + normal() / Math.sqrt(a) : mode * gamma(n + 1) / n;
            double excess = x / mode - 1;
            double logProbability =
                    normal ? n * (StrictMath.log1p(excess) - excess) : -0.5 * a * (x - mode) * (x - mode);
            if (StrictMath.log(uniform()) < logProbability) {
                return x;
            }
        }
    }

    /** A Metropolis move on that density, which proposes the mirror image of x in the mode. */
    double reflectPowerNormal(double x, double n, double a, double b) {
        double image = 2 * powerNormalMode(n, a, b) - x;
        double logRatio = n * StrictMath.log(image / x) + (image - x) * (b - 0.5 * a * (image + x));
        return -exponential() < logRatio ? image : x;
    }

    private static double powerNormalMode(double n, double a, double b) {
        double root = Math.sqrt(b * b + 4 * a * n);
        double mode = b > 0 ? (b + root) / (2 * a) : 2 * n / (root - b);
        if (!(mode > 0 && Double.isFinite(mode))) {
            throw new SingularMatrixException();
        }
        return mode;
    }

    /** The step of a move on a normal, given the factor of its precision and the gradient of its log density. */
    double[] normalStep(Cholesky factor, double[] gradient, Move kind) {
        double[] toMean = factor.solve(gradient);
        return Vectors.plus(toMean, 1, kind == Move.REFLECT ? toMean : factor.solveFactor(normals(toMean.length)));
    }

    /** Marsaglia and Tsang (2000), for a shape of 1 or more. */
    private double gamma(double shape) {
        double d = shape - 1.0 / 3;
        while (true) {
            double x = normal();
            double root = 1 + x / Math.sqrt(9 * d);
            double v = root * root * root;
            if (v > 0 && StrictMath.log(uniform()) < 0.5 * x * x + d * (1 - v + StrictMath.log(v))) {
                return d * v;
            }
        }
    }
}
