package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.workflow.internal.format.WholeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No failure of one output costs another, and no run damages a file that was there. */
@EnabledOnOs(OS.LINUX)
@Timeout(120)
class OutputFilesTest {
    private static final String TOBIT = "tobit(affairs, lower=0) ~ age + rating";

    @TempDir
    Path logs;

    @TempDir
    Path folder;

    private Path file;

    @BeforeEach
    void writeAnEarlierFile() throws IOException {
        file = Files.writeString(folder.resolve("file"), "earlier");
    }

    /** Runs a line of shell, in which "$@" is the command and "$0" the file. */
    private Run shell(String line, Object... command) throws IOException, InterruptedException {
        try (Child child = Child.start(logs, List.of("sh", "-c", line, file.toString()), command)) {
            return child.finish();
        }
    }

    private List<Path> files() throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {">/dev/full", ">&-"})
    void aFitsFilesOutliveStandardOutput(String redirection) throws IOException, InterruptedException {
        Path report = folder.resolve("report.html");
        shell("exec \"$@\" " + redirection, "fit", Data.FAIR, TOBIT, "--save", file, "--report", report)
                .exits(1, "cannot write to standard output");
        ogive("table", file).succeeds().prints("rating");
        assertTrue(Files.readString(report).strip().endsWith("</html>"));
        assertEquals(List.of(file, report), files());
    }

    @Test
    void aSamplesFilesOutliveStandardOutput() throws IOException, InterruptedException {
        Path report = folder.resolve("report.html");
        Object[] command = {"sample", Data.FAIR, TOBIT, "--draws=20", "--save-draws", file, "--report", report};
        shell("exec \"$@\" >/dev/full", command).exits(1, "cannot write to standard output");
        assertEquals(1 + 4 * 20, Files.readAllLines(file).size());
        assertTrue(Files.readString(report).strip().endsWith("</html>"));
    }

    /** A folder that is not empty, in the place of the model's draft, makes that write fail. */
    @Test
    void aFailedFileCostsNeitherTheOthersNorTheEstimates() throws IOException {
        Files.createDirectories(folder.resolve("file.ogive-tmp/inner"));
        Path report = folder.resolve("report.html");
        ogive("fit", Data.FAIR, TOBIT, "--save", file, "--report", report)
                .exits(1, "cannot write the model")
                .prints("rating");
        assertEquals("earlier", Files.readString(file));
        assertTrue(Files.readString(report).strip().endsWith("</html>"));
    }

    /** A limit of 10 KiB on files stands for a full disk. The first chain's rows fit, and the others' do not. */
    @Test
    void drawsThatFindNoRoomKeepWholeRowsTheEarlierFileAndTheEstimates() throws IOException, InterruptedException {
        Object[] command = {"sample", Data.FAIR, TOBIT, "--kernel=scalar", "--draws=80", "--save-draws", file};
        shell("ulimit -f 20 && exec \"$@\"", command)
                .exits(1, "cannot write the draws", "file.ogive-tmp")
                .prints("rating");
        assertEquals("earlier", Files.readString(file));
        String partial = Files.readString(folder.resolve("file.ogive-tmp"));
        ogive(command).succeeds();
        assertTrue(partial.endsWith("\n") && Files.readString(file).startsWith(partial), partial);
        assertEquals(List.of(file), files());
    }

    @Test
    void drawsStreamToAPipe() throws IOException, InterruptedException {
        Run piped = shell("\"$@\" | cat", "sample", Data.FAIR, TOBIT, "--draws=20", "--save-draws", "/dev/stdout");
        Run saved = ogive("sample", Data.FAIR, TOBIT, "--draws=20", "--save-draws", file);
        assertEquals(Files.readString(file) + saved.succeeds().out(), piped.out());
    }

    @ParameterizedTest
    @CsvSource({"sample, --save-draws", "sample, --checkpoint", "fit, --save", "fit, --report"})
    void theFileOnStandardInputIsNotOverwritten(String verb, String option) throws IOException, InterruptedException {
        Files.write(file, Files.readAllBytes(Data.FAIR));
        shell("exec \"$@\" <\"$0\"", verb, "-", TOBIT, option, file).exits(2, option, "it is the data file");
        assertEquals(-1, Files.mismatch(Data.FAIR, file));
    }

    @Test
    void theFileOnStandardOutputIsNotReplaced() throws IOException, InterruptedException {
        shell("exec \"$@\" >>\"$0\"", "fit", Data.FAIR, TOBIT, "--save", file).exits(2, "where standard output goes");
        assertEquals("earlier", Files.readString(file));
    }

    @Test
    void aSecondRunIsRefusedUntilTheFirstDies() throws IOException, InterruptedException {
        Path other = folder.resolve("other");
        try (Child first = Child.start(logs, List.of(), "fit", "-", "y ~ x", "--save", file)) {
            // More than a pipe holds, so the first run has begun to read. It then waits for more.
            first.process().getOutputStream().write(("y,x\n" + "1,2\n".repeat(100_000)).getBytes(UTF_8));
            Path link = Files.createSymbolicLink(logs.resolve("link"), file);
            ogive("fit", Data.FAIR, TOBIT, "--save", other, "--report", link).isRefused("--report", "another run");
            for (String option : List.of("--save-draws", "--checkpoint", "--report")) {
                ogive("sample", Data.FAIR, TOBIT, option, file).isRefused(option, "another run");
            }
            assertEquals("earlier", Files.readString(file));
        }
        ogive("fit", Data.FAIR, TOBIT, "--save", file, "--report", other).succeeds();
        assertEquals(List.of(file, other), files());
    }

    /** A second attempt in the holder's own process must not drop the lock that other processes see. */
    @Test
    void aWriterInThisProcessExcludesAllOthers() throws IOException, InterruptedException {
        try (WholeFile _ = WholeFile.claim(file)) {
            assertThrows(IOException.class, () -> WholeFile.write(file, out -> out.write(1)));
            shell("exec \"$@\"", "fit", Data.FAIR, TOBIT, "--save", file).exits(2, "another run");
        }
        assertEquals("earlier", Files.readString(file));
    }

    @ParameterizedTest
    @CsvSource({"fit, --save", "fit, --report", "sample, --save-draws"})
    void aReplacedFileKeepsItsMode(String verb, String option) throws IOException {
        for (String mode : List.of("rw-------", "rw-rw-rw-")) {
            Files.setPosixFilePermissions(Files.writeString(file, "earlier"), PosixFilePermissions.fromString(mode));
            ogive(verb, Data.FAIR, TOBIT, option, file).succeeds();
            assertNotEquals("earlier", Files.readString(file));
            assertEquals(mode, PosixFilePermissions.toString(Files.getPosixFilePermissions(file)));
        }
    }
}
