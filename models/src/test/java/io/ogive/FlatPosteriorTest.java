package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.internal.sampling.Diagnostics;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Data;
import io.ogive.testing.Naive;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Both samplers under the flat prior, against numerical integration. */
class FlatPosteriorTest {
    private static final Data SMALL = Data.simulate(12, 30, 1, 0.4, 0.8);
    private static final Sampling LONG =
            Sampling.defaults().prior(Prior.flat()).draws(8_000).warmup(200).seed(7);

    @ParameterizedTest
    @CsvSource({"GIBBS, SCALAR", "GIBBS, VECTOR", "HAMILTONIAN, SCALAR"})
    void probitAgreesWithIntegration(Sampler sampler, Kernel kernel) {
        agrees(SMALL.probit(), Naive.probit(SMALL), false, LONG.sampler(sampler).kernel(kernel));
    }

    @ParameterizedTest
    @CsvSource({"GIBBS, SCALAR", "GIBBS, VECTOR", "HAMILTONIAN, SCALAR"})
    void tobitAgreesWithIntegration(Sampler sampler, Kernel kernel) {
        agrees(
                SMALL.tobit().upper(2),
                Naive.tobit(SMALL, 0, 2),
                true,
                LONG.sampler(sampler).kernel(kernel));
    }

    @Test
    void separationHasNoPosterior() {
        String message = assertThrows(
                        NoPosteriorException.class,
                        () -> Data.simulate(1, 50, 0, 0, 1).probit().sample(LONG))
                .getMessage();
        assertTrue(message.contains("separation") && message.contains("y~x1"), message);
    }

    @Test
    void tooFewUncensoredRowsGiveNoPosterior() {
        String message = assertThrows(
                        NoPosteriorException.class,
                        () -> SMALL.withColumn(0, i -> i)
                                .withResponse(i -> i == 10 || i == 20 ? 1 : 0)
                                .tobit()
                                .sample(LONG))
                .getMessage();
        assertTrue(message.contains("too few uncensored rows"), message);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5, 30})
    void shortChainsAreFlagged(int draws) {
        String warnings = SMALL.probit().sample(LONG.draws(draws)).warnings().toString();
        assertTrue(warnings.contains("take more draws"), warnings);
    }

    /** Sums the posterior over a grid in β and log σ, where the prior is flat, and compares means and mean squared deviations within four Monte Carlo errors. */
    private static void agrees(
            Equation model, ToDoubleFunction<double[]> logLikelihood, boolean hasSigma, Sampling options) {
        Fit mode = model.fit();
        double[] centre = mode.coefficients();
        double[] spread = mode.standardErrors();
        int size = centre.length;
        int side = 33;
        double mass = 0;
        double[] first = new double[size];
        double[] second = new double[size];
        for (int node = 0; node < Math.powExact(side, size); node++) {
            double[] theta = new double[size];
            for (int p = 0, rest = node; p < size; p++, rest /= side) {
                double shift = 0.7 * (rest % side - (side - 1) / 2.0) * spread[p];
                theta[p] = hasSigma && p == size - 1 ? centre[p] * Math.exp(shift / centre[p]) : centre[p] + shift;
            }
            double density = Math.exp(logLikelihood.applyAsDouble(theta) - mode.logLikelihood());
            mass += density;
            for (int p = 0; p < size; p++) {
                first[p] += density * theta[p];
                second[p] += density * theta[p] * theta[p];
            }
        }
        Posterior posterior = model.sample(options);
        assertEquals(List.of(), posterior.warnings());
        for (int p = 0; p < size; p++) {
            Marginal drawn = posterior.parameters().get(p);
            double mean = first[p] / mass;
            assertEquals(mean, drawn.mean(), 4 * drawn.monteCarloError(), drawn.name());
            double[][] squares = Arrays.stream(posterior.draws(drawn.name()))
                    .map(chain -> Arrays.stream(chain)
                            .map(x -> (x - mean) * (x - mean))
                            .toArray())
                    .toArray(double[][]::new);
            double error = Diagnostics.summarize("", squares).monteCarloError();
            assertEquals(second[p] / mass - mean * mean, drawn.sd() * drawn.sd(), 4 * error, drawn.name());
            assertEquals(drawn.sd() * drawn.sd(), posterior.covariance()[p][p], 1e-12);
        }
    }
}
