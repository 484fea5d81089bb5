package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code fit --classes}. Expected values are from the likelihood written out in R, from lm and from flexmix. */
class MixturesTest {
    static final String SWITCHING = "Equivalence ~ NO";

    /** A mixture of coin tosses is one coin toss. */
    static final String UNIDENTIFIED = "probit(affairs > 0) ~ 1";

    private static final double TWO_CLASSES = 122.038355785474;

    @TempDir
    Path folder;

    private static Run ethanol(Object... options) {
        return ogive(Stream.concat(Stream.of("fit", Data.ETHANOL, SWITCHING), Stream.of(options))
                .toArray());
    }

    @Test
    void fitsASwitchingRegression() {
        JsonNode json = ethanol("--classes", 2, "--starts", 7, "--json")
                .succeeds()
                .reaches(TWO_CLASSES)
                .estimates("Equivalence~NO[1]", -0.08299948994, 0.004729185596)
                .estimates("sigma(Equivalence)[2]", 0.04331319628, 0.004993183326)
                .estimates("share[1]", 0.5102755226, 0.05640688025)
                .json();
        assertEquals(2, json.required("classes").intValue());
        assertEquals("88", json.required("units").toString());
        assertEquals(2 * 7 - 2 * TWO_CLASSES, json.required("aic").doubleValue(), 1e-5);
        assertEquals(7 * Math.log(88) - 2 * TWO_CLASSES, json.required("bic").doubleValue(), 1e-5);
        assertEquals(7, json.required("starts").intValue());
        int atBest = json.required("startsAtBest").intValue();
        assertTrue(atBest >= 1 && atBest <= 7);
        assertFalse(json.has("comparison"));
        ethanol("--classes", 2, "--starts", 7)
                .prints("Units: 88", "AIC: -230.077", "BIC: -212.735", atBest + " of 7 starts reached this maximum");
    }

    @Test
    void groupsTheTableByClass() {
        Run run = ethanol("--classes", 2, "--common-variance").succeeds().prints("Log-likelihood: 116.084");
        List<String> labels = run.out()
                .lines()
                .dropWhile(line -> !line.equals("Class 1"))
                .takeWhile(line -> !line.startsWith("Standard errors"))
                .filter(line -> !line.startsWith("-"))
                .map(line -> line.replaceFirst("(?<=\\S) {2,}.*", ""))
                .toList();
        assertEquals("""
                Class 1
                  Equivalence
                    (Intercept)
                    NO
                  share
                Class 2
                  Equivalence
                    (Intercept)
                    NO
                  share
                All classes
                  sigma(Equivalence)
                """.lines().toList(), labels);
        assertEquals("0.53261", run.row("share").getFirst());
        assertEquals("0.034945", run.row("sigma(Equivalence)").getFirst());
    }

    @Test
    void oneClassIsThePlainModel() {
        Run run = ethanol("--classes", 1, "--json").succeeds().agreesWith(ethanol("--json"));
        assertEquals(-18.9039938493, run.json().required("bic").doubleValue(), 1e-6);
        assertTrue(run.json().required("entropy").isNull());
    }

    @Test
    void aRangeReportsTheTrustworthyFitWithTheLowestBic() {
        JsonNode json = ethanol("--classes", "1..4", "--json").succeeds().json();
        JsonNode rows = json.required("comparison");
        assertEquals(-26.3360042927, rows.at("/0/aic").doubleValue(), 1e-6);
        assertEquals(TWO_CLASSES, rows.at("/1/logLik").doubleValue(), 1e-5);
        double lowest = Double.POSITIVE_INFINITY;
        for (JsonNode row : rows) {
            assertEquals(
                    4 * row.required("classes").intValue() - 1,
                    row.required("parameters").intValue());
            if (row.required("status").asText().equals("ok")) {
                lowest = Math.min(lowest, row.required("bic").doubleValue());
            }
        }
        assertEquals(lowest, json.required("bic").doubleValue());
        Run text = ethanol("--classes", "1..2").succeeds().prints("BIC is lowest with 2 classes", "Class 2");
        assertEquals(
                List.of("3", "16.168", "-26.336", "-18.904", "."),
                text.row("1 class").subList(0, 5));
    }

