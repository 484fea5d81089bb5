package io.ogive.testing;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.Marginal;
import io.ogive.Posterior;
import io.ogive.internal.sampling.Diagnostics;
import java.util.Arrays;

/** Assertions about posterior draws. */
public final class Draws {
    private Draws() {}

    public static void assertSameBits(Posterior expected, Posterior actual) {
        assertEquals(expected.names(), actual.names());
        for (String name : expected.names()) {
            assertArrayEquals(expected.draws(name), actual.draws(name), name);
        }
    }

    /** Means and mean absolute deviations are within four Monte Carlo errors. */
    public static void assertSameDistribution(Posterior expected, Posterior actual) {
        assertEquals(expected.names(), actual.names());
        for (Marginal marginal : expected.parameters()) {
            assertSameMean(marginal, actual.parameter(marginal.name()));
            assertSameMean(deviations(expected, marginal), deviations(actual, marginal));
        }
    }

    private static void assertSameMean(Marginal expected, Marginal actual) {
        assertEquals(
                expected.mean(),
                actual.mean(),
                4 * Math.hypot(expected.monteCarloError(), actual.monteCarloError()),
                expected.name());
    }

    private static Marginal deviations(Posterior posterior, Marginal from) {
        return Diagnostics.summarize(
                "the spread of " + from.name(),
                Arrays.stream(posterior.draws(from.name()))
                        .map(chain -> Arrays.stream(chain)
                                .map(x -> Math.abs(x - from.mean()))
                                .toArray())
                        .toArray(double[][]::new));
    }
}
