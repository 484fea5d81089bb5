package io.ogive.internal.sampling;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Kolmogorov's tests at the 0.1% level. */
class RandomStreamTest {
    private static final int DRAWS = 20_000;
    private static final double LIMIT = 1.95 / Math.sqrt(DRAWS);

    @ParameterizedTest
    @ValueSource(doubles = {2, 3, 7, 1e6})
    void chiSquaredDrawsFitTheirDistribution(double degrees) {
        double[] draws = sortedDraws(degrees - 1, 1, 0);
        ChiSquaredDistribution law = ChiSquaredDistribution.of(degrees);
        for (int i = 0; i < DRAWS; i += 10) {
            assertEquals((i + 0.5) / DRAWS, law.cumulativeProbability(draws[i] * draws[i]), LIMIT);
        }
    }

    /** A positive b takes the normal envelope, and a negative one the gamma. */
    @ParameterizedTest
    @CsvSource({
        "1, 1, 0.1",
        "1, 2, 6",
        "30, 5, 4",
        "1e6, 3e6, 1e6",
        "1, 1, -0.1",
        "2, 0.01, -7",
        "30, 5, -4",
        "1e6, 1e5, -2e6"
    })
    void powerNormalDrawsFitTheIntegralOfTheirDensity(double n, double a, double b) {
        double[] draws = sortedDraws(n, a, b);
        double middle = draws[DRAWS / 2];
        double range = draws[DRAWS - 1] - draws[0];
        double from = Math.max(0, draws[0] - range);
        double[] mass = new double[100_001];
        double step = 3 * range / (mass.length - 1);
        for (int k = 1; k < mass.length; k++) {
            double x = from + (k - 0.5) * step;
            mass[k] = mass[k - 1] + Math.exp(n * Math.log(x / middle) + (x - middle) * (b - a * (x + middle) / 2));
        }
        for (int i = 0; i < DRAWS; i += 10) {
            assertEquals(
                    (i + 0.5) / DRAWS, mass[(int) Math.round((draws[i] - from) / step)] / mass[mass.length - 1], LIMIT);
        }
    }

    private static double[] sortedDraws(double n, double a, double b) {
        RandomStream random = new RandomStream(3);
        double[] draws = new double[DRAWS];
        Arrays.setAll(draws, _ -> random.powerNormal(n, a, b));
        Arrays.sort(draws);
        return draws;
    }
}
