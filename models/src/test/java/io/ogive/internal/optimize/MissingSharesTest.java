package io.ogive.internal.optimize;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.internal.linalg.Matrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One parameter, worked by hand. Under truncation the observed information can exceed the complete, so f is negative. */
class MissingSharesTest {
    @ParameterizedTest
    @ValueSource(doubles = {0.9, 0.3, -0.6})
    void theNoiseIsThatOfAnAutoregression(double f) {
        double complete = 4;
        double observed = complete * (1 - f);
        double noise = 3;
        MissingShares shares = MissingShares.of(Matrix.filled(1, complete), Matrix.filled(1, observed));
        Matrix scoreNoise = Matrix.filled(1, noise);
        double stationary = noise / (complete * complete) / (1 - f * f);
        assertEquals(1 / (1 - Math.abs(f)), shares.memory(), 1e-12);
        assertEquals(
                noise / (observed * observed),
                shares.fixedPointCovariance(scoreNoise).get(0, 0),
                1e-12);
        assertEquals(stationary, shares.averageCovariance(scoreNoise, 1).get(0, 0), 1e-12);
        assertEquals(
                stationary * (3 + 4 * f + 2 * f * f) / 9,
                shares.averageCovariance(scoreNoise, 3).get(0, 0),
                1e-12);
    }
}
