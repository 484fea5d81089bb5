package io.ogive.workflow;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Effect;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Terms whose constants come from the data keep the fit's, on new rows that would give others. */
class FittedTermsTest {
    private static final double[] X =
            IntStream.rangeClosed(1, 40).mapToDouble(i -> i * 7 % 23 / 2.0).toArray();
    private static final double[] Y = IntStream.rangeClosed(1, 40)
            .mapToDouble(i -> Math.sin(X[i - 1]) + i % 3 + i * 5 % 7 / 7.0)
            .toArray();
    private static final Data FITTED = Data.columns(Map.of(
            "x",
            X,
            "y",
            Y,
            "g",
            IntStream.rangeClosed(1, 40)
                    .mapToObj(i -> List.of("a", "b", "c").get(i % 3))
                    .toArray(String[]::new)));

    @TempDir
    Path folder;

    private Path saved(String equation) throws IOException {
        Path file = folder.resolve("model.json");
        Specification.of(equation).fit(FITTED).save(file);
        return file;
    }

    /** From R's predict(lm(y ~ terms, subset = x > 1)), at two points outside the data and one inside. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '#', commentCharacter = '\\', textBlock = """
            poly(x, 3); 15.232354395218; 0.939805763255; -18.696999964113
            scale(x) + I(g == 'c'); 3.1655010107104; 2.6797435547454; 0.2760097387435
            ns(x, 4) * relevel(g, ref='b'); 6.811421186665; 1.848341193717; -5.129286034963
            ns(x, 3); 8.677006358816; 0.763674356771; -4.133100161099
            """)
    void savedModelsPredictAndScoreAsR(String terms, double below, double inside, double above) throws IOException {
        FittedModel model = FittedModel.load(saved("y ~ " + terms + " if x > 1"));
        Data fresh = Data.columns(Map.of("x", new double[] {-2, 4.25, 15}, "g", new String[] {"c", "c", "a"}));
        assertArrayEquals(
                new double[] {below, inside, above}, model.predict(fresh).column("mean(y)"), 1e-9);
        assertEquals(above, model.scorer().score(Map.of("x", 15, "g", "a")).get("mean(y)"), 1e-9);
    }

    @Test
    void cutKeepsItsBreaks() throws IOException {
        FittedModel model = FittedModel.load(saved("y ~ cut(x, 3)"));
        double lowest = IntStream.range(0, 40)
                .filter(i -> X[i] < 11 / 3.0)
                .mapToDouble(i -> Y[i])
                .average()
                .orElseThrow();
        assertArrayEquals(
                new double[] {lowest, lowest},
                model.predict(Data.columns(Map.of("x", new double[] {0, 3}))).column("mean(y)"),
                1e-12);
        String message = assertThrows(
                        BadInputException.class, () -> model.predict(Data.columns(Map.of("x", new double[] {12}))))
                .getMessage();
        assertTrue(message.contains("x is 12, outside its breaks"), message);
    }

    @Test
    void effectsAreThoseOfTheSameSpanAndUseTheChosenBase() {
        List<Effect> plain = effects("y ~ x + I(x^2) + factor(g)");
        List<Effect> fitted = effects("y ~ poly(x, 2) + relevel(g, 'b')");
        assertEquals(plain.get(0).estimate(), fitted.get(0).estimate(), 1e-8);
        assertEquals(plain.get(0).standardError(), fitted.get(0).standardError(), 1e-7);
        assertEquals("g: a vs b", fitted.get(1).variable());
        assertEquals(-plain.get(1).estimate(), fitted.get(1).estimate(), 1e-10);
    }

    private static List<Effect> effects(String equation) {
        Data fresh = Data.columns(Map.of("x", new double[] {3, 20}, "g", new String[] {"c", "a"}, "y", new double[2]));
        AverageEffects effects = Specification.of(equation).fit(FITTED).effects(fresh);
        return effects.of(effects.kinds().getFirst());
    }

    @Test
    void aTermThatJumpsHasNoSlope() {
        for (String term : List.of("cut(x, 3)", "I(x %in% 1:5)")) {
            String warnings = String.join(
                    "",
                    Specification.of("y ~ g + " + term)
                            .fit(FITTED)
                            .effects(FITTED)
                            .warnings());
            assertTrue(warnings.contains("jumps, and so has no slope"), warnings);
        }
    }

    @Test
    void aSlopeIsZeroWhereItsVariableIsMissing() {
        FittedModel model = Specification.of("y ~ ifelse(is.na(x), 0, x)").fit(FITTED);
        AverageEffects effects = model.effects(Data.columns(Map.of("x", new double[] {3, Double.NaN})));
        assertEquals(
                model.fit().coefficients()[1] / 2,
                effects.of(effects.kinds().getFirst()).getFirst().estimate(),
                1e-9);
    }

    @Test
    void aChoiceWithOneRowACasePredictsAsAProbitOfTheDifference() {
        String[] modes =
                IntStream.range(0, 40).mapToObj(i -> Y[i] > 1.5 ? "car" : "bus").toArray(String[]::new);
        Data cases = Data.columns(Map.of("mode", modes, "cost.car", X, "cost.bus", new double[40]));
        Data fresh = Data.columns(Map.of("cost.car", new double[] {4}, "cost.bus", new double[] {1}));
        FittedModel probit = Specification.of("probit(mode == 'car') ~ I(cost.car - cost.bus)")
                .fit(cases);
        FittedModel choice = Specification.of("multinomial(mode) ~ cost").fit(cases);
        PredictedColumns expected = probit.predict(fresh);
        PredictedColumns actual = choice.predict(fresh);
        double car = expected.column(expected.names().getLast())[0];
        assertArrayEquals(
                new double[] {1 - car, car}, actual.column(actual.names().getLast()), 1e-6);
    }

    @Test
    void aModelFileWithoutItsConstantsIsDamaged() throws IOException {
        Path file = saved("y ~ scale(x)");
        Files.writeString(file, Files.readString(file).replace("\"constants\"", "\"other\""));
        String message = assertThrows(
                        BadInputException.class, () -> FittedModel.load(file).predict(FITTED))
                .getMessage();
        assertTrue(message.contains("damaged: it lacks the constants of scale(x)"), message);
    }
}
