package io.ogive.bench;

import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.normal.Ranges;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Loops;
import io.ogive.kernel.internal.simd.Machine;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One block of standard normals, each with a range of its own, as a pass meets them. */
public abstract class RangeSuite extends Suite {
    static final int ROWS = Columns.ROWS;

    /** Where the ranges lie. */
    public enum Shape {
        ONE_SIDED,
        TWO_SIDED,
        /** One-sided, and 10 to 30 standard deviations out, so that every row takes the slow path. */
        FAR_TAIL
    }

    @Param
    public Shape shape = Shape.ONE_SIDED;

    final Arena arena = Arena.ofAuto();
    final MemorySegment lower = Columns.allocate(arena);
    final MemorySegment upper = Columns.allocate(arena);
    final MemorySegment width = Columns.allocate(arena);
    final Loops vectorLoops = Machine.of(Kernel.VECTOR, true).loops();
    final Loops scalarLoops = Machine.of(Kernel.SCALAR, true).loops();
    final Ranges vectorRanges = new Ranges(vectorLoops, arena);
    final Ranges scalarRanges = new Ranges(scalarLoops, arena);

    @Setup
    public void placeRanges() {
        SplittableRandom random = new SplittableRandom(1);
        for (int row = 0; row < ROWS; row++) {
            double start = shape == Shape.FAR_TAIL ? random.nextDouble(10, 30) : random.nextGaussian();
            double length = shape == Shape.TWO_SIDED ? random.nextDouble(0.5, 2) : Double.POSITIVE_INFINITY;
            Columns.set(lower, row, start);
            Columns.set(upper, row, start + length);
            Columns.set(width, row, length);
        }
    }

    /** Commons Statistics needs an object for each range, and the ranges change in every pass. */
    TruncatedNormalDistribution distribution(int row) {
        return TruncatedNormalDistribution.of(0, 1, Columns.get(lower, row), Columns.get(upper, row));
    }
}
