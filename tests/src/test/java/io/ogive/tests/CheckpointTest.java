package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run that is killed resumes to the same draws, and no other run takes up its checkpoint. */
class CheckpointTest {
    private static final String TOBIT = "tobit(affairs, lower=0) ~ age + rating";

    @TempDir
    Path logs;

    @TempDir
    Path folder;

    private Path checkpoint;
    private Path draws;

    @BeforeEach
    void nameTheFiles() {
        checkpoint = folder.resolve("run.ckpt");
        draws = folder.resolve("draws.csv");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gibbs", "auto"})
    @Timeout(120)
    void aKilledRunResumesToTheSameBytes(String sampler) throws IOException, InterruptedException {
        Object[] command = {
            "sample",
            Data.MROZ,
            "probit(lfp) ~ age + education",
            "probit(kids) ~ age",
            "--sampler",
            sampler,
            "--chains=2",
            "--warmup=20",
            "--draws=500",
            "--json",
            "--save-draws",
            draws
        };
        Run unbroken = ogive(command).succeeds();
        byte[] expected = Files.readAllBytes(draws);
        Files.delete(draws);

        Object[] saving = with(command, "--checkpoint", checkpoint);
        try (Child child = Child.start(logs, List.of(), with(saving, "--checkpoint-every=0"))) {
            awaitSize(child, 1);
            // The checkpoint grows once it holds draws.
            awaitSize(child, Files.size(checkpoint) + 1_000);
            child.process().destroyForcibly();
            assertNotEquals(0, child.finish().status());
        }
        assertFalse(Files.exists(draws), "the kill came too late");

        Run resumed = ogive(with(saving, "--threads=1")).exits(0, "resuming from the checkpoint " + checkpoint);
        assertArrayEquals(expected, Files.readAllBytes(draws));
        assertEquals(unbroken.json().required("parameters"), resumed.json().required("parameters"));
        assertEquals(List.of(draws, checkpoint), files());
    }

    private void awaitSize(Child child, long bytes) throws IOException, InterruptedException {
        while (checkpoint.toFile().length() < bytes) {
            assertTrue(child.process().isAlive(), Files.readString(child.err()));
            Thread.sleep(2);
        }
    }

    @Test
    void aFinishedRunPrintsItsResultAgain() throws IOException {
        Files.writeString(folder.resolve("run.ckpt.ogive-tmp"), "what a killed run left");
        Run first = sample(Data.FAIR, TOBIT).succeeds();
        assertFalse(first.err().contains("resuming"), first.err());
        assertEquals(List.of(draws, checkpoint), files());
        String saved = Files.readString(draws);
        assertEquals(first.out(), sample(Data.FAIR, TOBIT).exits(0, "resuming").out());
        assertEquals(saved, Files.readString(draws));
    }

    @Test
    void anotherRunsCheckpointIsRefused() throws IOException {
        sample(Data.FAIR, TOBIT).succeeds();
        Path other = Data.edited(logs, Data.FAIR, (row, _) -> row != 300);
        refusesAndKeepsTheFiles("other data", other, TOBIT);
        refusesAndKeepsTheFiles("another model", Data.FAIR, "tobit(affairs, lower=0) ~ age + education");
        refusesAndKeepsTheFiles("checkpoint is from", Data.FAIR, "tobit(affairs, lower=0, upper=12) ~ age + rating");
        refusesAndKeepsTheFiles("prior", Data.FAIR, TOBIT, "--prior=flat");
        refusesAndKeepsTheFiles("prior", Data.FAIR, TOBIT, "--prior=affairs~age=normal(0,1)");
        refusesAndKeepsTheFiles("seed 1991", Data.FAIR, TOBIT, "--seed=2");
        refusesAndKeepsTheFiles("a sampler other than gibbs", Data.FAIR, TOBIT, "--sampler=gibbs");
    }

    @Test
    void anotherKernelsCheckpointResumesWithAWarning() throws IOException {
        assumeTrue(ogive("info", "--kernel=vector").status() == 0);
        sample(Data.FAIR, TOBIT, "--kernel=scalar").succeeds();
        String saved = Files.readString(draws);
        sample(Data.FAIR, TOBIT, "--kernel=vector").exits(0, "resuming", "but other bits");
        assertEquals(saved, Files.readString(draws));
    }

    @Test
    void aDamagedCheckpointIsRefused() throws IOException {
        sample(Data.FAIR, TOBIT).succeeds();
        byte[] whole = Files.readAllBytes(checkpoint);
        for (int length : new int[] {0, 5, 40, whole.length / 2, whole.length - 1, whole.length + 1}) {
            Files.write(checkpoint, Arrays.copyOf(whole, length));
            refusesAndKeepsTheFiles("damaged", Data.FAIR, TOBIT);
        }
        for (int place : new int[] {0, 11, 12, 60, 200, whole.length / 2, whole.length - 1}) {
            byte[] flipped = whole.clone();
            flipped[place] ^= 4;
            Files.write(checkpoint, flipped);
            refusesAndKeepsTheFiles("damaged", Data.FAIR, TOBIT);
        }
    }

    /** A limit on the size of files stands for a full disk. */
    @ParameterizedTest
    @ValueSource(strings = {"--checkpoint", "--save-draws"})
    @DisabledOnOs(OS.WINDOWS)
    void aFailedWriteIsAPlainMessage(String option) throws IOException, InterruptedException {
        List<String> limited = List.of("sh", "-c", "ulimit -f 2 && exec \"$@\"", "sh");
        Path file = folder.resolve("large");
        try (Child child = Child.start(
                logs,
                limited,
                "sample",
                Data.FAIR,
                TOBIT,
                "--kernel=scalar",
                "--warmup=0",
                "--draws=200",
                option,
                file)) {
            assertEquals(
                    "",
                    child.finish()
                            .exits(1, "error: cannot write the", file.toString())
                            .out());
        }
        assertEquals(List.of(), files());
    }

    /** No checkpoint falls due by the clock, so only the signal can have saved one. */
    @ParameterizedTest
    @CsvSource({"gibbs, TERM, 143", "hamiltonian, INT, 130"})
    @EnabledOnOs(OS.LINUX)
    @Timeout(120)
    void aSignalSavesALastCheckpointAndKeepsTheEarlierDraws(String sampler, String signal, int status)
            throws IOException, InterruptedException {
        Object[] command = {
            "sample",
            Data.MROZ,
            "probit(lfp) ~ age + education",
            "probit(kids) ~ age",
            "--sampler",
            sampler,
            "--kernel=scalar",
            "--chains=2",
            "--warmup=20",
            sampler.equals("gibbs") ? "--draws=4000" : "--draws=400",
            "--save-draws",
            draws
        };
        ogive(command).succeeds();
        String expected = Files.readString(draws);
        Files.writeString(draws, "earlier");

        Object[] saving = with(command, "--checkpoint", checkpoint, "--checkpoint-every=1e9");
        Path draft = folder.resolve("draws.csv.ogive-tmp");
        // A background job inherits an ignored SIGINT.
        try (Child child = Child.start(logs, List.of("env", "--default-signal=INT"), saving)) {
            while (draft.toFile().length() == 0) {
                assertTrue(child.process().isAlive(), Files.readString(child.err()));
                Thread.sleep(2);
            }
            String kill = "kill -s " + signal + " " + child.process().pid();
            assertEquals(0, new ProcessBuilder("sh", "-c", kill).start().waitFor());
            child.finish().exits(status, "repeat the command to resume from the checkpoint " + checkpoint, "so far");
        }
        assertEquals(List.of(draws, draft, checkpoint), files());
        assertEquals("earlier", Files.readString(draws));
        String partial = Files.readString(draft);
        assertTrue(partial.endsWith("\n") && expected.startsWith(partial), partial);

        ogive(saving).exits(0, "resuming");
        assertEquals(expected, Files.readString(draws));
        assertEquals(List.of(draws, checkpoint), files());
    }

    private void refusesAndKeepsTheFiles(String cause, Path data, String equation, Object... options)
            throws IOException {
        byte[] state = Files.readAllBytes(checkpoint);
        byte[] saved = Files.readAllBytes(draws);
        sample(data, equation, options).isRefused(cause);
        assertArrayEquals(state, Files.readAllBytes(checkpoint));
        assertArrayEquals(saved, Files.readAllBytes(draws));
    }

    private Run sample(Path data, String equation, Object... options) {
        Object[] command = {
            "sample", data, equation, "--warmup=5", "--draws=20", "--checkpoint", checkpoint, "--save-draws", draws
        };
        return ogive(with(command, options));
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }

    private static Object[] with(Object[] command, Object... more) {
        return Stream.concat(Arrays.stream(command), Arrays.stream(more)).toArray();
    }
}
