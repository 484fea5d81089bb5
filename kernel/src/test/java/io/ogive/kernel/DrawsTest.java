package io.ogive.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Goodness of fit of truncated draws and of uniforms. Each test has a level of about 1e-4. */
class DrawsTest {
    private static final int DRAWS = 4_000;
    private static final int UNIFORMS = 40_000;

    /** Kolmogorov's distribution has 2 exp(-2 × 2.23²) = 1e-4 above this. */
    private static final double KOLMOGOROV = 2.23;

    @ParameterizedTest
    @CsvSource({
        "-Infinity, Infinity", "0, Infinity", "-Infinity, 1.5", "-1, 2", "7.9, 8.2", "-Infinity, -8.1",
        "40, Infinity", "-Infinity, -5000", "1e6, Infinity", "3000, 3000.001", "1, 1.0000001", "-1e-12, 2e-12",
        "-200.0000001, -200"
    })
    void drawsFollowTheIntegralOfTheDensity(double lower, double upper) {
        long seed = Double.hashCode(lower) + 31L * Double.hashCode(upper);
        for (Kernel kernel : Jvm.kernels()) {
            double[] draws = new double[DRAWS];
            TruncatedNormalTest.one(0, 1, lower, upper).on(kernel).sample(seed, draws);
            Arrays.sort(draws);
            assertTrue(lower <= draws[0] && draws[DRAWS - 1] <= upper);
            assertUniform(cdfByQuadrature(draws, lower, upper));
        }
    }

    @Test
    void aDrawIsTheQuantileAtItsUniform() {
        TruncatedNormal normal = TruncatedNormalTest.one(1, 2, 0, 9);
        double[] expected = uniforms(11, 1_500);
        normal.quantile(expected, expected);
        double[] draws = new double[expected.length];
        normal.sample(11, draws);
        assertArrayEquals(expected, draws);
    }

    @Test
    void uniformsAreUniformInsideTheOpenInterval() {
        double[] u = uniforms(0, UNIFORMS);
        Arrays.sort(u);
        assertTrue(0 < u[0] && u[UNIFORMS - 1] < 1);
        assertUniform(u);
    }

    /** The short job runs on the scalar kernel, and the long one on the vector kernel where there is one. */
    @Test
    void aUniformDependsOnItsSeedAndIndexAlone() {
        assertArrayEquals(uniforms(3, 777), Arrays.copyOf(uniforms(3, UNIFORMS), 777));
    }

    @Test
    void neighbouringRowsAndSeedsAreIndependent() {
        double[] u = uniforms(1, UNIFORMS);
        for (int lag : new int[] {1, 2, 8, 512}) {
            assertIndependent(u, u, lag);
        }
        for (long seed : new long[] {0, 2, -1, 1 + (1L << 32)}) {
            double[] other = uniforms(seed, UNIFORMS);
            assertIndependent(u, other, 0);
            assertIndependent(u, other, 1);
            assertIndependent(other, u, 1);
        }
    }

    @Test
    void oneRowIsUniformAcrossConsecutiveSeeds() {
        double[] first = new double[1_000];
        Arrays.setAll(first, seed -> uniforms(seed, 1)[0]);
        assertIndependent(first, first, 1);
        Arrays.sort(first);
        assertUniform(first);
    }

    /** Simpson's rule between sorted draws, on the density relative to its mode. It shares nothing with the kernel. */
    private static double[] cdfByQuadrature(double[] sorted, double lower, double upper) {
        double mode = Math.clamp(0.0, lower, upper);
        double reach = Math.min(9, 40 / Math.abs(mode));
        double[] cdf = new double[sorted.length];
        double from = Math.max(lower - mode, -reach);
        double mass = 0;
        for (int i = 0; i < sorted.length; i++) {
            mass += integral(mode, from, sorted[i] - mode, i == 0 ? 200 : 1);
            from = sorted[i] - mode;
            cdf[i] = mass;
        }
        double total = mass + integral(mode, from, Math.min(upper - mode, reach), 200);
        return Arrays.stream(cdf).map(value -> value / total).toArray();
    }

    private static double integral(double mode, double from, double to, int panels) {
        double h = (to - from) / panels;
        double sum = 0;
        for (int k = 0; k < panels; k++) {
            double d = from + k * h;
            sum += density(mode, d) + 4 * density(mode, d + h / 2) + density(mode, d + h);
        }
        return sum * h / 6;
    }

    private static double density(double mode, double offset) {
        return Math.exp(-offset * (mode + offset / 2));
    }

    private static void assertUniform(double[] sorted) {
        int n = sorted.length;
        double distance = 0;
        for (int i = 0; i < n; i++) {
            distance = Math.max(distance, Math.max(sorted[i] - (double) i / n, (i + 1.0) / n - sorted[i]));
        }
        assertEquals(0, Math.sqrt(n) * distance, KOLMOGOROV);
    }

    /** The correlation of the pairs, and Pearson's test of independence on a 10 × 10 grid. */
    private static void assertIndependent(double[] u, double[] v, int lag) {
        int n = u.length - lag;
        double product = 0;
        int[] cells = new int[100];
        int[] rows = new int[10];
        int[] columns = new int[10];
        for (int i = 0; i < n; i++) {
            product += 12 * (u[i] - 0.5) * (v[i + lag] - 0.5);
            int row = (int) (10 * u[i]);
            int column = (int) (10 * v[i + lag]);
            cells[10 * row + column]++;
            rows[row]++;
            columns[column]++;
        }
        assertEquals(0, product / Math.sqrt(n), 3.9);
        double statistic = 0;
        for (int cell = 0; cell < cells.length; cell++) {
            double expected = (double) rows[cell / 10] * columns[cell % 10] / n;
            statistic += Math.pow(cells[cell] - expected, 2) / expected;
        }
        assertTrue(ChiSquaredDistribution.of(81).survivalProbability(statistic) > 1e-4, "chi-squared " + statistic);
    }

    private static double[] uniforms(long seed, int count) {
        double[] u = new double[count];
        Uniforms.fill(seed, u);
        return u;
    }
}
