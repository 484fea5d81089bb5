package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Data;
import io.ogive.testing.Latents;
import io.ogive.testing.Naive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class PriorTest {
    private static final Data SMALL = Data.simulate(12, 30, 1, 0.4, 0.8);
    private static final Sampling OPTIONS = Sampling.defaults()
            .kernel(Kernel.SCALAR)
            .threads(1)
            .chains(2)
            .warmup(100)
            .draws(2_000);

    @ParameterizedTest
    @EnumSource(names = {"GIBBS", "HAMILTONIAN"})
    void theWeakPriorFollowsTheUnits(Sampler sampler) {
        Posterior plain = SMALL.tobit().sample(OPTIONS.sampler(sampler));
        Data moved = SMALL.withColumn(0, i -> 1e-3 * SMALL.x()[i][0] + 5).withResponse(i -> 1e4 * SMALL.y()[i] + 1e6);
        Posterior other = moved.tobit().lower(1e6).sample(OPTIONS.sampler(sampler));
        for (String name : List.of("y~x1", "sigma(y)")) {
            Marginal expected = plain.parameter(name);
            double unit = name.equals("y~x1") ? 1e7 : 1e4;
            // One seed drives both chains, so they agree far more closely than two independent ones.
            assertEquals(expected.mean(), other.parameter(name).mean() / unit, 1e-4 * expected.sd(), name);
            assertEquals(expected.sd(), other.parameter(name).sd() / unit, 1e-4 * expected.sd(), name);
        }
    }

    @Test
    void aYearAndItsSquareAreNotShrunk() {
        Data base = Data.simulate(3, 1_000, 1, 0.5, 0.4);
        Data years = base.withResponse(i -> base.y()[i] - 0.4 * Math.pow(base.x()[i][0], 2))
                .withColumn(0, i -> 2000 + 5 * base.x()[i][0])
                .withColumn(1, i -> Math.pow(2000 + 5 * base.x()[i][0], 2));
        Fit fit = years.probit().fit();
        Posterior posterior = years.probit().sample(OPTIONS.draws(500));
        for (int p = 0; p < 3; p++) {
            double error = fit.standardErrors()[p];
            assertTrue(Math.abs(fit.coefficients()[p]) > 5 * error);
            assertEquals(fit.coefficients()[p], posterior.coefficients()[p], 0.25 * error);
            assertEquals(error, posterior.standardErrors()[p], 0.15 * error);
        }
    }

    /**
     * The slope's prior lies where the default would pull hard. The intercept keeps the g-prior given the slope, which
     * says that the predictor at the mean regressor is N(0, 5²). The data are separated, so the prior decides the slope.
     */
    @ParameterizedTest
    @EnumSource(names = {"GIBBS", "HAMILTONIAN"})
    void aStatedPriorReplacesTheDefault(Sampler sampler) {
        Data data = Data.simulate(1, 8, 0, 0, 1);
        double centre = Arrays.stream(data.byRow(i -> data.x()[i][0])).average().orElseThrow();
        ToDoubleFunction<double[]> likelihood = Naive.probit(data);
        double mass = 0;
        double[] sums = new double[2];
        for (int i = -100; i <= 100; i++) {
            for (int k = -25; k <= 25; k++) {
                double[] beta = {0.15 * i, 10 + 0.2 * k};
                double logPrior =
                        -0.5 * Math.pow(beta[1] - 10, 2) - 0.5 * Math.pow((beta[0] + centre * beta[1]) / 5, 2);
                double density = Math.exp(likelihood.applyAsDouble(beta) + logPrior);
                mass += density;
                sums[0] += density * beta[0];
                sums[1] += density * beta[1];
            }
        }
        Posterior posterior = data.probit()
                .sample(OPTIONS.sampler(sampler).draws(5_000).prior(Prior.weak().normal("y~x1", 10, 1)));
        for (int p = 0; p < 2; p++) {
            Marginal drawn = posterior.parameters().get(p);
            assertEquals(sums[p] / mass, drawn.mean(), 4 * drawn.monteCarloError(), drawn.name());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void separationNeedsAProperPrior(int equations) {
        Latents rows = Latents.simulate(7, 60);
        List<Equation> system =
                new ArrayList<>(List.of(Data.simulate(1, 60, 0, 0, 1).probit().named("split")));
        for (int j = 1; j < equations; j++) {
            system.add(rows.probit(j, 0));
        }
        Model model = Model.of(system);
        Sampling options = OPTIONS.draws(50);
        String message =
                String.valueOf(assertThrows(NoPosteriorException.class, () -> model.sample(options.prior(Prior.flat())))
                        .getMessage());
        assertTrue(message.contains("separation") && message.contains("split~x1"), message);
        Posterior posterior = model.sample(options);
        assertTrue(posterior.parameter("split~x1").lower() > 0);
        assertTrue(
                posterior.warnings().stream()
                        .anyMatch(text -> text.contains("the prior matters") && text.contains("split~x1")),
                posterior.warnings().toString());
    }

    /** A line runs through every range, so the likelihood stays positive as σ goes to zero, where 1/σ has no integral. */
    @ParameterizedTest
    @EnumSource(names = {"GIBBS", "HAMILTONIAN"})
    void rangesThatALineFitsNeedAProperPriorOnSigma(Sampler sampler) {
        Data line = Data.simulate(2, 30, 0, 0.3, 1);
        Equation model = IntervalRegression.of(
                line.byRow(i -> Math.floor(line.y()[i])), line.byRow(i -> Math.floor(line.y()[i]) + 1), line.x());
        Sampling options = OPTIONS.sampler(sampler).draws(100);
        String message =
                String.valueOf(assertThrows(NoPosteriorException.class, () -> model.sample(options.prior(Prior.flat())))
                        .getMessage());
        assertTrue(message.contains("sigma(y)"), message);
        assertTrue(model.sample(options).parameter("sigma(y)").median() < 0.2);
    }

    @Test
    void aPriorMustNameAParameterOfItsKind() {
        refuses("normal prior for y~age", Prior.weak().normal("y~age", 0, 1));
        refuses("normal prior for sigma(y)", Prior.weak().normal("sigma(y)", 0, 1));
        refuses("half-Cauchy prior for y~x1", Prior.flat().halfCauchy("y~x1", 1));
    }

    private static void refuses(String words, Prior prior) {
        String message = String.valueOf(
                assertThrows(BadInputException.class, () -> SMALL.tobit().sample(OPTIONS.prior(prior)))
                        .getMessage());
        assertTrue(message.contains(words), message);
    }
}
