package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.workflow.FittedModel;
import io.ogive.workflow.Specification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Levels that look like something else. A regression on one factor gives the means of its groups. */
class LevelSpellingsTest {
    private static final double[] Y = {1, 3, 6, 8};

    @TempDir
    Path folder;

    /** The rows of NA come late, where the reader takes lines of plain numbers by its faster way. */
    private Path regions() {
        return Data.csv(folder, "y,g", "1,EU", "3,EU", "6,NA", "8,NA", "50,");
    }

    @Test
    void naIsALevelInEveryCommandThatIsToldSo() {
        Path data = regions();
        Path model = folder.resolve("model.json");
        Run fit = ogive("fit", data, "y ~ g", "--not-missing", "NA", "--not-missing", "NULL", "--json", "--save", model)
                .succeeds();
        assertEquals(5, fit.number("y~gNA", "estimate"), 1e-9);
        assertEquals(
                7,
                Sheet.of(ogive("predict", model, data, "--not-missing", "NA").succeeds())
                        .number(2, "mean(y)"),
                1e-9);
        ogive("predict", model, data).exits(0, "missing g: 3");
        ogive("effects", model, data, "--not-missing", "NA").succeeds().prints("NA", "5.0");
        ogive("effects", model, data).isRefused("missing g");
        ogive("simulate", model, data, "--not-missing", "NA").succeeds().prints("NA");
        Run subset = ogive("fit", data, "y ~ 1 if g == 'NA'", "--not-missing", "NA", "--json")
                .succeeds();
        assertEquals(7, subset.number("y~(Intercept)", "estimate"), 1e-9);
    }

    @Test
    void contradictionsAreRefused() {
        ogive("fit", regions(), "y ~ g", "--not-missing", "NA", "--missing", "NA")
                .isRefused("both");
        ogive("fit", regions(), "y ~ g", "--not-missing", "").isRefused("--not-missing");
        ogive("fit", Data.csv(folder, "y,x", "1,1", "3,2", "2,NA", "5,4"), "y ~ x", "--not-missing", "NA")
                .isRefused("\"NA\"", "line 4");
    }

    @Test
    void naIsALevelFromJavaAndInTheScorer() {
        FittedModel fit = Specification.of("y ~ g")
                .fit(io.ogive.workflow.Data.columns(Map.of("y", Y, "g", List.of("EU", "EU", "NA", "NA")))
                        .notMissing("NA"));
        assertEquals(7, fit.scorer().score(Map.of("g", "NA")).get("mean(y)"), 1e-9);
    }

    @Test
    void timestampsFromJavaAreLevels() {
        LocalDateTime noon = LocalDateTime.parse("2020-01-01T12:00");
        Instant midnight = Instant.parse("2020-01-02T00:00:00Z");
        FittedModel fit = Specification.of("y ~ g")
                .fit(io.ogive.workflow.Data.columns(Map.of("y", Y, "g", List.of(noon, noon, midnight, midnight))));
        assertEquals(2, fit.scorer().score(Map.of("g", "2020-01-01T12:00")).get("mean(y)"), 1e-9);
        assertEquals(7, fit.scorer().score(Map.of("g", "2020-01-02")).get("mean(y)"), 1e-9);
    }

    @Test
    void simulatedLevelsThatLookLikeFormulasAreReadBack() throws IOException {
        Path data = Data.csv(
                folder, "y,@g", "1,-low", "3,-low", "6,+high", "8,+high", "10,''-low", "12,''-low", "20,-", "22,-");
        Path model = folder.resolve("model.json");
        ogive("fit", data, "y ~ `@g`", "--save", model).succeeds();
        Path simulated = Files.writeString(
                folder.resolve("simulated.csv"),
                ogive("simulate", model, data)
                        .succeeds()
                        .prints("'@g", "'+high", "''-low")
                        .out());
        Sheet predicted = Sheet.of(ogive("predict", model, simulated).succeeds());
        double[] means = {2, 7, 11, 21};
        for (int row = 0; row < 2 * means.length; row++) {
            assertEquals(means[row / 2], predicted.number(row, "mean(y)"), 1e-9);
        }
    }
}
