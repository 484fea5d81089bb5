package io.ogive.bench.papers;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Column;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Method;
import io.ogive.Model;
import io.ogive.Tobit;
import io.ogive.TruncatedRegression;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The simulated methods scatter as much as they say. A Monte Carlo figure may miss by four of its standard errors. */
class SimulationNoiseTest {
    private static final int PARAMETERS = 3;

    /** Samples of y* = x + e, censored from above. */
    enum Design {
        CENSORED,
        /** Frequency weights of 1 to 3. A row has one set of draws, whatever its weight. */
        WEIGHTED,
        /** Truncated from below at 0, which makes EM overshoot in one direction. */
        TRUNCATED;

        Model sample(long seed, int rows) {
            SplittableRandom random = new SplittableRandom(seed);
            double[] y = new double[rows];
            double[][] x = new double[rows][1];
            double[] weights = new double[rows];
            for (int i = 0; i < rows; i++) {
                do {
                    x[i][0] = random.nextGaussian();
                    y[i] = x[i][0] + random.nextGaussian();
                } while (this == TRUNCATED && y[i] <= 0);
                weights[i] = 1 + i % 3;
            }
            return switch (this) {
                case CENSORED -> Model.of(Tobit.of(y, x).upper(0.5));
                case WEIGHTED -> Model.of(Tobit.of(y, x).upper(0.5)).frequencyWeights(Column.of(weights));
                case TRUNCATED ->
                    Model.of(TruncatedRegression.of(Tobit.of(y, x).upper(2)).lower(0));
            };
        }
    }

    private static Fitting options(Method method, int averaged) {
        Fitting options = Fitting.defaults().method(method).averaged(averaged).threads(1);
        return method == Method.MCEM ? options : options.simulations(1);
    }

    /** On one data set, the variance over seeds is what the reported variance has beyond that of the exact maximum. */
    @ParameterizedTest
    @CsvSource({
        "CENSORED, SIMEM, 1", "CENSORED, SIMEM_SHARED, 1", "CENSORED, STEM, 1", "CENSORED, STEM, 8",
        "WEIGHTED, SIMEM, 1", "WEIGHTED, STEM, 1", "TRUNCATED, SIMEM, 1", "TRUNCATED, STEM, 1"
    })
    void theSpreadOverSeedsIsTheNoiseReported(Design design, Method method, int averaged) {
        int count = 100;
        Model model = design.sample(1, 400);
        Fit exact = model.fit();
        Replications runs = Replications.of(
                count, seed -> model.fit(options(method, averaged).seed(seed)));
        assertEquals(0, runs.failures());
        for (int index = 0; index < PARAMETERS; index++) {
            int j = index;
            double noise = Math.sqrt(runs.mean(fit -> fit.covariance()[j][j]) - exact.covariance()[j][j]);
            assertEquals(
                    1, runs.spread(fit -> fit.coefficients()[j]) / noise, 4 / Math.sqrt(2 * count), "parameter " + j);
        }
    }

    @ParameterizedTest
    @CsvSource({"SIMEM, 1", "SIMEM_SHARED, 1", "STEM, 1", "STEM, 8", "MCEM, 1"})
    void theSpreadOverDataSetsIsTheStandardError(Method method, int averaged) {
        int count = 60;
        Replications runs = Replications.of(
                count,
                seed -> Design.CENSORED
                        .sample(seed, 150)
                        .fit(options(method, averaged).seed(seed)));
        assertEquals(0, runs.failures());
        for (int index = 0; index < PARAMETERS; index++) {
            int j = index;
            double reported = Math.sqrt(runs.mean(fit -> fit.covariance()[j][j]));
            assertEquals(
                    1,
                    runs.spread(fit -> fit.coefficients()[j]) / reported,
                    4 / Math.sqrt(2 * count),
                    "parameter " + j);
        }
    }

    /** The promise is a root mean square of 0.02 standard errors. */
    @ParameterizedTest
    @EnumSource(Design.class)
    void monteCarloEmEndsWithinItsPromiseFromAnyStart(Design design) {
        int count = 9;
        Model model = design.sample(2, 200);
        Fit exact = model.fit();
        Fitting usual = options(Method.MCEM, 1);
        Fitting[] starts = {
            usual,
            usual.start(Map.of("y~x1", -20.0, "sigma(y)", 30.0)),
            usual.start(Map.of("y~x1", 5.0, "sigma(y)", 0.1))
        };
        Replications runs = Replications.of(count, seed -> model.fit(starts[seed % starts.length].seed(seed)));
        assertEquals(0, runs.failures());
        for (int index = 0; index < PARAMETERS; index++) {
            int j = index;
            double miss = Math.sqrt(runs.mean(fit -> Math.pow(fit.coefficients()[j] - exact.coefficients()[j], 2)))
                    / exact.standardErrors()[j];
            assertTrue(miss < 0.02 * (1 + 4 / Math.sqrt(2 * count)), "parameter " + j + " misses by " + miss);
        }
    }

    /** Enough rows for several slices. */
    @ParameterizedTest
    @CsvSource({"SIMEM, 1", "SIMEM_SHARED, 1", "STEM, 1", "MCEM, 2"})
    void oneSeedGivesTheSameBitsOnAnyThreads(Method method, int draws) {
        Model model = Design.CENSORED.sample(3, 17_000);
        Fitting options = options(method, 5).simulations(draws).maxIterations(40);
        Fit alone = model.fit(options.seed(1));
        assertEquals(alone.parameters(), model.fit(options.seed(1).threads(2)).parameters());
        if (method != Method.SIMEM_SHARED) {
            assertNotEquals(alone.parameters(), model.fit(options.seed(2)).parameters());
        }
    }
}
