package io.ogive.tests;

import static io.ogive.tests.MixturesTest.SWITCHING;
import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The units of a mixture: how {@code --panel} tells them apart, and the file of {@code --class-probabilities}. */
class ClassProbabilitiesTest {
    private static final int UNITS = 60;

    @TempDir
    Path folder;

    private Path output() {
        return folder.resolve("classes.csv");
    }

    private Run fit(Path file, String equation, Object... options) {
        Stream<Object> usual = Stream.of("fit", file, equation, "--json", "--class-probabilities", output());
        return ogive(Stream.concat(usual, Stream.of(options)).toArray());
    }

    /** Three waves, so that a unit's rows are apart. Every third unit is of the smaller class, far from the other. */
    private Path panel(String heading, IntFunction<String> id, String... firstRows) {
        SplittableRandom random = new SplittableRandom(3);
        List<String> lines = new ArrayList<>(List.of(heading + ",y,x"));
        lines.addAll(List.of(firstRows));
        for (int row = 0; row < 3 * UNITS; row++) {
            double x = random.nextGaussian();
            lines.add(id.apply(row % UNITS) + "," + ((row % 3 == 0 ? 8 : 0) + x + random.nextGaussian()) + "," + x);
        }
        return Data.csv(folder, lines.toArray(String[]::new));
    }

    private void assertUnits(IntFunction<String> id) throws IOException {
        List<String> lines = Files.readAllLines(output());
        assertEquals("id,p1,p2,class", lines.getFirst());
        assertEquals(UNITS + 1, lines.size());
        for (int unit = 0; unit < UNITS; unit++) {
            String line = lines.get(unit + 1);
            assertTrue(line.startsWith(id.apply(unit) + ",") && line.endsWith(unit % 3 == 0 ? ",2" : ",1"), line);
        }
    }

    @Test
    void rowsAreNamedByLineAndFollowBayesRule() throws IOException {
        List<String> lines = new ArrayList<>(Files.readAllLines(Data.ETHANOL));
        lines.add(1, "NA,1");
        lines.add(5, "");
        Run run = fit(Data.csv(folder, lines.toArray(String[]::new)), SWITCHING, "--classes", "1..2")
                .succeeds();
        List<String> written = Files.readAllLines(output());
        assertEquals("line,p1,p2,class", written.getFirst());
        assertEquals(89, written.size());
        double share = run.number("share[1]", "estimate");
        double entropy = 0;
        for (String line : written.subList(1, written.size())) {
            String[] cells = line.split(",", -1);
            String[] data = lines.get(Integer.parseInt(cells[0]) - 1).split(",", -1);
            double first = share * density(run, "[1]", data);
            double p = first / (first + (1 - share) * density(run, "[2]", data));
            assertEquals(p, Double.parseDouble(cells[1]), 1e-10);
            assertEquals(1 - p, Double.parseDouble(cells[2]), 1e-10);
            assertEquals(p > 0.5 ? "1" : "2", cells[3]);
            entropy -= p > 0 && p < 1 ? p * Math.log(p) + (1 - p) * Math.log(1 - p) : 0;
        }
        assertEquals(
                1 - entropy / (88 * Math.log(2)), run.json().required("entropy").doubleValue(), 1e-9);
    }

    private static double density(Run run, String type, String[] data) {
        double mean = run.number("Equivalence~(Intercept)" + type, "estimate")
                + run.number("Equivalence~NO" + type, "estimate") * Double.parseDouble(data[0]);
        double sigma = run.number("sigma(Equivalence)" + type, "estimate");
        double z = (Double.parseDouble(data[1]) - mean) / sigma;
        return Math.exp(-z * z / 2) / sigma;
    }

    @Test
    void idsStayApartAndKeepTheirSpelling() throws IOException {
        Run plain = fit(panel("id", Integer::toString), "y ~ x", "--classes", 2, "--panel", "id")
                .succeeds();
        List<IntFunction<String>> spellings = List.of(
                unit -> "00" + unit,
                unit -> Long.toString((1L << 60) + unit),
                unit -> "0E" + unit,
                unit -> "\"Zoë, \"\"" + unit + "\"\"\"");
        for (IntFunction<String> id : spellings) {
            fit(panel("id", id), "y ~ x", "--classes", 2, "--panel", "id")
                    .succeeds()
                    .agreesWith(plain);
            assertUnits(id);
        }
    }

    @Test
    void longIdsServeForClustersTooButNotInAnEquation() {
        Path file = panel("id", unit -> Long.toString((1L << 60) + unit));
        Run run = fit(file, "y ~ x", "--classes", 2, "--panel", "id", "--cluster", "id")
                .succeeds();
        assertEquals(UNITS, run.json().at("/clusters/count").intValue());
        assertEquals(UNITS, run.json().required("units").intValue());
        fit(file, "y ~ x if id > 0", "--classes", 2, "--panel", "id").isRefused("unit id", "too large", "line 2");
    }

    @Test
    void aRowWithoutAnIdIsDroppedAndSoIsAUnitWithoutRows() throws IOException {
        Path file = panel("id", unit -> "u" + unit, ",1,1", "NA,2,1", "gone,,1");
        Run run = fit(file, "y ~ x", "--classes", 2, "--panel", "id").succeeds();
        assertEquals(2, run.json().at("/dropped/missing id").intValue());
        assertUnits(unit -> "u" + unit);
    }

    @Test
    void oneClassIsCertainAndNoHeadingIsRepeated() throws IOException {
        fit(panel("class", Integer::toString), "y ~ x", "--classes", 1, "--panel", "class")
                .succeeds();
        assertEquals(
                List.of("class,.p1,.class", "0,1.0,1"),
                Files.readAllLines(output()).subList(0, 2));
    }

    @Test
    void aFitThatFailsLeavesTheFileAlone() throws IOException {
        Files.writeString(output(), "earlier");
        fit(Data.ETHANOL, "Equivalence ~ absent", "--classes", 2).isRefused("absent");
        fit(Data.FAIR, MixturesTest.UNIDENTIFIED, "--classes", 2).exits(3, "is not written");
        assertEquals("earlier", Files.readString(output()));
    }

    @Test
    void refusesAPlaceBeforeReadingTheData() throws IOException {
        Path data = Files.copy(Data.ETHANOL, folder.resolve("data.csv"));
        Files.createSymbolicLink(output(), data);
        fit(data, SWITCHING, "--classes", 2).isRefused("it is the data file");
        assertEquals(-1, Files.mismatch(Data.ETHANOL, data));
        ogive(
                        "fit",
                        folder.resolve("absent.csv"),
                        SWITCHING,
                        "--classes",
                        2,
                        "--class-probabilities",
                        folder.resolve("no/p.csv"))
                .isRefused("--class-probabilities cannot write", "no folder");
    }
}
