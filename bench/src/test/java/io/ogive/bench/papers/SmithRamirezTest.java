package io.ogive.bench.papers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Parameter;
import io.ogive.Status;
import io.ogive.kernel.Kernel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A short run of the treatment study, and its claim that the start does not matter. */
class SmithRamirezTest {

    @Test
    void aFewSamplesCentreOnTheTruth() {
        int count = 10;
        SmithRamirezTreatments study = new SmithRamirezTreatments(Method.AUTO, count);
        Replications runs = study.run(Kernel.AUTO);
        assertEquals(0, runs.failures());
        assertEquals(
                List.copyOf(TreatmentDesign.TRUTH.keySet()),
                runs.fits().getFirst().names());
        TreatmentDesign.TRUTH.forEach((name, truth) -> assertEquals(
                truth,
                runs.mean(fit -> fit.parameter(name).estimate()),
                4 * runs.mean(fit -> fit.parameter(name).standardError()) / Math.sqrt(count),
                name));
        String report = study.report(new Replications(runs.fits(), Map.of(Status.BOUNDARY, 2)), 1);
        assertTrue(report.contains("Failures: 2 `BOUNDARY`") && report.contains("| `rho(d,y2)` | -0.5 |"), report);
    }

    /** The tolerance is in standard errors. Monte Carlo EM aims at a noise of 0.02 of one. */
    @ParameterizedTest
    @CsvSource({"AUTO, 1e-4", "EM, 1e-4", "MCEM, 0.1"})
    void distantStartsReachTheSameAnswer(Method method, double tolerance) {
        Fit best = TreatmentDesign.sample(0).fit();
        for (Map<String, Double> start : List.of(Map.<String, Double>of(), uniformSlopes(), wrongCorrelations())) {
            Fit fit = TreatmentDesign.sample(0)
                    .fit(Fitting.defaults().method(method).start(start));
            assertEquals(Status.OK, fit.status(), start + ": " + fit.problem());
            for (Parameter expected : best.parameters()) {
                assertEquals(
                        expected.estimate(),
                        fit.parameter(expected.name()).estimate(),
                        tolerance * expected.standardError(),
                        expected.name() + " from " + start);
            }
        }
    }

    @Test
    void theCommandTakesANumberOfSamples() {
        assertEquals(
                List.of(new SmithRamirezTreatments(Method.MCEM, 4)),
                Papers.choose(List.of("smith-ramirez-mcem", "--samples", "4")));
        assertEquals(List.of(new SmithRamirezTreatments(Method.AUTO, 500)), Papers.choose(List.of("smith-ramirez")));
        for (List<String> wrong : List.of(List.of("--samples"), List.of("--samples", "1"), List.of("smith"))) {
            assertThrows(IllegalArgumentException.class, () -> Papers.choose(wrong));
        }
    }

    private static Map<String, Double> uniformSlopes() {
        SplittableRandom random = new SplittableRandom(1);
        Map<String, Double> start = new HashMap<>();
        for (String name : TreatmentDesign.TRUTH.keySet()) {
            if (name.contains("~")) {
                start.put(name, random.nextDouble(-3, 3));
            }
        }
        return start;
    }

    private static Map<String, Double> wrongCorrelations() {
        return Map.of("rho(d,y2)", 0.9, "rho(d,y3)", -0.9, "rho(y2,y3)", -0.8, "sigma(y2)", 3.0, "sigma(y3)", 0.3);
    }
}