    @Test
    void saysWhichCountsTheDataCannotCarry() {
        Path few = Data.edited(folder, Data.ETHANOL, (row, _) -> row <= 12);
        ogive("fit", few, SWITCHING, "--classes", "1..40").exits(0, "leaves out", "to 40 classes", "cannot carry");
        ogive("fit", few, SWITCHING, "--classes", 40).isRefused("40 classes");
    }

    @Test
    void aRangeFailsOnlyIfNoFitIsTrustworthy() {
        ogive("fit", Data.FAIR, UNIDENTIFIED, "--classes", "1..2")
                .exits(0, "2 classes cannot be trusted", "not identified")
                .prints("lowest with 1 class");
        ogive("fit", Data.FAIR, UNIDENTIFIED, "--classes", "2..3")
                .exits(3, "not identified")
                .prints("None of these fits can be trusted", "DO NOT TRUST");
    }

    @Test
    void findsThreeTypesOfEarner() {
        JsonNode json = ogive(
                        "fit",
                        Data.WAGES,
                        "log(wage) ~ experience + education",
                        "--classes",
                        3,
                        "--panel",
                        "id",
                        "--json")
                .succeeds()
                .json();
        assertTrue(json.required("logLik").doubleValue() >= -710.586922041371);
        assertEquals(595, json.required("units").intValue());
        assertEquals(4165, json.required("n").intValue());
    }

    @Test
    void startsFromASavedMixture() throws IOException {
        Run first = ethanol("--classes", 2, "--json").succeeds();
        Path saved = Files.writeString(folder.resolve("fit.json"), first.out());
        JsonNode again = ethanol("--classes", 2, "--start", saved, "--json")
                .succeeds()
                .agreesWith(first)
                .json();
        assertEquals(1, again.required("starts").intValue());
        assertTrue(again.required("iterations").intValue() <= 2);
        ethanol("--classes", "1..3", "--start", saved).isRefused("--start", "range");
        ethanol("--classes", 2, "--start", saved, "--class-probabilities", saved)
                .isRefused("the file of --start");
    }

    @Test
    void namesTheSequentialEstimatorAndItsErrors() {
        ethanol("--classes", 2, "--method", "sequential")
                .succeeds()
                .prints("Sequential estimates", "Bonhomme", "Log-likelihood: 122.038");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--classes 0|at least 1",
                "--classes -2|at least 1",
                "--classes 0..3|at least 1",
                "--classes 5..2|such as 2..5",
                "--classes two|a whole number, or a range",
                "--classes 2.5|a whole number, or a range",
                "--classes 1..|a whole number, or a range",
                "--classes 99999999999|at most",
                "--classes 2 --starts 0|--starts must be at least 1",
                "--classes 2 --panel N0|did you mean NO?",
                "--panel NO|--panel is for finite mixtures, and needs --classes",
                "--common-variance|needs --classes",
                "--starts 3|needs --classes",
                "--class-probabilities p.csv|needs --classes"
            })
    void refusesBadOptions(String options, String words) {
        ethanol((Object[]) options.split(" ", -1)).isRefused(words);
    }

    @Test
    void refusesWhatCannotHaveClasses() {
        ogive("sample", Data.ETHANOL, SWITCHING, "--classes", 2).isRefused("--classes", "only for 'ogive fit'");
        ogive("fit", Data.TRAVEL, "multinomial(choice, id=individual, alt=mode) ~ wait", "--classes", 2)
                .isRefused("multinomial() cannot have classes");
        ogive("fit", Data.INFANTS, "counts(n) ~ P + S", "--classes", 2).isRefused("counts() cannot have classes");
    }
}
