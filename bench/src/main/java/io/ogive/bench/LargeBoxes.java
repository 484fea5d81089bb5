package io.ogive.bench;

import io.ogive.kernel.internal.normal.BoxMoments;
import io.ogive.kernel.internal.normal.Lattice;
import io.ogive.kernel.internal.normal.LatticeBoxes;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The simulated log probability, mean and covariance of each row's box, on a lattice of 256 points. */
@SuppressWarnings("NullAway.Init") // JMH calls the set-up method first.
public class LargeBoxes extends BoxSuite {
    private static final int POINTS = 256;

    @Param({"4", "8", "20"})
    public int dimensions;

    private Lattice lattice;

    @Setup
    public void prepare() {
        simulate(dimensions);
        lattice = new Lattice(POINTS, dimensions - 1);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public BoxMoments moments() {
        scratch.reset();
        return LatticeBoxes.moments(box, box.lower(), tags, lattice, 1, scratch);
    }
}
