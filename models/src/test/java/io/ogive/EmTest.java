package io.ogive;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.Kernel;
import io.ogive.testing.Data;
import io.ogive.testing.Fair;
import io.ogive.testing.Naive;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class EmTest {
    private static final Fitting EM = Fitting.defaults().method(Method.EM);

    @ParameterizedTest
    @EnumSource(names = {"SCALAR", "VECTOR"})
    void neverLowersTheLikelihood(Kernel kernel) {
        for (int seed = 0; seed < 30; seed++) {
            Data data = Data.simulate(seed, 40 + 23 * seed, 0.3 + seed % 4, 0.5 * (seed % 5) - 1, 1, -0.5);
            for (Equation model : List.of(data.tobit(), data.tobit().upper(1.5), data.probit())) {
                List<Iteration> path =
                        model.fit(EM.kernel(kernel).maxIterations(40)).history();
                assertTrue(path.size() > 3);
                for (int i = 1; i < path.size(); i++) {
                    double before = path.get(i - 1).logLikelihood();
                    assertEquals("em", path.get(i).step());
                    assertTrue(
                            path.get(i).logLikelihood() >= before - 1e-13 * Math.abs(before),
                            "seed " + seed + ", step " + i);
                }
            }
        }
    }

    /** Equations 10.4.52 to 10.4.55 of Amemiya (1985), with one regressor. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 7})
    void oneStepIsAmemiyas(int steps) {
        Data data = Data.simulate(3, 200, 2, 0.5, 1.5);
        double[] from = data.tobit().fit(EM.maxIterations(steps)).coefficients();
        double[] x = data.byRow(i -> data.x()[i][0]);
        double[] filled = data.y().clone();
        double[] variances = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            if (filled[i] <= 0) {
                double mean = from[0] + from[1] * x[i];
                double shift = from[2]
                        * Naive.NORMAL.density(mean / from[2])
                        / Naive.NORMAL.survivalProbability(mean / from[2]);
                filled[i] = mean - shift;
                variances[i] = from[2] * from[2] + mean * shift - shift * shift;
            }
        }
        double centre = mean(x);
        double slope =
                mean(data.byRow(i -> (x[i] - centre) * filled[i])) / mean(data.byRow(i -> (x[i] - centre) * x[i]));
        double intercept = mean(filled) - slope * centre;
        double variance = mean(data.byRow(i -> Math.pow(filled[i] - intercept - slope * x[i], 2) + variances[i]));
        Fit next = data.tobit().fit(EM.maxIterations(steps + 1));
        assertArrayEquals(new double[] {intercept, slope, Math.sqrt(variance)}, next.coefficients(), 1e-12);
        assertEquals(
                Naive.tobit(data).applyAsDouble(from), next.history().get(steps).logLikelihood(), 1e-10);
    }

    @Test
    void theDefaultRouteIsEmAndThenNewton() {
        Fit fit = Fair.on("age", "rating").tobit().fit();
        assertEquals(
                List.of("start", "em", "newton"),
                fit.history().stream().map(Iteration::step).distinct().toList());
        assertEquals(fit.logLikelihood(), fit.history().getLast().logLikelihood());
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "EM"})
    void theIterationLimitIsReported(Method method) {
        Fit fit = Fair.on("age", "rating")
                .tobit()
                .fit(Fitting.defaults().method(method).maxIterations(3));
        assertEquals(Status.NOT_CONVERGED, fit.status());
        assertFalse(fit.converged());
        assertEquals(3, fit.iterations());
        assertTrue(fit.problem().orElseThrow().contains("the limit of 3 iterations"));
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }
}
