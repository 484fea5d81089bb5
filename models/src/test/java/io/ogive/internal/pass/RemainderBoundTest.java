package io.ogive.internal.pass;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.testing.Naive;
import org.junit.jupiter.api.Test;

/** The bound on the third derivative of log P, with P = Φ(b) - Φ(a), against P'''/P - 3P'P''/P² + 2(P'/P)³. */
class RemainderBoundTest {

    @Test
    void itHoldsInEveryDirectionAndIsNearlyReached() {
        double worst = 0;
        for (double width = 0.01; width < 100; width *= 1.25) {
            for (double a = -width / 2; a < 20; a += 0.1 + 0.02 * Math.abs(a)) {
                double b = a + width;
                double mass = Naive.NORMAL.probability(a, b);
                double atA = Naive.NORMAL.density(a) / mass;
                double atB = Naive.NORMAL.density(b) / mass;
                for (int degrees = 0; degrees < 180; degrees += 2) {
                    for (double unit : new double[] {1, width}) {
                        double da = Math.cos(Math.toRadians(degrees));
                        double db = da + unit * Math.sin(Math.toRadians(degrees));
                        double first = atB * db - atA * da;
                        double second = a * atA * da * da - b * atB * db * db;
                        double third = (b * b - 1) * atB * db * db * db - (a * a - 1) * atA * da * da * da;
                        double reach = RemainderBound.SHIFT * Math.max(Math.abs(da), Math.abs(db))
                                + RemainderBound.STRETCH * Math.abs(db - da) / width;
                        worst = Math.max(
                                worst,
                                Math.abs(third - 3 * first * second + 2 * first * first * first) / Math.pow(reach, 3));
                    }
                }
            }
        }
        // The skewness of an open range peaks at 0.2957, which is this share of 0.67³.
        assertEquals(0.983, worst, 0.002);
    }
}
