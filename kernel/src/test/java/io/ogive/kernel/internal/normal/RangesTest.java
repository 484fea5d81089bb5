package io.ogive.kernel.internal.normal;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Machine;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the models use and the public API does not reach, against the two-sided path that the reference values check. */
class RangesTest {
    private static final String KERNELS = "io.ogive.kernel.Jvm#kernels";
    private static final double[] STARTS = {-1e8, -39, -9, -3, -0.1, 0, 1, 4, 7.99, 8, 8.01, 39, 41, 1e3, 1e8};
    private static final int N = STARTS.length;

    private final Arena arena = Arena.ofConfined();

    @AfterEach
    void free() {
        arena.close();
    }

    @ParameterizedTest
    @MethodSource(KERNELS)
    void oneSidedRangesAgreeWithTwoSidedOnes(Kernel kernel) {
        Ranges one = ranges(kernel);
        Ranges two = ranges(kernel);
        MemorySegment a = column(STARTS);
        MemorySegment open = constant(POSITIVE_INFINITY);
        one.above(a, N);
        two.between(a, open, open, N);
        assertClose(two.logMass, one.logMass, 1e-14);
        assertClose(two.mean, one.mean, 1e-14);
        assertClose(two.lowerDensity, one.mean, 1e-14);
        assertClose(two.variance, one.variance, 1e-10);
        for (double p : new double[] {0x1p-53, 0.3, 1 - 0x1p-53}) {
            MemorySegment expected = constant(0);
            MemorySegment actual = constant(0);
            two.quantileBetween(a, open, open, constant(p), expected, N);
            one.quantileAbove(a, constant(p), actual, N);
            assertClose(expected, actual, 1e-14);
        }
    }

    /** The density at a limit is the size of the log mass's slope there. */
    @ParameterizedTest
    @MethodSource(KERNELS)
    void theDensitiesAtTheLimitsMatchFiniteDifferences(Kernel kernel) {
        Ranges ranges = ranges(kernel);
        double[][] cases = {{-1, 2}, {0.5, 0.51}, {-0.51, -0.5}, {9, 9.5}, {-9.5, -9}, {50, 50.01}, {-50.1, -50}};
        for (double[] range : cases) {
            double a = range[0];
            double b = range[1];
            double h = 1e-4 * (b - a);
            double lower = (logMass(ranges, a - h, b) - logMass(ranges, a + h, b)) / (2 * h);
            double upper = (logMass(ranges, a, b + h) - logMass(ranges, a, b - h)) / (2 * h);
            ranges.between(constant(a), constant(b), constant(b - a), 1);
            assertEquals(lower, Columns.get(ranges.lowerDensity, 0), 1e-6 * lower);
            assertEquals(upper, Columns.get(ranges.upperDensity, 0), 1e-6 * upper);
        }
    }

    @ParameterizedTest
    @MethodSource(KERNELS)
    void onlyRareRowsTakeTheSlowPath(Kernel kernel) {
        Ranges ranges = ranges(kernel);
        ranges.above(column(NEGATIVE_INFINITY, -50, 0, 30, 7), 5);
        assertEquals(1, ranges.rareCount());
        assertEquals(3, ranges.rareRow(0));
    }

    @ParameterizedTest
    @MethodSource(KERNELS)
    void notANumberIsPassedOn(Kernel kernel) {
        Ranges ranges = ranges(kernel);
        MemorySegment out = constant(0);
        ranges.quantileAbove(column(Double.NaN), constant(0.5), out, 1);
        ranges.above(column(Double.NaN), 1);
        for (MemorySegment result : new MemorySegment[] {out, ranges.logMass, ranges.mean, ranges.variance}) {
            assertTrue(Double.isNaN(Columns.get(result, 0)));
        }
    }

    private double logMass(Ranges ranges, double a, double b) {
        ranges.between(constant(a), constant(b), constant(b - a), 1);
        return Columns.get(ranges.logMass, 0);
    }

    private static void assertClose(MemorySegment expected, MemorySegment actual, double relative) {
        for (int row = 0; row < N; row++) {
            double value = Columns.get(expected, row);
            assertEquals(value, Columns.get(actual, row), relative * Math.abs(value) + 1e-300, "from " + STARTS[row]);
        }
    }

    private Ranges ranges(Kernel kernel) {
        return new Ranges(Machine.of(kernel, false).loops(), arena);
    }

    private MemorySegment constant(double value) {
        double[] values = new double[N];
        Arrays.fill(values, value);
        return column(values);
    }

    /** The rest of the column is NaN, which would count as rare if the search read it. */
    private MemorySegment column(double... values) {
        MemorySegment column = Columns.allocate(arena);
        Columns.fill(column, Double.NaN, Columns.ROWS);
        return column.copyFrom(MemorySegment.ofArray(values));
    }
}
