package io.ogive.kernel;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.POSITIVE_INFINITY;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TruncatedNormalTest {
    private static final String KERNELS = "io.ogive.kernel.Jvm#kernels";

    @ParameterizedTest
    @MethodSource(KERNELS)
    void matchesHighPrecisionValuesInEveryRegion(Kernel kernel) throws IOException {
        ReferenceTable table = new ReferenceTable("truncated.csv");
        double[] lower = table.column("lower");
        double[] upper = table.column("upper");
        double[] p = table.column("p");
        TruncatedNormal normal = TruncatedNormal.of(table.column("mean"), table.column("sd"), lower, upper)
                .on(kernel);
        double[] logMass = table.column("log_mass");
        double[] mean = table.column("truncated_mean");
        double[] variance = table.column("variance");
        double[] quantile = table.column("quantile");
        double[] out = new double[table.size()];

        normal.logMass(out);
        table.assertClose("log_mass", out, i -> 1e-13 * Math.max(1, Math.abs(logMass[i])));
        normal.variance(out);
        table.assertClose("variance", out, i -> 1e-9 * variance[i]);
        normal.mean(out);
        table.assertClose("truncated_mean", out, i -> 1e-11 * Math.sqrt(variance[i]) + 16 * Math.ulp(mean[i]));
        normal.quantile(p, out);
        table.assertClose("quantile", out, i -> 1e-11 * Math.sqrt(variance[i]) + 16 * Math.ulp(quantile[i]));
        for (int i = 0; i < out.length; i++) {
            assertTrue(lower[i] <= out[i] && out[i] <= upper[i], "row " + i);
        }
    }

    @ParameterizedTest
    @MethodSource(KERNELS)
    void agreesWithCommonsStatistics(Kernel kernel) {
        SplittableRandom random = new SplittableRandom(4);
        for (int i = 0; i < 50; i++) {
            double mean = random.nextDouble(-2, 2);
            double sd = random.nextDouble(1, 3);
            double lower = random.nextDouble(-2, 1);
            double upper = i % 3 == 0 ? POSITIVE_INFINITY : lower + random.nextDouble(0.5, 4);
            double p = random.nextDouble();
            TruncatedNormalDistribution oracle = TruncatedNormalDistribution.of(mean, sd, lower, upper);
            TruncatedNormal normal = one(mean, sd, lower, upper).on(kernel);
            assertEquals(oracle.getMean(), value(normal::mean), 1e-12);
            assertEquals(oracle.getVariance(), value(normal::variance), 1e-11);
            assertEquals(oracle.inverseCumulativeProbability(p), quantile(normal, p), 1e-10);
        }
    }

    @ParameterizedTest
    @MethodSource(KERNELS)
    void theExtremeQuantilesAreTheLimitsThemselves(Kernel kernel) {
        double[] limits = {NEGATIVE_INFINITY, -1e8, -38.3, -9, -0.3, 0, 1e-9, 0.7, 5, 38.3, 1e4, POSITIVE_INFINITY};
        for (int i = 0; i < limits.length; i++) {
            for (int j = i + 1; j < limits.length; j++) {
                TruncatedNormal normal = one(0.1, 1, limits[i], limits[j]).on(kernel);
                assertEquals(limits[i], quantile(normal, 0));
                assertEquals(limits[j], quantile(normal, 1));
            }
        }
    }

    /** The variance in standard units underflows in both cases, though the answer is an ordinary number. */
    @ParameterizedTest
    @MethodSource(KERNELS)
    void aHugeStandardDeviationLeavesAUniformOrAnExponential(Kernel kernel) {
        TruncatedNormal uniform = one(0, 1e200, 2, 5).on(kernel);
        assertEquals(3.5, value(uniform::mean), 1e-14);
        assertEquals(9.0 / 12, value(uniform::variance), 1e-14);
        assertEquals(2.75, quantile(uniform, 0.25), 1e-14);

        // The rate is (lower - mean)/sd² = 1e80.
        TruncatedNormal exponential = one(-1e280, 1e100, 0, POSITIVE_INFINITY).on(kernel);
        assertEquals(1, 1e80 * value(exponential::mean), 1e-14);
        assertEquals(1, 1e160 * value(exponential::variance), 1e-14);
        assertEquals(Math.log(2), 1e80 * quantile(exponential, 0.5), 1e-14);
    }

    @Test
    void unalignedSegmentsGiveTheBitsOfArrays() {
        double[] mean = new SplittableRandom(5).doubles(1_300, -20, 20).toArray();
        double[] expected = new double[mean.length];
        double[] sd = {2};
        double[] lower = {0};
        double[] upper = {3};
        TruncatedNormal.sample(mean, sd, lower, upper, 7, expected);
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment out = unaligned(arena, new double[mean.length]);
            TruncatedNormal.sample(
                    unaligned(arena, mean),
                    unaligned(arena, sd),
                    unaligned(arena, lower),
                    unaligned(arena, upper),
                    7,
                    out);
            assertArrayEquals(expected, out.toArray(JAVA_DOUBLE_UNALIGNED));
        }
    }

    private static MemorySegment unaligned(Arena arena, double[] values) {
        return arena.allocate(3 + (long) Double.BYTES * values.length)
                .asSlice(3)
                .copyFrom(MemorySegment.ofArray(values));
    }

    static TruncatedNormal one(double mean, double sd, double lower, double upper) {
        return TruncatedNormal.of(new double[] {mean}, new double[] {sd}, new double[] {lower}, new double[] {upper});
    }

    private static double quantile(TruncatedNormal normal, double p) {
        return value(out -> normal.quantile(new double[] {p}, out));
    }

    private static double value(Consumer<double[]> function) {
        double[] out = new double[1];
        function.accept(out);
        return out[0];
    }
}
