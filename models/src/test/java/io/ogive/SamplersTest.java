package io.ogive;

import static io.ogive.testing.Draws.assertSameBits;
import static io.ogive.testing.Draws.assertSameDistribution;
import static io.ogive.testing.Mixed.Kind.INTERVAL;
import static io.ogive.testing.Mixed.Kind.LINEAR;
import static io.ogive.testing.Mixed.Kind.ORDERED;
import static io.ogive.testing.Mixed.Kind.PROBIT;
import static io.ogive.testing.Mixed.Kind.TOBIT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Choices;
import io.ogive.testing.Data;
import io.ogive.testing.Latents;
import io.ogive.testing.Mixed;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class SamplersTest {
    private static final Latents SMALL = Latents.simulate(1, 80);
    private static final Sampling OPTIONS =
            Sampling.defaults().kernel(Kernel.SCALAR).threads(1).chains(2).warmup(200);

    static Stream<Function<Sampling, Posterior>> models() {
        return Stream.of(
                SMALL.ordered(0)::sample,
                SMALL.selection()::sample,
                SMALL.orderedAndTobit()::sample,
                Model.of(SMALL.probit(0, 0), SMALL.probit(1, 0))::sample,
                options -> Choices.simulate(2, 120, 3, 0.3)
                        .model()
                        .sample(options.prior(Prior.weak().normal("*", 0, 1).lkj(3))));
    }

    @ParameterizedTest
    @MethodSource("models")
    void theSamplersAgree(Function<Sampling, Posterior> model) {
        Posterior gibbs = model.apply(OPTIONS.sampler(Sampler.GIBBS).draws(4_000));
        assertSameDistribution(
                model.apply(OPTIONS.sampler(Sampler.HAMILTONIAN).warmup(50).draws(600)), gibbs);
        assertSameDistribution(model.apply(OPTIONS.sampler(Sampler.INDEPENDENCE).draws(2_000)), gibbs);
    }

    @Test
    void autoTakesTheCheapestSamplerThatMixes() {
        Latents rows = Latents.simulate(4, 30_000);
        Sampling options = Sampling.defaults().chains(1).draws(5);
        for (Model model : List.of(Model.of(rows.probit(0, 0)), Model.of(rows.ordered(0)), rows.selection())) {
            Posterior posterior = model.sample(options);
            assertEquals(Sampler.SUBSAMPLED, posterior.sampler());
            assertEquals(1_000 - 48, posterior.skippedWarmup());
        }
        assertEquals(
                Sampler.INDEPENDENCE,
                Latents.simulate(4, 10_000).orderedAndTobit().sample(options).sampler());
        assertEquals(
                Sampler.GIBBS,
                Mixed.of(4, 4_000, PROBIT, PROBIT, PROBIT)
                        .model()
                        .sample(options)
                        .sampler());
        assertEquals(
                Sampler.HAMILTONIAN,
                Latents.simulate(1, 25).selection().sample(options).sampler());
        Posterior gibbs = SMALL.fourProbits().sample(options.warmup(100));
        assertEquals(Sampler.GIBBS, gibbs.sampler());
        assertEquals(0, gibbs.skippedWarmup());
        assertEquals(
                0, rows.probit(0, 0).sample(options.sampler(Sampler.SUBSAMPLED)).skippedWarmup());
    }

    /** Most proposals are accepted, and yet they seldom reach the long tail of ρ. */
    @Test
    void autoKeepsHamiltonianMovesOnACurvedRidge() {
        Latents rows = Latents.simulate(7, 1_500);
        Data first = rows.equations().get(0);
        Data second = rows.equations().get(1);
        Regressors x = Regressors.of(first.x());
        Column weak = Column.of(second.byRow(i -> second.x()[i][0]));
        Model model = Heckman.of(
                Probit.of(
                                Column.of(first.byRow(i -> first.y()[i] + 0.3 * second.x()[i][0] > 0 ? 1 : 0)),
                                x.with("z", weak))
                        .named("d"),
                Linear.of(Column.of(second.byRow(i -> second.y()[i] - 0.7 * second.x()[i][0])), x));
        assertEquals(
                Sampler.HAMILTONIAN,
                model.sample(Sampling.defaults().chains(1).draws(5)).sampler());
    }

    /** Nothing is excluded from the outcome, so the posterior of ρ is wide and its ridge is curved. */
    @Test
    void autoProposesAlongTheRidgeOfALargeSample() {
        Mixed rows = Mixed.of(3, 3_000, PROBIT, LINEAR).withoutOffsets().selected(1, 1);
        Model model = Model.of(rows.equation(0), rows.equation(1, rows.regressors(0)));
        Posterior posterior = model.sample(OPTIONS.draws(1_500));
        assertEquals(Sampler.INDEPENDENCE, posterior.sampler());
        assertMixes(posterior, 1_000);
        Posterior fromTheMode =
                model.sample(OPTIONS.sampler(Sampler.INDEPENDENCE).draws(1_500));
        assertTrue(fromTheMode.parameter("rho(y0,y1)").bulkEffectiveSize() < 500);
        assertSameDistribution(
                model.sample(OPTIONS.sampler(Sampler.HAMILTONIAN).warmup(50).draws(600)), posterior);
    }

    @Test
    void autoTakesEnoughSweepsForAWideSystemToMix() {
        Model model = Mixed.of(8, 300, PROBIT, TOBIT, ORDERED, PROBIT, PROBIT, INTERVAL)
                .selected(3, 1)
                .selected(4, -1)
                .model();
        assertMixes(model.sample(OPTIONS.kernel(Kernel.AUTO).draws(300)), 100);
    }

    /** Such correlations are nearly singular, and far from any normal approximation. */
    @Test
    void theCovarianceMovesWithFewRowsForItsSize() {
        Model model = Mixed.of(2, 50, Collections.nCopies(12, PROBIT).toArray(Mixed.Kind[]::new))
                .withoutOffsets()
                .model();
        Posterior posterior =
                model.sample(OPTIONS.sampler(Sampler.GIBBS).warmup(50).draws(100));
        for (double[] chain : posterior.draws("rho(y0,y1)")) {
            assertTrue(Arrays.stream(chain).distinct().count() > 70);
        }
    }

    /** Neither leaves room to rescale an equation. */
    @Test
    void gibbsMixesUnderConstraintsAndFirmPriors() {
        Model model = Mixed.of(9, 300, PROBIT, TOBIT, PROBIT, ORDERED)
                .withoutOffsets()
                .model();
        Sampling options = OPTIONS.draws(300);
        assertMixes(model.sample(options.prior(Prior.weak().normal("y0~x", 2, 0.001))), 100);
        assertMixes(model.constrain("y0~x = y2~x").sample(options), 100);
        assertMixes(
                model.constrain("sigma(y1) = 1").constrain("rho(y0,y1) = 0.4").sample(options), 100);
    }

    private static void assertMixes(Posterior posterior, double effectiveSize) {
        for (Marginal marginal : posterior.parameters()) {
            assertTrue(
                    Double.isNaN(marginal.sd()) || marginal.bulkEffectiveSize() >= effectiveSize, marginal::toString);
        }
    }

    @Test
    void subsamplingRefusesRowsWithTwoCensoredValues() {
        String message = assertThrows(
                        BadInputException.class,
                        () -> SMALL.orderedAndTobit().sample(OPTIONS.sampler(Sampler.SUBSAMPLED)))
                .getMessage();
        assertTrue(message.contains("at most one censored"), message);
    }

    /** Its rows have two observed values and an ordered one, so every term of the linear index is at work. */
    @Test
    void subsamplingAgreesWithFullPassesOnASystem() {
        Latents rows = Latents.simulate(6, 600);
        Model model = Model.of(
                        linear(rows, 1).named("a"),
                        rows.ordered(0),
                        linear(rows, 2).named("b"))
                .frequencyWeights(Column.of(rows.equations().get(1).byRow(i -> 1 + i % 2)));
        assertSameDistribution(
                model.sample(OPTIONS.sampler(Sampler.INDEPENDENCE).draws(1_500)),
                model.sample(OPTIONS.sampler(Sampler.SUBSAMPLED).draws(3_000).seed(2)));
    }

    @ParameterizedTest
    @EnumSource(names = {"GIBBS", "HAMILTONIAN"})
    void weightsAreRepeatedRows(Sampler sampler) {
        double[] weights = IntStream.range(0, 80).mapToDouble(i -> i % 4).toArray();
        Latents repeated = SMALL.select(IntStream.range(0, 80)
                .flatMap(i -> IntStream.range(0, i % 4).map(_ -> i))
                .toArray());
        Sampling options = OPTIONS.sampler(sampler).draws(sampler == Sampler.GIBBS ? 2_000 : 500);
        for (Function<Latents, Model> model :
                List.<Function<Latents, Model>>of(rows -> Model.of(rows.ordered(0)), Latents::orderedAndTobit)) {
            assertSameDistribution(
                    model.apply(repeated).sample(options),
                    model.apply(SMALL).frequencyWeights(Column.of(weights)).sample(options.seed(2)));
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"GIBBS", "HAMILTONIAN", "INDEPENDENCE"})
    void threadsAndSpillingChangeNoBitOfASystem(Sampler sampler) {
        Model model = Latents.simulate(3, 9_001).orderedAndTobit();
        Sampling options = Sampling.defaults()
                .kernel(Kernel.SCALAR)
                .sampler(sampler)
                .chains(2)
                .warmup(0)
                .draws(4);
        assertSameBits(
                model.sample(options.threads(1)),
                model.sample(options.threads(3).memory(MemoryBudget.of(0))));
    }

    private static Equation linear(Latents rows, int j) {
        return Linear.of(
                Column.of(rows.equations().get(j).y()),
                Regressors.of(rows.equations().get(j).x()));
    }

    @ParameterizedTest
    @EnumSource(names = {"GIBBS", "SUBSAMPLED"})
    void aChainDoesNotDependOnHowManyRunBesideIt(Sampler sampler) {
        Model model = Latents.simulate(3, 9_001).selection();
        Sampling options = OPTIONS.sampler(sampler).warmup(0).draws(40);
        assertArrayEquals(
                model.sample(options.chains(1)).draws("y~x1")[0],
                model.sample(options.chains(3).threads(2).memory(MemoryBudget.of(0)))
                        .draws("y~x1")[0]);
    }

    /** The probit has about 0.2% ones. */
    @Test
    void manyRowsMixWellWhereAugmentationStalls() {
        Latents rows = Latents.simulate(4, 20_000);
        Sampling options = Sampling.defaults().chains(2).warmup(20).draws(200);
        for (Model model : List.of(Model.of(rows.probit(0, 3.7)), Model.of(rows.ordered(0)), rows.selection())) {
            for (Marginal marginal : model.sample(options).parameters()) {
                assertTrue(marginal.bulkEffectiveSize() >= 0.1 * 2 * 200, marginal.toString());
            }
        }
    }
}
