package io.ogive;

import static io.ogive.testing.Draws.assertSameBits;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Choices;
import io.ogive.testing.Latents;
import io.ogive.testing.Panels;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ResumeTest {
    private static final Latents ROWS = Latents.simulate(5, 101);
    private static final Sampling OPTIONS = Sampling.defaults()
            .kernel(Kernel.SCALAR)
            .threads(1)
            .chains(2)
            .warmup(4)
            .draws(16);

    /** Keeps the checkpoint of every iteration. */
    private record Memory(List<byte[]> saved) implements Checkpoints {
        static Memory of(byte[]... saved) {
            return new Memory(new ArrayList<>(Arrays.asList(saved)));
        }

        @Override
        public Optional<InputStream> open() {
            return saved.isEmpty() ? Optional.empty() : Optional.of(new ByteArrayInputStream(saved.getLast()));
        }

        @Override
        public boolean isDue() {
            return true;
        }

        @Override
        public void save(Content content) throws IOException {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            content.writeTo(out);
            saved.add(out.toByteArray());
        }
    }

    static Stream<Function<Sampling, Posterior>> runs() {
        List<Function<Sampling, Posterior>> exact = List.of(
                ROWS.equations().getFirst().tobit()::sample,
                ROWS.selection()::sample,
                ROWS.orderedAndTobit()::sample,
                Choices.simulate(6, 101, 3, 0.3).model()::sample);
        List<Function<Sampling, Posterior>> runs = new ArrayList<>();
        for (Sampler sampler : Sampler.values()) {
            for (Function<Sampling, Posterior> model :
                    exact.subList(0, sampler == Sampler.SUBSAMPLED ? 2 : exact.size())) {
                runs.add(options -> model.apply(options.sampler(sampler)));
            }
        }
        runs.add(ROWS.fourProbits()::sample);
        runs.add(options -> ROWS.fourProbits().sample(options.precision(Precision.DOUBLE)));
        runs.add(new Panels(Panels.Shown.ORDERED, Panels.Structure.CROSSED, true, true).model()::sample);
        runs.add(randomSystem()::sample);
        return runs.stream();
    }

    private static Model randomSystem() {
        Panels data = new Panels(Panels.Shown.PROBIT, Panels.Structure.INTERCEPT, false, true);
        return Model.of(
                Panels.equation(Panels.Shown.PROBIT, data.latent, data.regressors()),
                Panels.equation(
                                Panels.Shown.TOBIT,
                                data.offsets,
                                Regressors.intercept().random(RandomEffects.of("a", Column.of(data.a))))
                        .named("w"));
    }

    /** In the warm-up, among the draws, around the end of a batch of proposals, and at the very end. */
    @ParameterizedTest
    @MethodSource("runs")
    void aResumedRunGivesTheUnbrokenDraws(Function<Sampling, Posterior> run) {
        Posterior unbroken = run.apply(OPTIONS);
        Memory all = Memory.of();
        assertSameBits(unbroken, run.apply(OPTIONS.checkpoints(all)));
        for (int done : new int[] {2, 7, 16, 17, 20}) {
            Memory memory = Memory.of(all.saved().get(done - 1));
            Posterior resumed = run.apply(OPTIONS.threads(2).checkpoints(memory));
            assertSameBits(unbroken, resumed);
            assertEquals(unbroken.warnings(), resumed.warnings());
            assertEquals(20 - done, memory.saved().size() - 1, "iterations after resuming");
        }
    }

    @Test
    void aRunThatSkippedWarmUpResumes() {
        Equation model = ROWS.probit(0, 0);
        Memory all = Memory.of();
        Posterior unbroken = model.sample(OPTIONS.warmup(1_000).checkpoints(all));
        assertEquals(1_016 - unbroken.skippedWarmup(), all.saved().size());
        assertSameBits(
                unbroken,
                model.sample(
                        OPTIONS.warmup(1_000).checkpoints(Memory.of(all.saved().get(9)))));
    }

    /** Before the warm-up has fixed the number of sweeps, as it does so, and afterwards. */
    @Test
    void aRunThatTunesItsSweepsResumes() {
        Sampling options = OPTIONS.warmup(50);
        Memory all = Memory.of();
        Posterior unbroken = ROWS.fourProbits().sample(options.checkpoints(all));
        for (int done : new int[] {30, 50, 55}) {
            Memory memory = Memory.of(all.saved().get(done - 1));
            assertSameBits(unbroken, ROWS.fourProbits().sample(options.checkpoints(memory)));
        }
    }

    static Stream<Sampling> otherArithmetic() {
        Sampling gibbs = OPTIONS.sampler(Sampler.GIBBS);
        return Stream.of(gibbs.kernel(Kernel.VECTOR), gibbs.precision(Precision.DOUBLE));
    }

    /** Floats and vector widths change only the last bits of the next draw; doubles have other random numbers. */
    @ParameterizedTest
    @MethodSource("otherArithmetic")
    void anotherBackEndOrPrecisionResumesWithAWarning(Sampling other) {
        Model model = ROWS.orderedAndTobit();
        Memory all = Memory.of();
        Posterior unbroken = model.sample(OPTIONS.sampler(Sampler.GIBBS).checkpoints(all));
        Posterior resumed = model.sample(other.checkpoints(Memory.of(all.saved().get(9))));
        assertTrue(resumed.warnings().toString().contains("but other bits"), resumed.warnings()::toString);
        for (String name : unbroken.names()) {
            double[] expected = unbroken.draws(name)[1];
            double[] actual = resumed.draws(name)[1];
            assertArrayEquals(Arrays.copyOf(expected, 6), Arrays.copyOf(actual, 6));
            assertEquals(expected[6], actual[6], other.precision() == Precision.AUTO ? 1e-4 : 0.5);
        }
        refuses("other data", () -> Latents.simulate(6, 101).orderedAndTobit().sample(other.checkpoints(all)));
    }

    @Test
    void aForeignOrDamagedCheckpointIsRefused() {
        Memory memory = Memory.of();
        Sampling options = OPTIONS.checkpoints(memory);
        Equation model = ROWS.probit(0, 0);
        model.sample(options);
        refuses("checkpoint", () -> ROWS.probit(0, 0.5).sample(options));
        refuses("checkpoint", () -> model.sample(options.seed(99)));
        refuses("checkpoint", () -> model.sample(options.prior(Prior.flat())));
        byte[] bytes = memory.saved().getLast();
        refuses("damaged", () -> model.sample(OPTIONS.checkpoints(Memory.of(Arrays.copyOf(bytes, bytes.length - 1)))));
        bytes[bytes.length - 20] ^= 1;
        refuses("damaged", () -> model.sample(options));
    }

    private static void refuses(String words, Runnable run) {
        String message =
                String.valueOf(assertThrows(BadInputException.class, run::run).getMessage());
        assertTrue(message.contains(words), message);
    }
}
