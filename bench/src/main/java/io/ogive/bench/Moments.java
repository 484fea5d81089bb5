package io.ogive.bench;

import io.ogive.kernel.internal.normal.Ranges;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;

/** The mean and variance of each row's range. Ogive's loops also give the log mass; Commons Statistics does not. */
public class Moments extends RangeSuite {
    @Benchmark
    @OperationsPerInvocation(ROWS)
    public Ranges vector() {
        return moments(vectorRanges);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public Ranges scalar() {
        return moments(scalarRanges);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public double commons() {
        double sum = 0;
        for (int row = 0; row < ROWS; row++) {
            TruncatedNormalDistribution distribution = distribution(row);
            sum += distribution.getMean() + distribution.getVariance();
        }
        return sum;
    }

    private Ranges moments(Ranges ranges) {
        if (shape == Shape.TWO_SIDED) {
            ranges.between(lower, upper, width, ROWS);
        } else {
            ranges.above(lower, ROWS);
        }
        return ranges;
    }
}
