package io.ogive.kernel.internal.simd;

import static io.ogive.kernel.internal.simd.Columns.ROWS;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.Jvm;
import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.scalar.Counters;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The float generator under keys made as a sampler makes them. Each test has a level of about 1e-4. */
class FloatUniformsTest {
    private static final int SWEEPS = 1_000;

    private final Arena arena = Arena.ofShared();
    private final FloatLoops loops = Machine.of(Kernel.SCALAR, true).floatLoops(arena);
    private final MemorySegment column = FloatColumns.allocate(arena);

    @AfterEach
    void free() {
        arena.close();
    }

    @Test
    void theTwinsGiveTheSameBits() {
        for (Kernel kernel : Jvm.kernels()) {
            MemorySegment out = FloatColumns.allocate(arena);
            Machine.of(kernel, true).floatLoops(arena).uniforms(key(1, 2, 3), out, ROWS);
            assertArrayEquals(uniforms(1, 2, 3), out.toArray(JAVA_FLOAT));
        }
    }

    @Test
    void noTwoIndicesShareAHash() {
        assertEquals(ROWS, Arrays.stream(FloatLoops.INDEX_HASHES).distinct().count());
    }

    /** A uniform and its neighbour along one index fill a square evenly, in their highest, middle and lowest bits. */
    @ParameterizedTest
    @CsvSource({"1, 0, 0, 0", "2, 0, 0, 0", "16, 0, 0, 0", "256, 0, 0, 0", "0, 1, 0, 0", "0, 0, 1, 0", "0, 0, 0, 1"})
    void neighboursAreIndependent(int rows, int blocks, int sweeps, int chains) {
        int[] shifts = {18, 9, 0};
        int[][] counts = new int[shifts.length][32 * 32];
        for (int sweep = 0; sweep < 2 * SWEEPS; sweep += 2) {
            float[] here = uniforms(0, sweep, 0);
            float[] there = uniforms(chains, sweep + sweeps, blocks);
            for (int row = 0; row < ROWS; row++) {
                for (int s = 0; s < shifts.length && (row & rows) == 0; s++) {
                    counts[s][32 * (bits(here[row]) >> shifts[s] & 31) + (bits(there[row + rows]) >> shifts[s] & 31)]++;
                }
            }
        }
        for (int[] cells : counts) {
            double expected = Arrays.stream(cells).average().orElseThrow();
            assertChiSquared(
                    Arrays.stream(cells)
                            .mapToDouble(count -> (count - expected) * (count - expected) / expected)
                            .sum(),
                    cells.length - 1);
        }
    }

    /** A sweep uses sums over rows, whose variance would show a correlation too slight for any pair. */
    @Test
    void sumsOverRowsSweepsAndChainsHaveTheVarianceOfIndependentOnes() {
        int chains = 4;
        double[] byRow = new double[ROWS];
        double overRows = 0;
        double overChains = 0;
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            double[] together = new double[ROWS];
            for (int chain = 0; chain < chains; chain++) {
                float[] u = uniforms(chain, sweep, 0);
                double sum = 0;
                for (int row = 0; row < ROWS; row++) {
                    sum += u[row] - 0.5;
                    together[row] += u[row] - 0.5;
                    byRow[row] += u[row] - 0.5;
                }
                overRows += 12 * sum * sum / ROWS;
            }
            double all = Arrays.stream(together).sum();
            overChains += 12 * all * all / (chains * ROWS);
        }
        assertChiSquared(overRows, chains * SWEEPS);
        assertChiSquared(overChains, SWEEPS);
        assertChiSquared(
                Arrays.stream(byRow)
                        .map(sum -> 12 * sum * sum / (chains * SWEEPS))
                        .sum(),
                ROWS);
    }

    private static void assertChiSquared(double statistic, int degrees) {
        double p = ChiSquaredDistribution.of(degrees).survivalProbability(statistic);
        assertTrue(p > 2e-5 && p < 1 - 2e-5, "p = " + p);
    }

    private static int bits(float uniform) {
        return (int) (uniform * (1 << 23));
    }

    private float[] uniforms(int chain, int sweep, int block) {
        loops.uniforms(key(chain, sweep, block), column, ROWS);
        return column.toArray(JAVA_FLOAT);
    }

    private static long key(int chain, int sweep, int block) {
        return Counters.key(Counters.key(Counters.key(1991, chain), sweep), Counters.tag((long) block * ROWS));
    }
}
