package io.ogive.internal.optimize;

import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.scalar.Gauss;
import java.io.Serializable;
import java.util.Arrays;

/** One sample of standard normals that serves every row (Ruud 1991, equation 6.11), sorted and summed for look-up. */
public final class SharedSample implements Serializable {
    private final double[] sorted;
    private final double[] sumsBefore;

    public SharedSample(long key, int size) {
        sorted = new double[size];
        for (int i = 0; i < size; i++) {
            sorted[i] = Gauss.quantile(Counters.uniform(key, Counters.tag(i)));
        }
        Arrays.sort(sorted);
        sumsBefore = new double[size + 1];
        for (int i = 0; i < size; i++) {
            sumsBefore[i + 1] = sumsBefore[i] + sorted[i];
        }
    }

    /** The mean of the members in [low, high], or the given value if there is none. */
    public double mean(double low, double high, double ifEmpty) {
        int from = countBelow(low);
        int to = countBelow(high);
        return to > from ? (sumsBefore[to] - sumsBefore[from]) / (to - from) : ifEmpty;
    }

    private int countBelow(double x) {
        int found = Arrays.binarySearch(sorted, x);
        return found >= 0 ? found : -found - 1;
    }
}
