package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ogive.workflow.FittedModel;
import io.ogive.workflow.FormulaScorer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a saved fit must remember, so that what follows from it does not mislead. */
class AfterTheFitTest {
    @TempDir
    Path folder;

    private Path rows(String name, String header, int count, IntFunction<String> row) throws IOException {
        return Files.write(
                folder.resolve(name),
                Stream.concat(Stream.of(header), IntStream.range(0, count).mapToObj(row))
                        .toList());
    }

    private Path model() {
        return folder.resolve("model.json");
    }

    private Run fit(Object... arguments) {
        List<Object> all = new ArrayList<>(List.of("fit"));
        all.addAll(List.of(arguments));
        all.addAll(List.of("--save", model()));
        return ogive(all.toArray());
    }

    private Path edited(Consumer<ObjectNode> change) throws IOException {
        ObjectNode json = (ObjectNode) new ObjectMapper().readTree(model().toFile());
        change.accept(json);
        return Files.writeString(folder.resolve("edited.json"), json.toString());
    }

    private static JsonNode effect(Run run, String variable) {
        for (JsonNode effect : run.json().required("effects")) {
            if (effect.required("variable").asText().equals(variable)) {
                return effect;
            }
        }
        throw new AssertionError("no effect of " + variable + " in " + run.out());
    }

    @Test
    void aNegativeVarianceOrErrorIsDamage() throws IOException {
        fit(Data.FAIR, "affairs ~ age").succeeds();
        ogive("effects", edited(json -> json.withArray("/vcov/1").set(1, -1e-4)), Data.FAIR)
                .isRefused("damaged", "affairs~age has a negative variance");
        ogive("table", edited(json -> json.withObject("/parameters/1").put("se", -0.01)))
                .isRefused("damaged", "affairs~age has a negative standard error");
    }

    @Test
    void whatPeopleReadSaysThatTheResponseIsALog() {
        String equation = "log(age) ~ rating";
        fit(Data.FAIR, equation).succeeds().prints("Response of age: log(age)");
        ogive("effects", model(), Data.FAIR).succeeds().prints("effects on log(age)", "mean(log(age))");
        JsonNode effect = effect(ogive("effects", model(), Data.FAIR, "--json"), "rating");
        assertEquals("age", effect.required("equation").asText());
        assertEquals("mean(age)", effect.required("outcome").asText());
        Run predicted = ogive("predict", model(), Data.FAIR).exits(0, "mean(age) is the mean of log(age)");
        assertEquals(
                List.of("line", "linear(age)", "mean(age)"), Sheet.of(predicted).header());
        assertEquals(List.of("log(age)"), ogive("table", model()).row("Response"));
        ogive("fit", Data.FAIR, equation, "--format", "markdown").prints("log(age)");
        fit(Data.FAIR, equation, "probit(affairs > 0) ~ rating").succeeds();
        assertEquals(List.of("log(age)"), ogive("table", model()).row("Response of age"));
        ogive("effects", model(), Data.FAIR).prints("effects on affairs > 0");
    }

    @Test
    void theFitDecidesWhichVariablesAreBinary() throws IOException {
        Path data = rows(
                "all.csv", "y,k,d", 60, i -> (Math.sin(i) + i % 4 * (i % 4)) + "," + i % 4 + "," + (i % 5 < 2 ? 1 : 0));
        Run fit = fit(data, "y ~ k + I(k^2) + d", "--json").succeeds();
        Path few = rows("few.csv", "k,d", 4, i -> (i == 0 ? 1 : 0) + ",0.4");
        Run effects = ogive("effects", model(), few, "--json").succeeds();
        assertEquals(
                fit.number("y~k", "estimate") + 2 * 0.25 * fit.number("y~I(k^2)", "estimate"),
                effect(effects, "k").required("estimate").doubleValue(),
                1e-8);
        assertEquals(
                fit.number("y~d", "estimate"),
                effect(effects, "d: 1 vs 0").required("estimate").doubleValue(),
                1e-10);
        ogive("effects", edited(json -> json.withObject("/model").remove("binary")), few)
                .exits(0, "k is taken as binary")
                .prints("k: 1 vs 0");
    }

    @Test
    void aTermThatJumpsHasNoSlope() {
        for (String term : List.of("cut(age, c(0, 30, 60))", "I(age %in% c(22, 27))", "ifelse(age > 30, 1, 0)")) {
            fit(Data.FAIR, "affairs ~ " + term).succeeds();
            ogive("effects", model(), Data.FAIR).isRefused("jumps, and so has no slope");
        }
    }

    @Test
    void effectsOnOneRowTakeThePolynomialOfTheFit() throws IOException {
        Run plain =
                ogive("fit", Data.FAIR, "affairs ~ age + I(age^2)", "--json").succeeds();
        fit(Data.FAIR, "affairs ~ poly(age, 2)").succeeds();
        Run effects = ogive("effects", model(), rows("one.csv", "affairs,age", 1, _ -> "0,30"), "--json")
                .succeeds();
        assertEquals(
                plain.number("affairs~age", "estimate") + 60 * plain.number("affairs~I(age^2)", "estimate"),
                effect(effects, "age").required("estimate").doubleValue(),
                1e-8);
    }

    @Test
    void aFixedParameterIsOneCellInLatex() {
        ogive("fit", Data.FAIR, "affairs ~ age + rating", "--constrain", "age = 0", "--format", "latex")
                .succeeds()
                .prints("\\multicolumn{2}{c}{(fixed)}");
    }

