package io.ogive.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class MultivariateTruncatedNormalTest {
    private static final double OPEN = Double.POSITIVE_INFINITY;
    private static final Kernel FASTEST = Jvm.kernels().getLast();

    @Test
    void exactResultsMatchTheReference() throws IOException {
        for (BoxCase box : BoxCase.all()) {
            // One box runs in plain Java in every JVM, so one JVM is enough for the slow ones.
            if (box.size == 2 || (box.size == 3 && Jvm.current() == Jvm.FULL_WIDTH)) {
                var normal = of(box);
                double bound = box.region.equals("nearly singular") ? 1e-9 : 1e-10;
                assertEquals(box.logMass, normal.logMass(), bound * Math.max(1, -box.logMass), box::toString);
                assertEquals(0, normal.logMassError());
                box.assertMoments(i -> normal.mean()[i], (i, j) -> normal.covariance()[i][j], 1e-8);
            }
        }
    }

    @Test
    void simulatedResultsMatchTheReferenceWithinTheirError() throws IOException {
        for (BoxCase box : BoxCase.all()) {
            if (box.size > 3) {
                var normal = of(box).on(Kernel.SCALAR).simulations(4_096);
                assertEquals(box.logMass, normal.logMass(), 4 * normal.logMassError(), box::toString);
                assertTrue(normal.logMassError() < 2e-3, box::toString);
                box.assertMoments(i -> normal.mean()[i], (i, j) -> normal.covariance()[i][j], 0.06);
            }
        }
    }

    @Test
    void orthantsHaveTheirClosedForms() {
        double[][] r = {{1, -0.6, 0.3}, {-0.6, 1, 0.5}, {0.3, 0.5, 1}};
        double expected = 0.125 + (Math.asin(-0.6) + Math.asin(0.3) + Math.asin(0.5)) / (4 * Math.PI);
        var orthant = MultivariateTruncatedNormal.of(new double[3], r, all(3, -OPEN), new double[3]);
        assertEquals(Math.log(expected), orthant.logMass(), 1e-12);
        var tail = MultivariateTruncatedNormal.of(new double[2], pair(-0.9), all(2, -1e300), all(2, -3));
        assertEquals(Math.log(3.269436e-43), tail.logMass(), 2e-7);
    }

    @Test
    void aVariableWithNoLimitsFollowsItsRegression() {
        double[][] covariance = {{9, 3}, {3, 4}};
        double[] mean = {10, -1};
        var half = MultivariateTruncatedNormal.of(mean, covariance, all(2, -OPEN), new double[] {OPEN, -1});
        double shift = -2 * Math.sqrt(2 / Math.PI);
        double variance = 4 - shift * shift;
        assertEquals(Math.log(0.5), half.logMass(), 1e-14);
        assertArrayEquals(new double[] {10 + 0.75 * shift, -1 + shift}, half.mean(), 1e-13);
        assertArrayEquals(new double[] {6.75 + 0.5625 * variance, 0.75 * variance}, half.covariance()[0], 1e-13);
        double[][] draws = half.on(Kernel.SCALAR).sample(3, 4_000);
        assertEquals(
                half.mean()[0],
                Arrays.stream(draws).mapToDouble(x -> x[0]).average().orElseThrow(),
                0.18);
        var whole = MultivariateTruncatedNormal.of(mean, covariance, all(2, -OPEN), all(2, OPEN));
        assertEquals(0, whole.logMass(), 0);
        assertArrayEquals(covariance[1], whole.covariance()[1], 1e-14);
    }

    @Test
    void drawsStayInsideAndHaveTheReferenceMeans() throws IOException {
        int count = 500;
        for (BoxCase box : BoxCase.all()) {
            double[][] draws = of(box).on(Kernel.SCALAR).sample(box.toString().hashCode(), count);
            for (int i = 0; i < box.size; i++) {
                int k = i;
                var values = Arrays.stream(draws).mapToDouble(draw -> draw[k]).summaryStatistics();
                assertTrue(values.getMin() >= box.lower[i] && values.getMax() <= box.upper[i], box::toString);
                assertEquals(box.mean[i], values.getAverage(), 4 * box.sd(i) / Math.sqrt(count), box::toString);
            }
        }
    }

    /** Pearson's test on a 4 by 4 grid: 15 degrees of freedom pass 44.3 once in 10,000 times. */
    @Test
    void drawsFitTheProbabilitiesOfCells() {
        assertFits(0.9, new double[] {-1, -0.2, 0.2, 0.6, OPEN});
        assertFits(-0.8, new double[] {0, 0.1, 0.3, 0.5, 2});
        assertFits(0.5, new double[] {40, 40.01, 40.03, 40.06, OPEN});
    }

    private static void assertFits(double correlation, double[] cuts) {
        int count = 20_000;
        var whole = MultivariateTruncatedNormal.of(new double[2], pair(correlation), all(2, cuts[0]), all(2, cuts[4]));
        double[][] draws = whole.on(Kernel.SCALAR).sample(11, count);
        double statistic = 0;
        for (int cell = 0; cell < 16; cell++) {
            double[] low = {cuts[cell / 4], cuts[cell % 4]};
            double[] high = {cuts[cell / 4 + 1], cuts[cell % 4 + 1]};
            var part = MultivariateTruncatedNormal.of(new double[2], pair(correlation), low, high);
            double expected = count * Math.exp(part.logMass() - whole.logMass());
            double seen = (double) Arrays.stream(draws)
                    .filter(x -> x[0] >= low[0] && x[0] < high[0] && x[1] >= low[1] && x[1] < high[1])
                    .count();
            statistic += (seen - expected) * (seen - expected) / expected;
        }
        assertTrue(statistic < 44.3, "correlation " + correlation + " gives " + statistic);
    }

    @Test
    void kernelsAndOutputsGiveTheSameDraws() {
        var normal = MultivariateTruncatedNormal.of(new double[] {1, 2}, pair(-0.7), all(2, 1), new double[] {2, OPEN});
        double[] flat = new double[2_000];
        normal.on(FASTEST).sample(5, MemorySegment.ofArray(flat));
        double[][] draws = normal.on(Kernel.SCALAR).sample(5, 700);
        assertArrayEquals(
                Arrays.copyOf(flat, 1_400),
                Arrays.stream(draws).flatMapToDouble(Arrays::stream).toArray(),
                1e-11);
    }

    @Test
    void badInputIsRefusedByName() {
        double[] zero = new double[2];
        double[] one = all(2, 1);
        double[][] lopsided = {{1, 0.2}, {0.3, 1}};
        refused("not symmetric", () -> MultivariateTruncatedNormal.of(zero, lopsided, zero, one));
        refused("not positive definite", () -> MultivariateTruncatedNormal.of(zero, pair(1), zero, one));
        refused("not positive definite", () -> MultivariateTruncatedNormal.of(zero, pair(-1.1), zero, one));
        refused("NaN", () -> MultivariateTruncatedNormal.of(zero, pair(Double.NaN), zero, one));
        refused("NaN", () -> MultivariateTruncatedNormal.of(all(2, Double.NaN), pair(0), zero, one));
        refused("NaN", () -> MultivariateTruncatedNormal.of(zero, pair(0), zero, all(2, Double.NaN)));
        refused("below the upper", () -> MultivariateTruncatedNormal.of(zero, pair(0), one, zero));
        refused("has 3 values", () -> MultivariateTruncatedNormal.of(zero, pair(0), zero, all(3, 1)));
        var normal = MultivariateTruncatedNormal.of(zero, pair(0), zero, one);
        refused("whole draws", () -> normal.sample(1, MemorySegment.ofArray(new double[3])));
        refused("simulations", () -> normal.simulations(0));
        var remote = MultivariateTruncatedNormal.of(zero, pair(-0.9999999), all(2, 1_000), all(2, OPEN));
        refused("rounding", () -> remote.sample(1, 1));
    }

    private static void refused(String cause, Executable call) {
        String message =
                String.valueOf(assertThrows(BadInputException.class, call).getMessage());
        assertTrue(message.contains(cause), message);
    }

    private static MultivariateTruncatedNormal of(BoxCase box) {
        return MultivariateTruncatedNormal.of(new double[box.size], box.correlation, box.lower, box.upper);
    }

    private static double[][] pair(double correlation) {
        return new double[][] {{1, correlation}, {correlation, 1}};
    }

    private static double[] all(int size, double value) {
        double[] values = new double[size];
        Arrays.fill(values, value);
        return values;
    }
}
