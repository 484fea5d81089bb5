package io.ogive.kernel;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT_UNALIGNED;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FloatTruncatedNormalTest {
    private static final int DRAWS = 4_001;

    /** Kolmogorov's distribution has 1e-4 above 2.23. */
    @ParameterizedTest
    @CsvSource({
        "0, 1, -Infinity, Infinity", "3, 2, 0, Infinity", "3, 2, -Infinity, 1", "-1, 0.5, -1.2, 0.3",
        "-20, 1, 0, Infinity", "20, 2, -Infinity, 0", "0.5, 1, 0, 1e-4", "0, 1e35, 0, 1e36"
    })
    void drawsFollowTheDistribution(float mean, float sd, float lower, float upper) {
        TruncatedNormalDistribution exact = TruncatedNormalDistribution.of(mean, sd, lower, upper);
        for (Kernel kernel : Jvm.kernels()) {
            float[] draws = new float[DRAWS];
            one(mean, sd, lower, upper).on(kernel).sample(5, draws);
            Arrays.sort(draws);
            assertTrue(lower <= draws[0] && draws[DRAWS - 1] <= upper);
            for (int i = 0; i < DRAWS; i++) {
                assertEquals((i + 0.5) / DRAWS, exact.cumulativeProbability(draws[i]), 2.23 / Math.sqrt(DRAWS));
            }
        }
    }

    @Test
    void eachElementHasItsOwnArgumentsInArraysOrSegments() {
        float[] means = new float[1_300];
        for (int i = 0; i < means.length; i++) {
            means[i] = 100f * i;
        }
        float[] draws = new float[means.length];
        FloatTruncatedNormal.of(means, new float[] {1}, means, new float[] {1e9f})
                .sample(3, draws);
        for (int i = 0; i < means.length; i++) {
            assertEquals(means[i] + 3, draws[i], 3);
        }
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment out = arena.allocate(1 + 4L * means.length).asSlice(1);
            MemorySegment centre = MemorySegment.ofArray(means);
            FloatTruncatedNormal.of(
                            centre, MemorySegment.ofArray(new float[] {1}), centre, MemorySegment.ofArray(new float[] {
                                1e9f
                            }))
                    .sample(3, out);
            assertArrayEquals(draws, out.toArray(JAVA_FLOAT_UNALIGNED));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "NaN, 1, 0, 1, the mean", "Infinity, 1, 0, 1, the mean", "0, 0, -1, 1, standard deviation",
        "0, -1, 1, -1, standard deviation", "0, Infinity, 0, 1, standard deviation", "0, 1, 1, 1, lower limit",
        "0, 1, NaN, 1, lower limit", "0, 1, Infinity, Infinity, lower limit"
    })
    void aValueThatMakesNoDistributionIsNamed(float mean, float sd, float lower, float upper, String words) {
        String message = assertThrows(
                        BadInputException.class,
                        () -> one(mean, sd, lower, upper).sample(1, new float[3]))
                .getMessage();
        assertTrue(message.contains(words) && message.contains("index 0"), message);
    }

    @Test
    void anArgumentOfAnotherLengthIsRefused() {
        FloatTruncatedNormal two =
                FloatTruncatedNormal.of(new float[2], new float[] {1}, new float[] {0}, new float[] {1});
        assertEquals(
                "mean has 2 values, but the output has 3",
                assertThrows(BadInputException.class, () -> two.sample(1, new float[3]))
                        .getMessage());
    }

    private static FloatTruncatedNormal one(float mean, float sd, float lower, float upper) {
        return FloatTruncatedNormal.of(new float[] {mean}, new float[] {sd}, new float[] {lower}, new float[] {upper});
    }
}
