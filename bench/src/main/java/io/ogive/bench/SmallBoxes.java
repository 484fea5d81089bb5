package io.ogive.bench;

import io.ogive.kernel.internal.normal.BoxMoments;
import io.ogive.kernel.internal.normal.ExactBoxes;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The exact log probability, mean and covariance of each row's bivariate or trivariate box. */
public class SmallBoxes extends BoxSuite {
    @Param({"2", "3"})
    public int dimensions;

    @Setup
    public void prepare() {
        simulate(dimensions);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public BoxMoments moments() {
        scratch.reset();
        return new ExactBoxes(scratch).moments(box);
    }
}
