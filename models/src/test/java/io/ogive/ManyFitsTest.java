package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.testing.Estimators;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** Ten thousand small fits on eight threads, in a JVM of their own whose heap is resident from the start. */
class ManyFitsTest {
    private static final int ROUNDS = 10;
    private static final int FITS_IN_ROUND = 1_000;

    /** Half a kilobyte for each fit after the first rounds, which is less than the packed rows of the smallest. */
    private static final long MOST_GROWTH_KB = 4_000;

    @Test
    void theyGiveTheSerialAnswersInFlatMemoryAndPrintNothing() throws Exception {
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xms64m",
                        "-Xmx64m",
                        "-XX:+AlwaysPreTouch",
                        // The optimising compiler's own memory comes and goes by tens of megabytes.
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        ManyFitsTest.class.getName())
                .redirectErrorStream(true)
                .start();
        List<String> output = child.inputReader()
                .lines()
                .filter(line -> !line.contains("Picked up "))
                .toList();
        assertEquals(0, child.waitFor(), output.toString());
        assertEquals(ROUNDS, output.size(), output.toString());
        long growth = Long.parseLong(output.getLast()) - Long.parseLong(output.get(1));
        assertTrue(growth < MOST_GROWTH_KB, "resident kB after each round: " + output);
    }

    /** Prints the resident memory after each round. */
    public static void main(String[] arguments) throws Exception {
        List<Callable<Void>> round = new ArrayList<>();
        for (int seed = 0; seed < 100; seed++) {
            Estimators.Rows rows = new Estimators.Rows(60 + seed, seed);
            Equation model = seed % 2 == 0 ? rows.tobit() : rows.probit();
            Fit serial = model.fit(Fitting.defaults().threads(1));
            assertEquals(Status.OK, serial.status());
            round.add(() -> {
                Fit fit = model.fit();
                assertEquals(serial.parameters(), fit.parameters());
                assertEquals(serial.logLikelihood(), fit.logLikelihood());
                return null;
            });
        }
        try (ExecutorService pool = Executors.newFixedThreadPool(8)) {
            for (int r = 0; r < ROUNDS; r++) {
                List<Callable<Void>> tasks = new ArrayList<>();
                for (int i = 0; i < FITS_IN_ROUND; i++) {
                    tasks.add(round.get(i % round.size()));
                    if (i % 20 == 0) {
                        tasks.add(ManyFitsTest::failTwice);
                    }
                }
                for (Future<Void> task : pool.invokeAll(tasks)) {
                    task.get();
                }
                System.out.println(residentKilobytes());
            }
        }
    }

    /** Once while the rows are packed, and once in the search. */
    private static Void failTwice() {
        Estimators.Rows rows = new Estimators.Rows(100, 0);
        rows.selected[99] = Double.POSITIVE_INFINITY;
        assertThrows(BadInputException.class, rows.probit()::fit);
        Fitting interrupting =
                Fitting.defaults().listener(_ -> Thread.currentThread().interrupt());
        assertThrows(CancellationException.class, () -> rows.tobit().fit(interrupting));
        assertTrue(Thread.interrupted());
        return null;
    }

    /** Zero where the system has no /proc, so that only the answers are checked. */
    private static long residentKilobytes() throws IOException {
        Path status = Path.of("/proc/self/status");
        return Files.exists(status)
                ? Files.readAllLines(status).stream()
                        .filter(line -> line.startsWith("VmRSS:"))
                        .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
                        .sum()
                : 0;
    }
}
