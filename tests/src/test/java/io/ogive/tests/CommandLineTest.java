package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.ogive.cli.Main;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
    private static final String TOBIT = "tobit(y, lower=0) ~ x";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"fit", "sample", "truncnorm", "info"})
    void eachCommandHasHelpWithAnExample(String command) {
        ogive("--help").succeeds().prints("\n  " + command + " ", "Example:");
        ogive(command, "--help").succeeds().prints("Usage: ogive " + command, "--kernel", "Example:");
    }

    @Test
    void infoNamesTheVersionAndTheBackEnd() {
        JsonNode info = ogive("info", "--json", "--kernel", "scalar", "--threads", 3)
                .succeeds()
                .json();
        String version = info.required("version").asText();
        assertTrue(version.matches("\\d+\\.\\d+\\.\\d+.*"), version);
        assertEquals("ogive " + version + "\n", ogive("--version").succeeds().out());
        assertEquals(1, info.requiredAt("/backend/lanes").intValue());
        assertEquals(3, info.requiredAt("/backend/threads").intValue());
        ogive("info")
                .succeeds()
                .prints(
                        version,
                        Runtime.version().toString(),
                        "vector",
                        info.requiredAt("/backend/blas").asText());
    }

    @Test
    void samplingAgreesWithMcmcpack() {
        Run run = ogive(
                        "sample",
                        Data.FAIR,
                        Data.RUUD,
                        "--prior",
                        "flat",
                        "--draws",
                        5_000,
                        "--kernel",
                        "scalar",
                        "--json")
                .succeeds();
        // From 400,000 draws of MCMCtobit.
        assertEquals(-2.362458586, run.number("affairs~rating", "estimate"), 0.044);
        assertEquals(0.4412039729, run.number("affairs~rating", "se"), 0.044);
        assertEquals(8.684989691, run.number("sigma(affairs)", "estimate"), 0.061);
        assertEquals(1, run.number("affairs~rating", "rhat"), 0.01);
        assertTrue(run.number("affairs~rating", "ess") > 400);
    }

    @Test
    void aShortChainIsPrintedWithAWarning() {
        Run run = ogive("sample", Data.FAIR, Data.RUUD, "--draws", 20, "--warmup", 5, "--chains", 2, "--seed", -3);
        run.exits(0, "warning: ").prints("R-hat", "2 chains of 20 draws after 5 of warm-up, from seed -3.");
        assertEquals(7, run.row("rating").size());
    }

    @Test
    void threadsChangeNoNumber() {
        Path file = Data.censored(folder, 20_000);
        JsonNode one =
                ogive("fit", file, TOBIT, "--json", "--threads", 1).succeeds().json();
        JsonNode two =
                ogive("fit", file, TOBIT, "--json", "--threads", 2).succeeds().json();
        for (String key : List.of("logLik", "parameters", "vcov")) {
            assertEquals(one.required(key), two.required(key), key);
        }
        assertEquals(draws(file, 1, 1), draws(file, 1, 2));
        assertNotEquals(draws(file, 1, 1), draws(file, 2, 1));
    }

    private static JsonNode draws(Path file, int seed, int threads) {
        return ogive("sample", file, TOBIT, "--json", "--draws=8", "--warmup=0", "--seed", seed, "--threads", threads)
                .succeeds()
                .json()
                .required("parameters");
    }

    @Test
    void droppedRowsAreCountedAndNamesKeepTheirLetters() {
        Path file = Data.csv(folder, "y,größe", "1,1", "3,2", "9,", "2,3", "5,4");
        Run run = ogive("fit", file, "y ~ größe").succeeds().prints("Observations: 4", "Dropped 1 of 5 rows: ");
        assertEquals("1.1000", run.row("größe").getFirst());
        JsonNode json = ogive("fit", file, "y ~ größe", "--json").succeeds().json();
        assertEquals(5, json.required("rowsRead").intValue());
        assertEquals(1, json.required("dropped").elements().next().intValue());
    }

    @Test
    void aFailedWriteIsNotASuccess() {
        failingOutput(() -> {
                    throw new IOException("No space left on device");
                })
                .exits(1, "cannot write to standard output: No space left on device");
    }

    @Test
    void runningOutOfMemoryIsSaidPlainly() {
        failingOutput(() -> {
                    throw new OutOfMemoryError();
                })
                .exits(1, "out of memory", "-Xmx", "--memory");
    }

    private interface Failure {
        void raise() throws IOException;
    }

    private static Run failingOutput(Failure failure) {
        OutputStream out = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                failure.raise();
            }
        };
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Main.run(out, err, "fit", Data.FAIR.toString(), Data.RUUD);
        return new Run(status, "", err.toString(UTF_8));
    }
}
