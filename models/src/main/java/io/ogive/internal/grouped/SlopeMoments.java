package io.ogive.internal.grouped;

import java.io.Serializable;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * The moments of a random slope's regressor, in the rows where its equation applies.
 *
 * @param squares about the mean
 */
public record SlopeMoments(double count, double mean, double squares, double least, double most)
        implements Serializable {
    static SlopeMoments of(double[] values) {
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        double mean = range.getAverage();
        double squares = Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .sum();
        return new SlopeMoments(values.length, mean, squares, range.getMin(), range.getMax());
    }

    /** With those of other rows (Chan, Golub and LeVeque 1983). */
    public SlopeMoments plus(SlopeMoments other) {
        double gap = other.mean - mean;
        double share = other.count / Math.max(1, count + other.count);
        return new SlopeMoments(
                count + other.count,
                mean + share * gap,
                squares + other.squares + count * share * gap * gap,
                Math.min(least, other.least),
                Math.max(most, other.most));
    }

    /** The root mean square about a point. */
    double size(double centre) {
        return Math.sqrt(squares / count + (mean - centre) * (mean - centre));
    }
}
