package io.ogive;

import static io.ogive.testing.Draws.assertSameDistribution;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.Kernel;
import io.ogive.testing.Sheet;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/**
 * Checkpoints that release e0e82fe wrote still resume. They hold a fingerprint of the data, models and options below, so
 * those must stay as they are. The sampler may change, and with it every draw after the checkpoint.
 */
class ReleasedCheckpointTest {
    private static final Sampling OPTIONS =
            Sampling.defaults().kernel(Kernel.SCALAR).seed(7).chains(3);
    static final Sampling SYSTEM_OPTIONS =
            OPTIONS.sampler(Sampler.GIBBS).warmup(20).draws(140);
    static final Sampling TOBIT_OPTIONS = OPTIONS.warmup(50).draws(200);

    /** A censored row hides both responses, so a Gibbs chain carries its latent values. */
    static Model system() {
        int rows = 50;
        Random random = new Random(1);
        double[][] x = new double[rows][1];
        double[] d = new double[rows];
        double[] y = new double[rows];
        for (int i = 0; i < rows; i++) {
            x[i][0] = random.nextGaussian();
            double shared = random.nextGaussian();
            d[i] = 0.4 * x[i][0] + shared > 0 ? 1 : 0;
            y[i] = Math.max(0, 0.5 + x[i][0] + 0.3 * shared + random.nextGaussian());
        }
        return Model.of(Probit.of(d, x).named("d"), Tobit.of(y, x).lower(0).named("y"));
    }

    static Tobit tobit() {
        Sheet fair = Sheet.read("fair.csv");
        return Tobit.of(fair.column("affairs"), fair.regressors("age", "rating"))
                .lower(0);
    }

    @Test
    void aGibbsRunWithLatentValuesResumes() {
        resumes("checkpoint-v1-system", system()::sample, SYSTEM_OPTIONS);
    }

    @Test
    void aRunOfTheDefaultSamplerResumes() {
        resumes("checkpoint-v1-tobit", tobit()::sample, TOBIT_OPTIONS);
    }

    @Test
    void anotherBackEndResumesAndSaysWhatItCannotCheck() {
        Posterior resumed = resumes("checkpoint-v1-system", system()::sample, SYSTEM_OPTIONS.kernel(Kernel.VECTOR));
        assertTrue(resumed.warnings().toString().contains("that the data are the same"), resumed.warnings()::toString);
    }

    private static Posterior resumes(String file, Function<Sampling, Posterior> model, Sampling options) {
        Heard heard = new Heard();
        Posterior resumed =
                model.apply(options.checkpoints(new Stored(file + ".bin")).listener(heard));

        // A run that ignored the file could make the same draws again from the seed.
        assertTrue(heard.firstProgress > options.warmup() + options.draws(), "the first chain was run again");
        assertEquals(options.chains() * options.draws(), heard.rows.size());

        List<List<String>> lines = Sheet.read(file + ".csv").lines();
        List<String> names = lines.getFirst().subList(2, lines.getFirst().size());
        // Sheet reads no quotes, so the header has a semicolon for the comma in a name.
        assertEquals(
                names,
                resumed.names().stream().map(name -> name.replace(',', ';')).toList());
        List<double[][]> draws = resumed.names().stream().map(resumed::draws).toList();
        for (int line = 1; line < lines.size(); line++) {
            double[] held =
                    lines.get(line).stream().mapToDouble(Double::parseDouble).toArray();
            int chain = (int) held[0];
            int draw = (int) held[1];
            double[] values = draws.stream().mapToDouble(of -> of[chain][draw]).toArray();
            assertArrayEquals(held, row(chain, draw, values), "the posterior's draw");
            assertArrayEquals(held, heard.rows.get(line - 1), "the listener's draw");
        }

        // Another seed keeps the two runs' errors independent.
        assertSameDistribution(model.apply(options.seed(8).warmup(200).draws(2_000)), resumed);
        return resumed;
    }

    private static double[] row(int chain, int draw, double[] values) {
        return DoubleStream.concat(DoubleStream.of(chain, draw), DoubleStream.of(values))
                .toArray();
    }

    private record Stored(String resource) implements Checkpoints {
        @Override
        public Optional<InputStream> open() {
            return Optional.of(Stored.class.getResourceAsStream("/" + resource));
        }

        @Override
        public boolean isDue() {
            return false;
        }

        @Override
        public void save(Content content) {}
    }

    private static final class Heard implements DrawListener {
        final List<double[]> rows = new ArrayList<>();
        long firstProgress = Long.MAX_VALUE;

        @Override
        public void draw(int chain, int draw, double[] values) {
            rows.add(row(chain, draw, values));
        }

        @Override
        public void progress(long done, long total) {
            firstProgress = Math.min(firstProgress, done);
        }
    }
}
