package io.ogive.bench.papers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Errors;
import io.ogive.Method;
import io.ogive.kernel.Kernel;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A short run of the study of the full and the sequential estimator. */
class SequentialCoverageTest {
    private static final int SAMPLES = 60;

    @Test
    void bothCoverAndTheSequentialOneSpreadsMore() {
        SequentialCoverage study = new SequentialCoverage(SAMPLES);
        Replications full = study.run(Method.AUTO, Kernel.AUTO);
        Replications sequential = study.run(Method.SEQUENTIAL, Kernel.AUTO);
        assertEquals(Errors.OIM, full.fits().getFirst().errors());
        assertEquals(Errors.BONHOMME, sequential.fits().getFirst().errors());
        for (Replications runs : List.of(full, sequential)) {
            assertEquals(0, runs.failures());
            // Four binomial errors of 900 independent intervals, or about three of these correlated ones.
            assertEquals(0.95, SequentialCoverage.meanCoverage(runs), 0.03);
            TwoClassDesign.TRUTH.forEach((name, truth) -> {
                double error = runs.mean(fit -> fit.parameter(name).standardError());
                assertEquals(
                        truth, runs.mean(fit -> fit.parameter(name).estimate()), 4 * error / Math.sqrt(SAMPLES), name);
                assertEquals(1, SequentialCoverage.spread(runs, name) / error, 4 / Math.sqrt(2 * SAMPLES), name);
            });
        }
        assertTrue(SequentialCoverage.spread(sequential, "t~x[1]") > 1.5 * SequentialCoverage.spread(full, "t~x[1]"));
        String report = study.report(full, sequential);
        assertTrue(report.contains("Failures: none") && report.contains("| `rho(t,y)[1]` | 0.9 |"), report);
        assertEquals(List.of(study), Papers.choose(List.of("sequential", "--samples", "" + SAMPLES)));
    }
}
