package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code fit --save}, and what reads its file. */
class ModelFileTest {
    /** Release e0e82fe saved this fit of {@link #TOBIT} to Fair's data. A later one must not write it again. */
    private static final Path VERSION_1 = Path.of("src", "test", "resources", "model-v1.json");

    private static final String TOBIT = "tobit(affairs, lower=0) ~ gender + age + rating";

    @TempDir
    Path folder;

    private JsonNode saved(Path data, String equation) throws IOException {
        Path file = folder.resolve("model.json");
        ogive("fit", data, equation, "--save", file).succeeds();
        return new Run(0, Files.readString(file), "").json();
    }

    @Test
    void holdsTheJsonOutputAndStartsAFit() throws IOException {
        JsonNode model = saved(Data.FAIR, TOBIT);
        JsonNode printed = ogive("fit", Data.FAIR, TOBIT, "--json").json();
        printed.fieldNames().forEachRemaining(key -> {
            if (!List.of("seconds", "backend", "format").contains(key)) {
                assertEquals(printed.get(key), model.get(key), key);
            }
        });
        JsonNode again = ogive("fit", Data.FAIR, TOBIT, "--start", folder.resolve("model.json"), "--trace", "--json")
                .json();
        assertEquals(
                model.get("logLik").asDouble(), again.at("/history/0/logLik").asDouble(), 1e-8);
    }

    @Test
    void expandsTheDotAndListsWhatWasDropped() throws IOException {
        JsonNode model = saved(Data.FAIR, "affairs ~ . - education + I(2 * age)");
        String text = model.at("/model/equations/0/text").asText();
        assertFalse(text.contains("."), text);
        assertEquals(model.get("parameters"), saved(Data.FAIR, text).get("parameters"));
        assertEquals("[\"affairs~I(2 * age)\"]", model.at("/model/collinear").toString());
        assertEquals(
                "[\"female\",\"male\"]",
                model.at("/model/equations/0/factors/gender").toString());
    }

    @Test
    void theFingerprintFollowsTheSampleAndNotTheTerms() throws IOException {
        JsonNode whole = saved(Data.FAIR, "probit(children) ~ age").at("/model/sample");
        assertEquals(
                whole, saved(Data.FAIR, "probit(children) ~ gender + rating").at("/model/sample"));
        assertNotEquals(
                whole, saved(Data.FAIR, "probit(children) ~ age if age < 57").at("/model/sample"));
        assertNotEquals(whole, saved(Data.FAIR, "probit(affairs > 0) ~ age").at("/model/sample"));
    }

    @Test
    void neverReplacesTheData() throws IOException {
        Path data = Files.copy(Data.FAIR, folder.resolve("data.csv"));
        ogive("fit", data, TOBIT, "--save", data).isRefused("--save", "the data file");
        ogive("fit", data, TOBIT, "--save", folder.resolve("absent/model.json")).isRefused("--save", "no folder");
        assertEquals(-1, Files.mismatch(data, Data.FAIR));
    }

    @Test
    void anUntrustworthyFitStaysSo() {
        Path file = folder.resolve("model.json");
        ogive("fit", Data.FAIR, TOBIT, "--max-iterations", 1, "--method", "em", "--save", file)
                .exits(3);
        ogive("predict", file, Data.FAIR).exits(3, "cannot be trusted").prints("linear(affairs)");
        ogive("simulate", file, Data.FAIR).exits(3, "cannot be trusted");
    }

    @Test
    void laterCommandsRepeatTheFitsWarnings() {
        Path file = folder.resolve("model.json");
        ogive("fit", Data.FAIR, TOBIT + " + I(2 * age)", "--save", file).succeeds();
        String warning = "the fit in " + file + " warned: affairs~I(2 * age) is collinear";
        ogive("table", file).exits(0, warning);
        ogive("effects", file, Data.FAIR).exits(0, warning);
        ogive("predict", file, Data.FAIR).exits(0, warning);
    }

