package io.ogive.kernel.internal.simd;

import static io.ogive.kernel.internal.simd.Columns.ROWS;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.ogive.kernel.Jvm;
import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.scalar.ScalarRange;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The float draw's moments, integrated over every one of its 2²³ uniforms, against Commons Statistics. */
class FloatDrawsTest {
    private static final int UNIFORMS = 1 << 23;
    private static final double LIMIT = 1e-6;
    private static final float INFINITY = Float.POSITIVE_INFINITY;

    /** A finer grid, with the largest errors printed, takes {@code -Dogive.test.steps=100}. */
    private static final int STEPS_IN_ONE_SD = Integer.getInteger("ogive.test.steps", 2);

    private final Arena arena = Arena.ofShared();
    private double worstMean;
    private double worstVariance;

    @AfterEach
    void free() {
        arena.close();
    }

    /** From where the limit cuts off nothing up to the hand-over to doubles. Every vector width rounds a lane alike. */
    @Test
    void vectorMomentsAreWithinAMillionthOnAGrid() {
        assumeTrue(Jvm.current() == Jvm.FULL_WIDTH);
        FloatLoops loops = loops(Kernel.VECTOR);
        for (int step = -8 * STEPS_IN_ONE_SD; step <= FloatLoops.FAR * STEPS_IN_ONE_SD; step++) {
            float a = (float) step / STEPS_IN_ONE_SD;
            for (float width : new float[] {INFINITY, 4, 1, 0.1f}) {
                if (a + width >= -FloatLoops.FAR) {
                    assertMoments(loops, a, a + width);
                }
            }
            if (a >= -FloatLoops.FAR) {
                assertMoments(loops, -INFINITY, a);
            }
        }
        System.out.printf("largest errors: mean %.2g, variance %.2g%n", worstMean, worstVariance);
    }

    @ParameterizedTest
    @CsvSource({"-1, Infinity", "-5, -4"})
    void scalarMomentsAreWithinAMillionth(float a, float b) {
        assumeTrue(Jvm.current() == Jvm.NO_FMA);
        assertMoments(loops(Kernel.SCALAR), a, b);
    }

    @ParameterizedTest
    @MethodSource("io.ogive.kernel.Jvm#kernels")
    void eachQuantileIsNearTheExactOne(Kernel kernel) {
        FloatLoops loops = loops(kernel);
        SplittableRandom random = new SplittableRandom(1);
        MemorySegment a = FloatColumns.allocate(arena);
        MemorySegment b = FloatColumns.allocate(arena);
        MemorySegment p = FloatColumns.allocate(arena);
        MemorySegment out = FloatColumns.allocate(arena);
        loops.uniforms(2, p, ROWS);
        for (int row = 0; row < ROWS; row++) {
            FloatColumns.set(a, row, random.nextDouble(-4, 4));
            FloatColumns.set(b, row, FloatColumns.get(a, row) + Math.exp(random.nextDouble(-12, 4)));
            if (row % 8 < 2) {
                FloatColumns.set(p, row, row % 8 == 0 ? 0x1p-24 : 1 - 0x1p-24);
            }
        }
        loops.quantileBetween(a, b, p, out, ROWS);
        for (int row = 0; row < ROWS; row++) {
            double low = FloatColumns.get(a, row);
            double high = FloatColumns.get(b, row);
            double exact = new ScalarRange().set(low, high, high - low).quantile(FloatColumns.get(p, row));
            float z = FloatColumns.get(out, row);
            assertTrue(low <= z && z <= high);
            // Past 5, where a two-sided range seldom draws, the polynomial for its upper end's tail is loose.
            assertEquals(exact, z, exact > 5 ? 1e-3 : 3e-6, low + " to " + high);
        }
    }

    /** Half of the rows are past the hand-over, where the polynomials would give nonsense. */
    @ParameterizedTest
    @CsvSource({"4.01, Infinity", "9, Infinity", "30, Infinity", "-12, 1", "5, 0.5"})
    void farRowsAreDrawnInDoubles(float far, float width) {
        for (Kernel kernel : Jvm.kernels()) {
            FloatLoops loops = loops(kernel);
            MemorySegment a = FloatColumns.constant(arena, 0);
            MemorySegment out = FloatColumns.allocate(arena);
            int n = 501;
            int keys = 20;
            for (int row = 0; row < n; row += 2) {
                FloatColumns.set(a, row, far);
            }
            double sum = 0;
            for (int key = 0; key < keys; key++) {
                if (width == INFINITY) {
                    loops.drawAbove(Counters.key(1, key), MemorySegment.NULL, a, out, n);
                } else {
                    loops.drawBetween(
                            Counters.key(1, key), MemorySegment.NULL, a, FloatColumns.constant(arena, width), out, n);
                }
                for (int row = 0; row < n; row += 2) {
                    sum += FloatColumns.get(out, row);
                }
            }
            int count = keys * Math.ceilDiv(n, 2);
            TruncatedNormalDistribution exact = TruncatedNormalDistribution.of(0, 1, far, far + width);
            assertEquals(exact.getMean(), sum / count, 4 * Math.sqrt(exact.getVariance() / count));
        }
    }

    private FloatLoops loops(Kernel kernel) {
        return Machine.of(kernel, true).floatLoops(arena);
    }

    private void assertMoments(FloatLoops loops, float a, float b) {
        TruncatedNormalDistribution exact = TruncatedNormalDistribution.of(0, 1, a, b);
        double centre = exact.getMean();
        MemorySegment lower = FloatColumns.constant(arena, a);
        MemorySegment upper = FloatColumns.constant(arena, b);
        MemorySegment p = FloatColumns.allocate(arena);
        MemorySegment out = FloatColumns.allocate(arena);
        float[] values = new float[ROWS];
        double first = 0;
        double second = 0;
        for (int from = 0; from < UNIFORMS; from += ROWS) {
            for (int row = 0; row < ROWS; row++) {
                values[row] = (2 * (from + row) + 1) * 0x1p-24f;
            }
            MemorySegment.copy(values, 0, p, JAVA_FLOAT, 0, ROWS);
            if (b == INFINITY) {
                loops.quantileAbove(lower, p, out, ROWS);
            } else {
                loops.quantileBetween(lower, upper, p, out, ROWS);
            }
            MemorySegment.copy(out, JAVA_FLOAT, 0, values, 0, ROWS);
            for (float z : values) {
                first += z - centre;
                second += (z - centre) * (z - centre);
            }
        }
        double bias = first / UNIFORMS;
        double variance = second / UNIFORMS - bias * bias;
        assertEquals(0, bias, LIMIT, "the mean on " + a + " to " + b);
        assertEquals(exact.getVariance(), variance, LIMIT, "the variance on " + a + " to " + b);
        worstMean = Math.max(worstMean, Math.abs(bias));
        worstVariance = Math.max(worstVariance, Math.abs(variance - exact.getVariance()));
    }
}
