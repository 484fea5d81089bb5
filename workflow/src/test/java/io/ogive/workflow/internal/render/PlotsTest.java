package io.ogive.workflow.internal.render;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.workflow.internal.render.Axis.Tick;
import io.ogive.workflow.internal.render.CoefficientPlot.Interval;
import io.ogive.workflow.internal.render.FittedPlot.Bin;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class PlotsTest {
    private static List<String> labels(double... values) {
        return Axis.around(values).ticks(5, false).stream().map(Tick::label).toList();
    }

    @Test
    void ticksAreRoundAndDistinctAtAnySize() {
        assertEquals(List.of("0", "0.1", "0.2", "0.3"), labels(0, 0.3, Double.NaN, Double.POSITIVE_INFINITY));
        assertEquals(List.of("-1e-9", "0", "1e-9", "2e-9"), labels(-1e-9, 2e-9));
        assertEquals(List.of("-704.733", "-704.732", "-704.731", "-704.730"), labels(-704.733, -704.730));
        assertTrue(labels(5, 5).contains("5.0"));
        assertTrue(labels().contains("0"));
    }

    @Test
    void rowsWithOneFittedValueShareABin() {
        double[] fitted = {0.25, 0.25, 0.25, 0.25, 0.5, 0.5, 0.5, 0.5};
        double[] observed = {0, 0, 0, 1, 0, 0, 1, 1};
        List<Bin> bins = FittedPlot.bins(fitted, observed, new double[] {1, 1, 1, 1, 3, 3, 1, 1});
        assertEquals(2, bins.size());
        // The standard deviation of (0, 0, 0, 1) is 1/2.
        assertEquals(new Bin(4, 0.25, 0.25, 0.25), bins.getFirst());
        assertEquals(0.25, bins.getLast().observed());
    }

    @Test
    void theDensityOfUniformDrawsIsFlatUpToItsBounds() {
        double[] draws = new SplittableRandom(1).doubles(100_000, 2, 6).toArray();
        for (double height : DrawsPlot.density(draws, 2, 6)) {
            assertEquals(0.25, height, 0.015);
        }
    }

    @Test
    void smallCoefficientsGetAScaleOfTheirOwn() {
        List<Figure> figures = CoefficientPlot.of(
                "y",
                List.of(
                        new Interval("large", 2, 1, 3),
                        new Interval("tiny", 2e-6, 1e-6, 3e-6),
                        new Interval("unknown", 1, Double.NaN, Double.NaN)));
        assertEquals(2, figures.size());
        assertTrue(figures.getFirst().html().contains(">unknown<"));
        assertFalse(figures.getFirst().html().contains("NaN"));
        assertTrue(figures.getLast().html().contains(">tiny<"));
    }
}
