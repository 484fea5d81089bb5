package io.ogive.bench;

import static io.ogive.bench.Simulated.COLUMNS;
import static io.ogive.bench.Simulated.ROWS;

import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Loops;
import io.ogive.kernel.internal.simd.Machine;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;

/** Only reads as many bytes as the other suites' X holds. No pass over all of X on one thread can be faster. */
public class Bandwidth extends Suite {
    private static final int VALUES = ROWS * COLUMNS;

    private final Loops loops = Machine.of(Kernel.VECTOR, true).loops();
    private final MemorySegment x = Arena.ofAuto().allocate((long) VALUES * Double.BYTES, Columns.ALIGNMENT);

    /** Pages that were never written may all be one page of zeros, which would stay in cache. */
    @Setup
    public void fill() {
        Columns.fill(x, 0.5, VALUES);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public long doubles() {
        return read(VALUES);
    }

    /** The bytes of X in floats. */
    @Benchmark
    @OperationsPerInvocation(ROWS)
    public long floats() {
        return read(VALUES / 2);
    }

    /** A search that finds nothing is the lightest loop that reads every value. Short calls get it compiled soon. */
    private long read(int doubles) {
        long ends = 0;
        for (int from = 0; from < doubles; from += COLUMNS * Columns.ROWS) {
            ends += loops.firstOutside(x, 0, 1, from, Math.min(doubles, from + COLUMNS * Columns.ROWS));
        }
        return ends;
    }
}
