package io.ogive.kernel;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

class NormalTest {
    private static final double RELATIVE = 3e-15;

    /** A result below the least normal double has only this absolute precision. */
    private static final double SUBNORMAL = 2 * Double.MIN_VALUE;

    @Test
    void cdfItsLogAndTheMillsRatioMatchHighPrecisionValues() throws IOException {
        ReferenceTable table = new ReferenceTable("normal.csv");
        check(table, Normal.CDF, "x", "cdf", SUBNORMAL);
        check(table, Normal.LOG_CDF, "x", "log_cdf", SUBNORMAL);
        check(table, Normal.INVERSE_MILLS, "x", "inverse_mills", SUBNORMAL);
    }

    @Test
    void quantileMatchesHighPrecisionValues() throws IOException {
        check(new ReferenceTable("quantile.csv"), Normal.QUANTILE, "p", "quantile", 2e-16);
    }

    @Test
    void agreesWithCommonsStatistics() {
        NormalDistribution oracle = NormalDistribution.of(0, 1);
        double[] x = new SplittableRandom(1).doubles(2_000, -37, 8).toArray();
        for (double[] cdf : everyWay(Normal.CDF, x)) {
            for (int i = 0; i < x.length; i++) {
                // The oracle rounds x/√2, which costs it x² ulps.
                double relative = RELATIVE + x[i] * x[i] * Math.ulp(1.0);
                assertEquals(oracle.cumulativeProbability(x[i]), cdf[i], relative * cdf[i]);
            }
        }
        double[] p = new SplittableRandom(2).doubles(2_000).toArray();
        double[] expected =
                Arrays.stream(p).map(oracle::inverseCumulativeProbability).toArray();
        for (double[] quantile : everyWay(Normal.QUANTILE, p)) {
            assertArrayEquals(expected, quantile, 1e-14);
        }
    }

    @Test
    void theEndsOfTheLineGiveTheLimits() {
        double[] x = {NEGATIVE_INFINITY, -1e300, 1e300, POSITIVE_INFINITY, NaN};
        expect(Normal.CDF, x, 0, 0, 1, 1, NaN);
        expect(Normal.LOG_CDF, x, NEGATIVE_INFINITY, NEGATIVE_INFINITY, 0, 0, NaN);
        expect(Normal.INVERSE_MILLS, x, POSITIVE_INFINITY, 1e300, 0, 0, NaN);
        double[] p = {0, 0.5, 1, -1e-300, 1.5, POSITIVE_INFINITY, NaN};
        expect(Normal.QUANTILE, p, NEGATIVE_INFINITY, 0, POSITIVE_INFINITY, NaN, NaN, NaN, NaN);
    }

    @Test
    void theOutputMayBeTheInput() {
        for (Normal function : Normal.values()) {
            double[] x = new SplittableRandom(3).doubles(1_100).toArray();
            double[] apart = new double[x.length];
            function.apply(x, apart);
            function.apply(x, x);
            assertArrayEquals(apart, x);
        }
    }

    private static void expect(Normal function, double[] x, double... expected) {
        for (double[] actual : everyWay(function, x)) {
            assertArrayEquals(expected, actual, Double.MIN_VALUE, function.name());
        }
    }

    private static void check(ReferenceTable table, Normal function, String input, String answer, double absolute) {
        double[] expected = table.column(answer);
        for (double[] actual : everyWay(function, table.column(input))) {
            table.assertClose(answer, actual, i -> Math.max(RELATIVE * Math.abs(expected[i]), absolute));
        }
    }

    /** Point by point, and on each kernel. */
    private static List<double[]> everyWay(Normal function, double[] x) {
        List<double[]> results = new ArrayList<>();
        results.add(Arrays.stream(x).map(function::at).toArray());
        for (Kernel kernel : Jvm.kernels()) {
            double[] out = new double[x.length];
            function.apply(MemorySegment.ofArray(x), MemorySegment.ofArray(out), kernel);
            results.add(out);
        }
        return results;
    }
}
