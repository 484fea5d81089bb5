package io.ogive.internal.sampling;

import io.ogive.kernel.internal.Counters;
import io.ogive.kernel.internal.Gauss;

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

    double normal() {
        return Gauss.quantile(uniform());
    }

    double[] normals(int count) {
        double[] values = new double[count];
        for (int i = 0; i < count; i++) {
            values[i] = normal();
        }
        return values;
    }

    double chiSquared(double degrees) {
        return 2 * gamma(degrees / 2);
    }

    /** Marsaglia and Tsang (2000). */
    private double gamma(double shape) {
        if (shape < 1) {
            return gamma(shape + 1) * StrictMath.pow(uniform(), 1 / shape);
        }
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
