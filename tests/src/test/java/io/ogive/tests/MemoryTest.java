package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.ogive.Fitting;
import io.ogive.MemoryBudget;
import io.ogive.Sampling;
import io.ogive.Tobit;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Data past {@code --memory}. */
class MemoryTest {
    private static final String TOBIT = "tobit(affairs, lower=0) ~ age + rating";
    private static final Path FORMATS = Path.of("../input/src/test/resources/io/ogive/input/formats");

    @TempDir
    Path spill;

    @TempDir
    Path logs;

    private void assertNoFileIsLeft() throws IOException {
        try (Stream<Path> files = Files.list(spill)) {
            assertEquals(List.of(), files.toList());
        }
    }

    private Run within(String budget, Object... command) {
        List<Object> words = new ArrayList<>(List.of(command));
        words.addAll(List.of("--memory", budget, "--temp-dir", spill));
        return ogive(words.toArray());
    }

    private void assertSameBits(Object... command) throws IOException {
        JsonNode expected = ogive(command).json().required("parameters");
        for (String budget : List.of("0", "24k")) {
            assertEquals(expected, within(budget, command).json().required("parameters"), budget);
        }
        assertNoFileIsLeft();
    }

    @ParameterizedTest
    @ValueSource(strings = {"scalar", "vector"})
    void aFitHasTheSameBits(String kernel) throws IOException {
        assertSameBits("fit", Data.FAIR, Data.RUUD, "--cluster=age", "--json", "--kernel", kernel);
    }

    @Test
    void aMixtureHasTheSameBits() throws IOException {
        assertSameBits("fit", Data.ETHANOL, "Equivalence ~ NO", "--classes=2", "--json");
    }

    @Test
    void aChainWithLatentValuesHasTheSameBits() throws IOException {
        assertSameBits(
                "sample",
                Data.TREATMENT,
                "probit(d) ~ x1",
                "tobit(y2, lower=0) ~ d + x2",
                "--sampler=gibbs",
                "--chains=1",
                "--warmup=20",
                "--draws=50",
                "--json");
    }

    @Test
    void commandsOnASavedFitPrintTheSame() {
        Path model = logs.resolve("model.json");
        ogive("fit", Data.FAIR, TOBIT, "--save", model).succeeds();
        for (String command : List.of("predict", "effects", "simulate")) {
            assertEquals(
                    ogive(command, model, Data.FAIR).succeeds().out(),
                    within("0", command, model, Data.FAIR).succeeds().out());
        }
    }

    @Test
    void theLibrarysOptionsReachTheBlocks() throws IOException {
        Path gone = Files.createDirectory(spill.resolve("gone"));
        MemoryBudget none = MemoryBudget.of(0).folder(gone);
        Files.delete(gone);
        Tobit model = Tobit.of(new double[] {0, 1, 0, 3, 2, 5}, new double[][] {{1}, {2}, {3}, {4}, {5}, {6}})
                .lower(0);
        assertThrows(
                UncheckedIOException.class, () -> model.fit(Fitting.defaults().memory(none)));
        assertThrows(
                UncheckedIOException.class,
                () -> model.sample(Sampling.defaults().memory(none)));
    }

    /** 4 chains × 2 million draws × (4 parameters + 6 working copies) × 8 bytes are 610 MiB. */
    @Test
    @DisabledOnOs(OS.WINDOWS)
    void drawsThatCannotFitAreRefusedWithTheirSize() throws IOException, InterruptedException {
        List<String> small = List.of("env", "JAVA_TOOL_OPTIONS=-Xmx64m");
        try (Child child = Child.start(logs, small, "sample", Data.FAIR, TOBIT, "--draws=2000000", "--kernel=scalar")) {
            child.finish().exits(2, "4 chains of 2,000,000 draws of 4 parameters", "610 MiB", "-Xmx2g", "--memory");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "gibbs"})
    void moreDrawsThanAnArrayHoldsAreRefused(String sampler) {
        for (String option : List.of("--draws", "--chains")) {
            ogive("sample", Data.FAIR, TOBIT, option, Integer.MAX_VALUE, "--sampler", sampler, "--kernel=scalar")
                    .isRefused("GiB", "at most 2,147,483,639 draws", "--memory");
        }
    }

    /** 6 matrices × 1,999² × 8 bytes are 183 MiB. */
    @ParameterizedTest
    @ValueSource(strings = {"fit", "sample"})
    @DisabledOnOs(OS.WINDOWS)
    void columnsThatCannotFitAreRefusedWithTheirSize(String verb) throws IOException, InterruptedException {
        StringBuilder rows = new StringBuilder("y,g,h\n");
        for (int row = 0; row < 6_000; row++) {
            rows.append("%s,g%s,h%s\n".formatted(row % 7, row % 1_000, row / 6));
        }
        Path data = Files.writeString(logs.resolve("levels.csv"), rows);
        List<String> small = List.of("env", "JAVA_TOOL_OPTIONS=-Xmx64m");
        try (Child child = Child.start(logs, small, verb, data, "y ~ g + h", "--kernel=scalar")) {
            child.finish().exits(2, "1,999 regressors", "183 MiB", "-Xmx1g", "--memory");
        }
    }

    @Test
    void badSizesAndFoldersAreRefused() {
        for (String size : List.of("512", "-1g", "lots", "1e3g", "")) {
            ogive("fit", Data.FAIR, TOBIT, "--memory=" + size).isRefused("--memory", "500m");
        }
        ogive("fit", Data.FAIR, TOBIT, "--temp-dir", spill.resolve("absent")).isRefused("absent", "does not exist");
        ogive("fit", Data.FAIR, TOBIT, "--temp-dir", Data.FAIR).isRefused("fair.csv", "is not a folder");
    }

    /** With 20k the table of a CSV file fits, and it is the blocks that find no room. */
    @ParameterizedTest
    @ValueSource(strings = {"0 fair.csv", "20k fair.csv", "0 uncompressed.parquet", "0 xlsxwriter.xlsx"})
    @DisabledOnOs(OS.WINDOWS)
    void aFullDiskIsAPlainMessage(String budgetAndFile) throws IOException, InterruptedException {
        String[] words = budgetAndFile.split(" ", -1);
        Path data = words[1].endsWith(".csv") ? Data.FAIR : FORMATS.resolve(words[1]);
        List<String> limited = List.of("sh", "-c", "ulimit -f 100 && exec \"$@\"", "sh");
        try (Child child = Child.start(logs, limited, "fit", data, TOBIT, "--memory", words[0], "--temp-dir", spill)) {
            Run run = child.finish().exits(1, "error: the rows exceed the memory budget", spill.toString(), "--memory");
            assertEquals("", run.out());
        }
        assertNoFileIsLeft();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aKilledProcessLeavesNoFile() throws IOException, InterruptedException {
        try (Child child =
                Child.start(logs, List.of(), "fit", "-", "y ~ x", "--memory=0", "--threads=1", "--temp-dir", spill)) {
            // The pipe stays open, so the reader waits for more with its first chunks on disk.
            child.process().getOutputStream().write(("y,x\n" + "1,2\n".repeat(500_000)).getBytes(UTF_8));
            String maps = Files.readString(
                    Path.of("/proc", Long.toString(child.process().pid()), "maps"));
            assertTrue(maps.contains(spill.toRealPath().toString()));
        }
        assertNoFileIsLeft();
    }
}
