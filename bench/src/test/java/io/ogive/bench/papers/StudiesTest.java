package io.ogive.bench.papers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Fit;
import io.ogive.Method;
import io.ogive.Status;
import io.ogive.kernel.Kernel;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Short runs of the studies. A Monte Carlo figure may miss by four of its own standard errors. */
class StudiesTest {
    private static final int SIGMA = 9;

    @ParameterizedTest
    @CsvSource({"AUTO, 0.000471", "SIMEM, 0.000701", "STEM, 0.000548"})
    void durationsFollowNielsensTheorems(Method method, double theorem) {
        int count = 400;
        Replications runs = new KamionkaDurations(count).run(method, 1, Kernel.AUTO);
        assertEquals(0, runs.failures());
        assertEquals(theorem, KamionkaDurations.theoreticalSpread(method, 1), 5e-7);
        assertEquals(KamionkaDurations.RATE, runs.mean(KamionkaDurations::rate), 4 * theorem / Math.sqrt(count));
        assertEquals(theorem, runs.spread(KamionkaDurations::rate), 4 * theorem / Math.sqrt(2 * count));
        assertEquals(theorem, runs.mean(KamionkaDurations::rateError), 0.02 * theorem);
    }

    @Test
    void anExactFitClaimsNoNoise() {
        Fit maximum = Affairs.censored().fit();
        for (int j = 0; j <= SIGMA; j++) {
            assertEquals(0, Affairs.claimedNoiseVariance(maximum, j), 1e-8 * maximum.covariance()[j][j]);
        }
    }

    /** The equation is a linearisation, and one draw a row moves σ by three standard errors on these data. */
    @Test
    void independentDrawsHaveTheNoiseOfEquation66() {
        int draws = 20;
        int count = 100;
        Fit maximum = Affairs.censored().fit();
        Replications runs = new RuudSimulations(count).run(Method.SIMEM, draws);
        assertEquals(0, runs.failures());
        for (int index = 0; index <= SIGMA; index++) {
            int j = index;
            double noise = Math.sqrt(Affairs.independentNoiseVariance(maximum, j) / draws);
            assertEquals(noise, runs.spread(fit -> fit.coefficients()[j]), 4 * noise / Math.sqrt(2 * count));
            assertEquals(noise, Math.sqrt(runs.mean(fit -> Affairs.claimedNoiseVariance(fit, j))), 0.1 * noise);
        }
    }

    /** A separate computation with exact conditional variances gives σ a mean of 8.43 and a spread of 1.11. */
    @Test
    void theSharedSampleHasTheNoiseThatItClaims() {
        int count = 50;
        Replications runs = new RuudSimulations(count).run(Method.SIMEM_SHARED, 1);
        assertEquals(0, runs.failures());
        assertEquals(8.43, runs.mean(fit -> fit.coefficients()[SIGMA]), 4 * 1.11 / Math.sqrt(count));
        assertEquals(1.11, runs.spread(fit -> fit.coefficients()[SIGMA]), 4 * 1.11 / Math.sqrt(2 * count));
        // The claim grows faster than the estimate of σ, which is skewed, so a few trials would rule a mean.
        double claimed = Math.sqrt(runs.median(fit -> Affairs.claimedNoiseVariance(fit, SIGMA)));
        assertEquals(1.11, claimed, 4 * 1.11 / Math.sqrt(2 * 155));
    }

    @Test
    void theRacersReachTheMaximumAndNewtonFinishesBeforeEm() {
        RuudRaces races = new RuudRaces(1);
        Race censored = races.censored();
        assertEquals(-704.731, censored.fit(Method.EM).logLikelihood(), 5e-4);
        for (Race race : List.of(censored, races.truncated())) {
            for (Method method : race.methods()) {
                assertEquals(Status.OK, race.fit(method).status(), method.toString());
                assertTrue(
                        race.converged(method).iterations() <= race.fit(method).iterations(), method.toString());
            }
            assertTrue(race.converged(Method.ITERATED_NEWTON).iterations()
                    < race.converged(Method.EM).iterations());
        }
        assertTrue(censored.near(Method.EM).iterations()
                < censored.near(Method.BHHH).iterations());
    }
}
