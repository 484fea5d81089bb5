package io.ogive.kernel;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;

import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.scalar.ScalarRange;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.FloatColumns;
import io.ogive.kernel.internal.simd.FloatLoops;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** One call of {@link FloatTruncatedNormal}: checks and standardises each chunk, and returns to the caller's units. */
final class FloatChunks {
    /** In a narrower range, in standard deviations, a float's error would be over a ten-thousandth of the width. */
    private static final float NARROW = 0x1p-7f;

    private final Chunks chunks;
    private final MemorySegment[] arguments;
    private final FloatLoops loops;
    private final ScalarRange scalarRange = new ScalarRange();
    private final float[] mean = new float[Columns.ROWS];
    private final float[] sd = new float[Columns.ROWS];
    private final float[] lower = new float[Columns.ROWS];
    private final float[] upper = new float[Columns.ROWS];
    private final float[] a = new float[Columns.ROWS];
    private final float[] b = new float[Columns.ROWS];
    private final float[] draws = new float[Columns.ROWS];
    private final MemorySegment aColumn;
    private final MemorySegment bColumn;
    private final MemorySegment drawColumn;

    FloatChunks(Chunks chunks, MemorySegment... arguments) {
        this.chunks = chunks;
        this.arguments = arguments;
        loops = chunks.machine.floatLoops(chunks.arena);
        aColumn = FloatColumns.allocate(chunks.arena);
        bColumn = FloatColumns.allocate(chunks.arena);
        drawColumn = FloatColumns.allocate(chunks.arena);
    }

    void sample(long seed, MemorySegment out) {
        while (chunks.next()) {
            int n = chunks.rows;
            long key = Counters.key(seed, chunks.start);
            read(arguments[0], mean);
            read(arguments[1], sd);
            read(arguments[2], lower);
            read(arguments[3], upper);
            standardize(lower, a, aColumn);
            standardize(upper, b, bColumn);
            loops.uniforms(key, drawColumn, n);
            loops.quantileBetween(aColumn, bColumn, drawColumn, drawColumn, n);
            MemorySegment.copy(drawColumn, JAVA_FLOAT, 0, draws, 0, n);
            restoreUnits(key, n);
            MemorySegment.copy(draws, 0, out, JAVA_FLOAT_UNALIGNED, chunks.start * Float.BYTES, n);
        }
    }

    private void read(MemorySegment values, float[] chunk) {
        if (values.byteSize() > Float.BYTES) {
            MemorySegment.copy(values, JAVA_FLOAT_UNALIGNED, chunks.start * Float.BYTES, chunk, 0, chunks.rows);
        } else if (chunks.start == 0) {
            Arrays.fill(chunk, values.get(JAVA_FLOAT_UNALIGNED, 0));
        }
    }

    private void standardize(float[] limit, float[] standard, MemorySegment column) {
        for (int i = 0; i < chunks.rows; i++) {
            standard[i] = (limit[i] - mean[i]) / sd[i];
        }
        MemorySegment.copy(standard, 0, column, JAVA_FLOAT, 0, chunks.rows);
    }

    /** Every bad value fails the test too, so only the slow path need name it. */
    private void restoreUnits(long key, int n) {
        for (int i = 0; i < n; i++) {
            boolean ordinary = a[i] <= FloatLoops.FAR
                    && b[i] >= -FloatLoops.FAR
                    && b[i] - a[i] >= NARROW
                    && sd[i] > 0
                    && sd[i] + Math.abs(mean[i]) < 1e30f;
            float value = ordinary ? mean[i] + sd[i] * draws[i] : inDoubles(key, i);
            draws[i] = value < lower[i] ? lower[i] : value > upper[i] ? upper[i] : value;
        }
    }

    private float inDoubles(long key, int i) {
        double centre = mean[i];
        double scale = sd[i];
        double low = lower[i];
        double high = upper[i];
        if (!Double.isFinite(centre)) {
            throw chunks.refusal("the mean must be finite, but is " + mean[i], i);
        }
        if (!(scale > 0 && Double.isFinite(scale))) {
            throw chunks.refusal("the standard deviation must be positive and finite, but is " + sd[i], i);
        }
        if (!(low < high)) {
            throw chunks.refusal(
                    "the lower limit must be below the upper limit, but they are " + lower[i] + " and " + upper[i], i);
        }
        double p = Counters.uniform(key, Counters.tag(i));
        return (float) scalarRange
                .set((low - centre) / scale, (high - centre) / scale, (high - low) / scale)
                .quantile(p, centre, scale, low, high);
    }
}
