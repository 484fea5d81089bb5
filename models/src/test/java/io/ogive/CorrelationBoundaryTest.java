package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.testing.TwoProbits;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The verdicts on small systems against their profile likelihoods. {@code -Dsystems=200} runs the whole study. */
class CorrelationBoundaryTest {
    private static final double STEP = 0.125;
    private static final int COUNT = 56;
    private static final double LEVEL = 0.01;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("systems", 18));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theVerdictIsThatOfTheProfile(int seed) {
        TwoProbits data = new TwoProbits(List.of(TwoProbits.Kind.values()).get(seed % 3), seed);
        double[] profile = data.profile(STEP, COUNT);
        double highest = Arrays.stream(profile).max().orElseThrow();
        assertTrue(Double.isFinite(highest));
        double interior = IntStream.range(0, profile.length)
                .filter(k -> fallsFrom(profile, k, -1) && fallsFrom(profile, k, 1))
                .mapToDouble(k -> profile[k])
                .max()
                .orElse(Double.NEGATIVE_INFINITY);
        Status expected = Arrays.stream(profile).allMatch(value -> value > highest - LEVEL)
                ? Status.NOT_IDENTIFIED
                : interior > highest - 2 ? Status.OK : Status.BOUNDARY;
        Fit fit = data.model().fit();
        String story = seed + " " + fit.problem() + fit.parameter("rho(s,y)").estimate() + " "
                + (fit.logLikelihood() - highest)
                + IntStream.range(0, 29)
                        .mapToObj(k -> String.format(" %.3f", profile[4 * k] - highest))
                        .toList();
        assertEquals(expected, fit.status(), story);
        // A grid point lies below the maximum beside it.
        double shortfall = (expected == Status.OK ? interior : highest) - fit.logLikelihood();
        assertTrue(shortfall < (expected == Status.OK ? 1e-6 : LEVEL) && shortfall > -0.5, story);
        for (Warning warning : fit.codedWarnings()) {
            assertTrue(
                    warning.code() != Warning.Code.RISES_TO_BOUNDARY
                            || warning.message().endsWith("1.0000"),
                    warning.message());
        }
    }

    /** Whether the profile falls by a margin on one side of a point before it rises above it. */
    private static boolean fallsFrom(double[] profile, int from, int sign) {
        for (int k = from + sign; k >= 0 && k < profile.length && profile[k] <= profile[from]; k += sign) {
            if (profile[k] < profile[from] - LEVEL) {
                return true;
            }
        }
        return false;
    }
}