    /** Adding 3e5 to the age changes neither the model nor its effects, but leaves the covariance without their digits. */
    @Test
    void effectsSurviveBadScalingAndAnOlderFileSaysThatItsDoNot() throws IOException {
        Path file = folder.resolve("model.json");
        saved(Data.FAIR, "tobit(affairs, lower=0) ~ age + I(age^2) + rating");
        JsonNode expected = ogive("effects", file, Data.FAIR, "--variables=rating", "--json")
                .json()
                .at("/effects/0");
        JsonNode model = saved(Data.FAIR, "tobit(affairs, lower=0) ~ I(age + 3e5) + I((age + 3e5)^2) + rating");
        JsonNode actual = ogive("effects", file, Data.FAIR, "--variables=rating", "--json")
                .json()
                .at("/effects/0");
        assertEquals(
                expected.get("se").asDouble(),
                actual.get("se").asDouble(),
                1e-5 * expected.get("se").asDouble());

        ((ObjectNode) model.get("model")).remove(List.of("vcovRoot", "warnings"));
        Files.writeString(file, model.toString());
        JsonNode older = ogive("effects", file, Data.FAIR, "--variables=rating", "--json")
                .exits(0, "the standard error of the effect of rating", "lost in the rounding")
                .json()
                .at("/effects/0");
        assertEquals(actual.get("estimate"), older.get("estimate"));
        assertTrue(older.get("se").isNull());
    }

    @Test
    void readsVersionOne() throws IOException {
        Run model = new Run(0, Files.readString(VERSION_1), "");
        Sheet sheet = Sheet.of(ogive("predict", VERSION_1, Data.csv(folder, "gender,age,rating", "male,0,1"))
                .succeeds());
        double sum = model.number("affairs~(Intercept)", "estimate")
                + model.number("affairs~gendermale", "estimate")
                + model.number("affairs~rating", "estimate");
        assertEquals(sum, sheet.number(0, "linear(affairs)"), 1e-12);
    }

    /** The values follow from the linear predictor and the scale of R's survreg on the same rows. */
    @Test
    void versionOnePredictsAsSurvregDoes() {
        Path rows = Data.csv(folder, "gender,age,rating", "male,37,1", "female,22,5");
        Sheet sheet = Sheet.of(ogive("predict", VERSION_1, rows).succeeds());
        List<String> columns =
                List.of("linear(affairs)", "mean(affairs)", "prob(affairs uncensored)", "mean(affairs|uncensored)");
        double[][] expected = {
            {2.33553462079, 4.776989006855, 0.605390975876, 7.89075027084},
            {-9.75232042318, 0.580488880706, 0.132156668230, 4.39242974630}
        };
        for (int row = 0; row < expected.length; row++) {
            for (int c = 0; c < columns.size(); c++) {
                assertEquals(expected[row][c], sheet.number(row, columns.get(c)), 1e-9, columns.get(c));
            }
        }
    }

    /** Otherwise a likelihood-ratio test would refuse to compare a saved fit with a new one. */
    @Test
    void theFingerprintOfVersionOneStillNamesItsSample() throws IOException {
        JsonNode released = new Run(0, Files.readString(VERSION_1), "").json();
        assertEquals(released.at("/model/sample"), saved(Data.FAIR, TOBIT).at("/model/sample"));
    }

    @Test
    void refusesNewerAndDamagedFiles() throws IOException {
        String good = Files.readString(VERSION_1);
        refused(good.replaceFirst("\"format\":\\d", "\"format\":3"), "format version 3");
        refused(good.substring(0, good.length() / 2), "cut short");
        refused(good.replace("\"vcov\":[[", "\"vcov\":[[1,"), "vcov");
        refused(good.replace("\"name\":\"affairs~age\"", "\"name\":\"other\""), "no estimate of affairs~age");
        refused(good.replace("\"logLik\"", "\"other\""), "logLik is missing");
        refused(ogive("fit", Data.FAIR, TOBIT, "--json").out(), "fit --save");
    }

    private void refused(String content, String mention) {
        ogive("predict", Data.csv(folder, content), Data.FAIR).isRefused(mention);
    }
}
