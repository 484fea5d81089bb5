package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Standard errors, weights, starts and traces. Expected values are from R's survreg and sandwich. */
class FitOptionsTest {
    private static final String SMALL = "tobit(affairs, lower=0) ~ age + rating";

    @TempDir
    Path folder;

    private static Run fit(Path file, String equation, Object... options) {
        return ogive(Stream.concat(Stream.of("fit", file, equation, "--json"), Stream.of(options))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource({
        "--se, oim, oim, 0.08096836025, observed information",
        "--se, louis, louis, 0.08096836025, Louis",
        "--se, secm, secm, 0.08096836025, supplemented ECM",
        "--se, opg, opg, 0.08067192968, outer product",
        "--se, robust, robust, 0.08936358687, robust",
        "--cluster, age, cluster, 0.0781672906, robust to 9 clusters in age"
    })
    void errorsAreRightAndNamed(String option, String value, String kind, double error, String words) {
        Run run = fit(Data.FAIR, Data.RUUD, option, value).succeeds().estimates("affairs~age", -0.1926982765, error);
        assertEquals(kind, run.json().required("errors").asText());
        ogive("fit", Data.FAIR, Data.RUUD, option, value).prints("Standard errors: " + words);
    }

    @Test
    void secmReportsTheMissingInformation() {
        JsonNode missing = fit(Data.FAIR, SMALL, "--se", "secm").json().required("missingInformation");
        double fraction =
                missing.required("fractions").required("sigma(affairs)").doubleValue();
        assertTrue(
                fraction > 0 && fraction <= missing.required("largestFraction").doubleValue());
        assertTrue(missing.required("asymmetry").doubleValue() < 1e-3);
        ogive("fit", Data.FAIR, SMALL, "--se", "secm").prints("Missing information", "Asymmetry");
    }

    @Test
    void clusterIdsMayBeTextOrHuge() {
        Path file = Data.fairWith(
                folder,
                "id,word,huge,code",
                (row, _) -> row / 2 + ",g" + row / 2 + "," + ((1L << 60) + row / 2) + ",0E" + row / 2);
        Run plain = fit(file, SMALL, "--cluster", "id").succeeds();
        for (String column : new String[] {"word", "huge", "code"}) {
            Run run = fit(file, SMALL, "--cluster", column).succeeds().agreesWith(plain);
            assertEquals(301, run.json().at("/clusters/count").intValue());
        }
        fit(file, SMALL + " if huge > 0", "--cluster", "huge").isRefused("too large", "line 2");
        fit(file, SMALL + " + factor(huge)").isRefused("too large", "line 2");
    }

    @Test
    void clustersOfOneRowGiveRobustErrors() {
        String[] lines = new String[1_501];
        lines[0] = "y,id";
        for (int row = 1; row < lines.length; row++) {
            lines[row] = row * row % 17 + ",person" + row;
        }
        Path file = Data.csv(folder, lines);
        fit(file, "y ~ 1", "--cluster", "id").succeeds().agreesWith(fit(file, "y ~ 1", "--se", "robust"));
    }

    @Test
    void frequencyWeightsRepeatRows() {
        fit(Data.FAIR, Data.RUUD, "--weights", "religiousness")
                .succeeds()
                .reaches(-2039.03459117838)
                .estimates("affairs~age", -0.1973482135, 0.04558088748)
                .prints("\"kind\":\"frequency\"");
    }

    @Test
    void equalSamplingWeightsGiveRobustErrors() {
        Path file = Data.fairWith(folder, "w", (_, _) -> "2.5");
        fit(file, Data.RUUD, "--pweights", "w").succeeds().estimates("affairs~age", -0.1926982765, 0.08936358687);
        ogive("fit", file, SMALL, "--pweights", "w").prints("Sampling weights: w", "Log pseudo-likelihood");
    }

    @Test
    void rowsWithoutWeightOrClusterAreDroppedWithTheirLevels() {
        Path file =
                Data.csv(folder, "y,g,w,c", "0,a,0,1", "1,b,1,1", "2,b,2,2", "4,c,1,3", "7,c,1,1", "9,d,,2", "5,e,1,");
        Run run = fit(file, "log(y) ~ g", "--weights", "w", "--cluster", "c").succeeds();
        assertEquals(
                "{\"zero weight\":1,\"missing w\":1,\"missing c\":1}",
                run.json().required("dropped").toString());
        assertEquals(5, run.json().required("n").intValue());
        assertEquals(3, run.json().required("parameters").size());
        assertEquals(Math.log(4) / 3, run.number("y~(Intercept)", "estimate"), 1e-8);
    }

    @Test
    void badWeightsAndClusters() {
        Path file = Data.csv(folder, "y,w,c", "1,1,a", "2,2,a", "4,-1,a", "3,1,a");
        fit(file, "y ~ 1", "--weights", "w").isRefused("weight w", "negative", "-1", "line 4");
        fit(file, "y ~ 1", "--pweights", "w").isRefused("negative", "line 4");
        fit(file, "y ~ 1", "--weights", "c").isRefused("not a number", "line 2");
        fit(file, "y ~ 1", "--weights", "w", "--pweights", "w").isRefused("together");
        fit(file, "y ~ 1", "--cluster", "c").isRefused("single cluster");
        fit(file, "y ~ 1", "--cluster", "cc").isRefused("unknown column cc");
        fit(file, "y ~ 1", "--pweights", "y", "--se", "oim").isRefused("robust");
    }

    @Test
    void startsFromZeroOrFromAnEarlierFit() {
        Run first = fit(Data.FAIR, SMALL).succeeds();
        Path saved = Data.csv(folder, first.out());
        Run resumed =
                fit(Data.FAIR, SMALL, "--start", saved, "--trace").succeeds().agreesWith(first);
        assertEquals(
                first.json().required("logLik").doubleValue(),
                resumed.json().at("/history/0/logLik").doubleValue(),
                1e-8);
        fit(Data.FAIR, "affairs ~ age", "--start", saved).isRefused("affairs~rating");
        Run zero = fit(Data.FAIR, "probit(children) ~ age", "--start", "zero", "--trace")
                .succeeds();
        assertEquals(601 * Math.log(0.5), zero.json().at("/history/0/logLik").doubleValue(), 1e-8);
    }

    @Test
    void badStarts() {
        fit(Data.FAIR, SMALL, "--start", folder.resolve("absent.json")).isRefused("--start", "absent.json");
        fit(Data.FAIR, SMALL, "--start", Data.FAIR).isRefused("not JSON");
        fit(Data.FAIR, SMALL, "--start", Data.csv(folder, "{}")).isRefused("no parameters");
        Path empty = Data.csv(folder, "{\"parameters\": [{\"name\": \"affairs~age\", \"estimate\": null}]}");
        fit(Data.FAIR, SMALL, "--start", empty).isRefused("affairs~age", "no finite estimate");
    }

    @Test
    void traceComesBeforeTheResult() {
        JsonNode json = fit(Data.FAIR, SMALL, "--trace").json();
        assertEquals(
                json.required("iterations").intValue() + 1,
                json.required("history").size());
        Run run =
                ogive("fit", Data.FAIR, SMALL, "--trace", "--method", "newton").succeeds();
        assertEquals("newton", run.row("1").getFirst());
        assertTrue(run.out().indexOf("Criterion") < run.out().indexOf("Estimate"));
    }

    @Test
    void iterationLimitIsNeverAQuietAnswer() {
        ogive("fit", Data.FAIR, SMALL, "--method", "em", "--max-iterations", 3)
                .exits(3)
                .prints("DO NOT TRUST");
    }

    @Test
    void simulatedFitFollowsItsSeedAndSizes() {
        Run run = stem(1, 2, 50).prints("\"simulationNoise\":true");
        double estimate = run.number("affairs~age", "estimate");
        assertEquals(
                fit(Data.FAIR, SMALL).number("affairs~age", "estimate"), estimate, run.number("affairs~age", "se"));
        assertEquals(estimate, stem(1, 2, 50).number("affairs~age", "estimate"));
        for (Run other : new Run[] {stem(2, 2, 50), stem(1, 3, 50), stem(1, 2, 60)}) {
            assertTrue(estimate != other.number("affairs~age", "estimate"));
        }
        ogive("fit", Data.FAIR, SMALL, "--method", "simem", "--simulations", 5).prints("including simulation noise");
        fit(Data.FAIR, SMALL, "--simulations", 5, "--averaged", 5)
                .exits(0, "--simulations is ignored", "--averaged is ignored");
    }

    private static Run stem(int seed, int simulations, int averaged) {
        return fit(
                        Data.FAIR,
                        SMALL,
                        "--method",
                        "stem",
                        "--seed",
                        seed,
                        "--simulations",
                        simulations,
                        "--averaged",
                        averaged)
                .succeeds();
    }
}
