package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import io.ogive.kernel.Kernel;
import io.ogive.testing.Data;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One seed gives the same bits on the vector kernel, whatever the threads and whatever the JIT has compiled. */
class ReproducibilityTest {
    /** Enough rows for several slices. */
    private static final Data DATA = Data.simulate(21, 24_001, 1, 0.3, 1, -0.5, 0.2);

    /** The cold run, in a JVM of its own. */
    public static void main(String[] arguments) throws IOException {
        Files.writeString(Path.of(arguments[0]), results(2, 7));
    }

    @Test
    void threadsAndCompilationChangeNoBit(@TempDir Path folder) throws IOException, InterruptedException {
        Path cold = folder.resolve("cold");
        Path log = folder.resolve("log");
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "--add-modules=jdk.incubator.vector",
                        "--enable-native-access=ALL-UNNAMED",
                        "-cp",
                        System.getProperty("java.class.path"),
                        ReproducibilityTest.class.getName(),
                        cold.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Kernel.VECTOR.warmUp();
        assertEquals(0, child.waitFor(), Files.readString(log));
        for (int threads : new int[] {1, 2, 3, 1}) {
            assertEquals(Files.readString(cold), results(threads, 7), threads + " threads");
        }
        assertNotEquals(Files.readString(cold), results(2, 8));
    }

    /** The text of a double determines its bits. */
    private static String results(int threads, long seed) {
        StringBuilder text = new StringBuilder();
        for (Equation model : List.of(DATA.tobit().upper(2), DATA.probit())) {
            Fit fit = model.fit(Fitting.defaults().kernel(Kernel.VECTOR).threads(threads));
            text.append(fit.parameters())
                    .append(fit.history().stream().map(Iteration::logLikelihood).toList());
            for (Sampler sampler : Sampler.values()) {
                Posterior posterior = model.sample(Sampling.defaults()
                        .sampler(sampler)
                        .kernel(Kernel.VECTOR)
                        .threads(threads)
                        .seed(seed)
                        .chains(2)
                        .warmup(0)
                        .draws(5));
                for (String name : posterior.names()) {
                    text.append(Arrays.deepToString(posterior.draws(name)));
                }
            }
        }
        return text.toString();
    }
}
