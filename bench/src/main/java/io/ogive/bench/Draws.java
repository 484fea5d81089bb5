package io.ogive.bench;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.normal.Ranges;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.FloatColumns;
import io.ogive.kernel.internal.simd.FloatLoops;
import io.ogive.kernel.internal.simd.Loops;
import io.ogive.kernel.internal.simd.Machine;
import io.ogive.kernel.internal.simd.Rounding;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;
import org.apache.commons.rng.UniformRandomProvider;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Setup;

/** One truncated normal draw for each row, with the making of its random numbers. */
public class Draws extends RangeSuite {
    private final MemorySegment tags = Columns.allocate(arena);
    private final MemorySegment uniforms = Columns.allocate(arena);
    private final MemorySegment out = Columns.allocate(arena);
    private final UniformRandomProvider generator = new SplittableRandom(2)::nextLong;
    private long iteration;

    private final FloatLoops vectorFloatLoops = Machine.of(Kernel.VECTOR, true).floatLoops(arena);
    private final FloatLoops scalarFloatLoops = Machine.of(Kernel.SCALAR, true).floatLoops(arena);
    private final MemorySegment floatLower = FloatColumns.allocate(arena);
    private final MemorySegment floatWidth = FloatColumns.allocate(arena);

    @Setup
    public void prepareRows() {
        for (int row = 0; row < ROWS; row++) {
            tags.setAtIndex(JAVA_LONG, row, Counters.tag(row));
        }
        new Rounding().round(lower, floatLower, ROWS);
        new Rounding().round(width, floatWidth, ROWS);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public MemorySegment vector() {
        return draw(vectorLoops, vectorRanges);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public MemorySegment scalar() {
        return draw(scalarLoops, scalarRanges);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public MemorySegment commons() {
        for (int row = 0; row < ROWS; row++) {
            Columns.set(out, row, distribution(row).createSampler(generator).sample());
        }
        return out;
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public MemorySegment vectorFloats() {
        return draw(vectorFloatLoops);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public MemorySegment scalarFloats() {
        return draw(scalarFloatLoops);
    }

    private MemorySegment draw(FloatLoops loops) {
        long key = Counters.key(1, iteration++);
        if (shape == Shape.TWO_SIDED) {
            loops.drawBetween(key, tags, floatLower, floatWidth, out, ROWS);
        } else {
            loops.drawAbove(key, tags, floatLower, out, ROWS);
        }
        return out;
    }

    private MemorySegment draw(Loops loops, Ranges ranges) {
        loops.uniforms(Counters.key(1, iteration++), tags, uniforms, ROWS);
        if (shape == Shape.TWO_SIDED) {
            ranges.quantileBetween(lower, upper, width, uniforms, out, ROWS);
        } else {
            ranges.quantileAbove(lower, uniforms, out, ROWS);
        }
        return out;
    }
}
