package io.ogive.bench.papers;

import io.ogive.Fit;
import io.ogive.Status;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The fits of a Monte Carlo experiment.
 *
 * @param fits those whose status is OK, in the order of their numbers
 * @param failed how many others ended with each status
 */
record Replications(List<Fit> fits, Map<Status, Integer> failed) {

    /** Runs replications 0, 1 and so on, side by side on the cores. */
    static Replications of(int count, IntFunction<Fit> replication) {
        List<Fit> fits = new ArrayList<>();
        Map<Status, Integer> failed = new EnumMap<>(Status.class);
        for (Fit fit :
                IntStream.range(0, count).parallel().mapToObj(replication).toList()) {
            if (fit.status() == Status.OK) {
                fits.add(fit);
            } else {
                failed.merge(fit.status(), 1, Integer::sum);
            }
        }
        return new Replications(fits, failed);
    }

    int failures() {
        return failed.values().stream().mapToInt(Integer::intValue).sum();
    }

    double mean(ToDoubleFunction<Fit> value) {
        return fits.stream().mapToDouble(value).sum() / fits.size();
    }

    /** How often a parameter's 95% interval holds a value. */
    double coverage(String name, double truth) {
        return mean(fit -> fit.parameter(name).lower() <= truth
                        && truth <= fit.parameter(name).upper()
                ? 1
                : 0);
    }

    double median(ToDoubleFunction<Fit> value) {
        double[] sorted = fits.stream().mapToDouble(value).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** The sample standard deviation. */
    double spread(ToDoubleFunction<Fit> value) {
        double mean = mean(value);
        double variance = mean(fit -> Math.pow(value.applyAsDouble(fit) - mean, 2));
        return Math.sqrt(variance * fits.size() / (fits.size() - 1));
    }
}
