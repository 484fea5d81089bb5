package io.ogive.internal.sampling;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RandomStreamTest {

    /** Kolmogorov's test at the 0.1% level. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 2, 7, 1e6})
    void chiSquaredDrawsFitTheirDistribution(double degrees) {
        RandomStream random = new RandomStream(3);
        double[] draws = new double[20_000];
        Arrays.setAll(draws, _ -> Math.pow(random.powerNormal(degrees - 1, 1, 0), 2));
        Arrays.sort(draws);
        ChiSquaredDistribution law = ChiSquaredDistribution.of(degrees);
        for (int i = 0; i < draws.length; i += 10) {
            assertEquals((i + 0.5) / draws.length, law.cumulativeProbability(draws[i]), 1.95 / Math.sqrt(draws.length));
        }
    }
}
