package io.ogive.bench.papers;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.Status;
import org.junit.jupiter.api.Test;

/** One cell of the study, in which the bias of expectation propagation must be corrected. */
class WideAccuracyTest {
    @Test
    void autoLandsOnThePreciseMaximum() {
        WideAccuracy.Distance distance = new WideAccuracy(256).measure(0.8, 1_000);
        assertEquals(Status.OK, distance.auto().status());
        assertEquals(0, distance.estimates(), 0.1);
        assertEquals(0, distance.errors(), 0.03);
    }
}