    @Test
    void anEmptyCellIsNotPredictedAfterSaving() throws IOException {
        List<String> cells = List.of("p,v", "q,u", "q,v", "r,u", "r,v");
        Path data = rows("cells.csv", "y,a,b", 50, i -> i + "," + cells.get(i % 5));
        fit(data, "y ~ a*b").succeeds();
        Path asked = rows("asked.csv", "a,b", 6, i -> i < 5 ? cells.get(i) : "p,u");
        Sheet predicted = Sheet.of(ogive("predict", model(), asked).exits(0, "y is not estimable in 1 of 6 rows"));
        for (int cell = 0; cell < 5; cell++) {
            assertEquals(22.5 + cell, predicted.number(cell, "mean(y)"), 1e-9);
        }
        assertEquals("", predicted.text(5, "mean(y)"));
        FormulaScorer scorer = FittedModel.load(model()).scorer();
        assertEquals(Double.NaN, scorer.score(Map.of("a", "p", "b", "u")).get("mean(y)"));
        assertEquals(26.5, scorer.score(Map.of("a", "r", "b", "v")).get("mean(y)"), 1e-9);
        ogive("effects", model(), data, "--variables", "a").isRefused("a: q vs p", "a: r vs p");
        ogive("effects", model(), data).exits(0, "a: q vs p", "b: v vs u").prints("No effect is estimable");
        ogive("simulate", model(), asked).exits(0, "collinear");
        ogive(
                        "predict",
                        edited(json -> json.withObject("/model/aliases")
                                .elements()
                                .forEachRemaining(alias -> ((ObjectNode) alias.get("weights")).put("y~c", 1))),
                        asked)
                .isRefused("damaged", "y~c");
    }

    /** The response is -9, and so at its lowest, wherever g or h has one of some levels. */
    private Path separated(String levels) throws IOException {
        Random random = new Random(3);
        return rows("separated.csv", "y,x,g,h", 240, i -> {
            String g = "abcd".substring(i % 4, i % 4 + 1);
            String h = "uvw".substring(i % 3, i % 3 + 1);
            double x = random.nextGaussian();
            double y = levels.contains(g) || levels.contains(h) ? -9 : x + random.nextGaussian();
            return y + "," + x + "," + g + "," + h;
        });
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tobit(y, lower=0) ~ x + g          | a  | g = a
            probit(y > 0) ~ x + g              | c  | g = c
            probit(y > 0) ~ x + g + h          | ac | g = a, g = c
            probit(y > 0) ~ x + g + h          | au | g = a, h = u
            probit(y > 0) ~ 0 + g + x          | a  | g = a
            ordered((y > 0) + (y > 1)) ~ x + g | a  | g = a
            """)
    void separatedLevelsAreNamed(String equation, String levels, String named) throws IOException {
        Path data = separated(levels);
        String words = "in the rows with " + named + ";";
        fit(data, equation).exits(3, words).prints(words);
        ogive("fit", data, equation).exits(3, words);
        ogive("table", model()).exits(3, words);
    }

    @Test
    void noLevelIsBlamedForASlopeThatSeparates() throws IOException {
        Run run = fit(separated(""), "probit(x > 0) ~ I(2*x) + g").exits(3, "separation");
        assertFalse(run.err().contains("g = "), run.err());
    }

    @Test
    void aSeparatedFitGivesTheEffectsOfItsFiniteParameters() throws IOException {
        Path data = separated("a");
        fit(data, "probit(y > 0) ~ x + g if g != 'a'").succeeds();
        JsonNode expected = effect(ogive("effects", model(), data, "--json"), "x");
        fit(data, "probit(y > 0) ~ x + g").exits(3);
        JsonNode actual = effect(ogive("effects", model(), data, "--json").exits(3, "cannot be trusted", "g = a"), "x");
        // The slope is zero in the quarter of the rows that are predicted perfectly.
        for (String key : List.of("estimate", "se")) {
            assertEquals(
                    0.75 * expected.required(key).doubleValue(),
                    actual.required(key).doubleValue(),
                    1e-6,
                    key);
        }
    }

    @Test
    void aZeroClusteredVarianceIsNotAFixedParameter() throws IOException {
        Random random = new Random(5);
        Path data = rows(
                "panel.csv",
                "y,t,z,state",
                40,
                i -> random.nextGaussian() + "," + i % 8 + "," + random.nextGaussian() + ",s" + i / 8);
        Run fit = fit(data, "y ~ t + z + state", "--cluster", "state", "--constrain", "z = 0")
                .exits(0, "variance is zero");
        for (Run run : List.of(fit, ogive("table", model()).succeeds(), ogive("table", model(), "--format", "latex"))) {
            assertEquals(
                    1,
                    run.out().lines().filter(line -> line.contains("(fixed)")).count(),
                    run.out());
        }
        assertEquals("(fixed)", fit.row("z").get(1));
        Run effects = ogive("effects", model(), data, "--json")
                .exits(0, "the standard error of the effect of state: s1 vs s0");
        assertTrue(effect(effects, "state: s1 vs s0").required("se").isNull());
        assertEquals(
                FittedModel.load(model()).fit().parameter("y~t").standardError(),
                effect(effects, "t").required("se").doubleValue(),
                1e-9);
        ogive("test", model(), "--wald", "t = 0").succeeds();
        ogive("test", model(), "--wald", "states1 = 0").exits(2, "variance");
    }

    @Test
    void aVariableThatMovesBothOfTwoCollinearTermsHasItsEffect() {
        double slope = ogive("fit", Data.FAIR, "affairs ~ age", "--json").number("affairs~age", "estimate");
        fit(Data.FAIR, "affairs ~ age + I(2 * age)").succeeds();
        Run effects = ogive("effects", model(), Data.FAIR, "--json").succeeds();
        assertEquals(slope, effect(effects, "age").required("estimate").doubleValue(), 1e-9);
    }
}
