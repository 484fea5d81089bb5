package io.ogive.bench;

import io.ogive.kernel.internal.normal.BoxChain;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One Gibbs sweep over the coordinates of each row's box. */
@SuppressWarnings("NullAway.Init") // JMH calls the set-up method first.
public class BoxSweeps extends BoxSuite {
    @Param({"3", "8", "20"})
    public int dimensions;

    private BoxChain chain;
    private long sweeps;

    @Setup
    public void prepare() {
        simulate(dimensions);
        // The inverse of a matrix of equal correlations has the same form.
        double elsewhere = -CORRELATION / (1 - CORRELATION) / (1 + (dimensions - 1) * CORRELATION);
        chain = new BoxChain(box, matrix(dimensions, 1 / (1 - CORRELATION) + elsewhere, elsewhere), tags, 1, scratch);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public BoxChain sweep() {
        chain.sweep(sweeps++);
        return chain;
    }
}
