package io.ogive.workflow;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Column;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Linear;
import io.ogive.RandomEffects;
import io.ogive.Regressors;
import io.ogive.Sampling;
import io.ogive.kernel.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Random and absorbed terms, from the formula to the reports and the model file. */
class GroupedFormulaTest {
    private final Panel panel = new Panel();

    @TempDir
    Path folder;

    private static void assertRefused(String part, Executable call) {
        String message = assertThrows(BadInputException.class, call).getMessage();
        assertTrue(message.contains(part), message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "(1 | g); true; false; true",
                "(x | g); true; true; true",
                "(1 + x | g); true; true; true",
                "(0 + x | g); false; true; true",
                "(x - 1 | g); false; true; true",
                "(1 + x || g); true; true; false",
                "(1 | g) + (0 + x | g); true; true; false"
            })
    void aTermMeansWhatTheBuilderSays(String term, boolean intercept, boolean slope, boolean correlated) {
        Column x = Column.of(panel.x);
        RandomEffects effects = RandomEffects.of(
                "g",
                Column.of(
                        IntStream.range(0, Panel.ROWS).mapToDouble(Panel::group).toArray()));
        effects = slope ? effects.with("x", x) : effects;
        effects = intercept ? effects : effects.withoutIntercept();
        Fit built = Linear.of(
                        Column.of(panel.y),
                        Regressors.intercept().with("x", x).random(correlated ? effects : effects.uncorrelated()))
                .fit();
        Fit typed = panel.fit("y ~ x + " + term).fit();
        assertEquals(built.names(), typed.names());
        assertArrayEquals(built.coefficients(), typed.coefficients(), 1e-10);
    }

    @Test
    void nestingCombinesTheFactorsAndAFactorHasASlopeForEachLevel() {
        panel.put("a", row -> "area" + Panel.group(row) / 4)
                .put("b", row -> Panel.group(row) % 4)
                .put("side", row -> panel.x[row] > 1 ? "right" : "left");
        Fit nested = panel.fit("y ~ x + (1 | a/b)").fit();
        assertEquals(
                List.of("sd(y~(Intercept)|a)", "sd(y~(Intercept)|a:b)"),
                nested.names().subList(3, 5));
        assertEquals(panel.fit("y ~ x + (1 | a) + (1 | g)").fit().logLikelihood(), nested.logLikelihood(), 1e-6);

        Fit byLevel = panel.fit("y ~ x + (0 + side | g)").fit();
        assertTrue(byLevel.names().contains("cor(y~sideleft,y~sideright|g)"));
        assertEquals(panel.fit("y ~ x + (side | g)").fit().logLikelihood(), byLevel.logLikelihood(), 1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"unit-%d", "9007199254740993%02d", "%03d", "%d.50", "%de1", "%d"})
    void idsKeepTheirSpellingThroughAFitAndAModelFile(String spelling) throws IOException {
        StringBuilder csv = new StringBuilder("y,x,id\n1,1,\n");
        IntStream.range(0, Panel.ROWS)
                .forEach(row -> csv.append("%.6f,%.6f,".formatted(panel.y[row], panel.x[row])
                        + spelling.formatted(Panel.group(row)) + "\n"));
        Data data = Data.file(Files.writeString(folder.resolve("panel.csv"), csv));
        FittedModel fitted = Specification.of("y ~ . + (1 | id)").fit(data);
        assertTrue(fitted.table().contains("Dropped 1 of 321 rows: missing id"), fitted.table());
        fitted.save(folder.resolve("model.json"));
        FittedModel loaded = FittedModel.load(folder.resolve("model.json"));
        assertEquals(fitted.levelEffects(), loaded.levelEffects());
        assertEquals(fitted.table(), loaded.table());

        FittedModel plain = panel.fit("y ~ x + (1 | g)");
        double[] linear = loaded.predict(data).column("linear(y)");
        double[] expected = plain.predict(panel.data()).column("linear(y)");
        FormulaScorer scorer = loaded.scorer();
        for (int row = 0; row < Panel.GROUPS; row++) {
            String label = spelling.formatted(Panel.group(row));
            LevelEffect effect = loaded.levelEffects().stream()
                    .filter(each -> each.level().equals(label))
                    .findFirst()
                    .orElseThrow();
            assertEquals(plain.levelEffects().get(Panel.group(row)).estimate(), effect.estimate(), 1e-5);
            assertEquals(expected[row], linear[row + 1], 1e-5);
            assertEquals(
                    expected[row],
                    scorer.score(Map.of("x", panel.x[row], "id", label)).get("linear(y)"),
                    1e-5);
        }
    }

    @Test
    void theReportsNameTheFactorsAndTheIntegration() {
        FittedModel model = panel.fit("probit(y > 0) ~ x + (1 | name)");
        for (String report : List.of(model.table(), model.html(panel.data()))) {
            assertTrue(report.contains("Random effects: name (40 levels)"), report);
            assertTrue(
                    report.contains("quadrature") && report.contains("icc(y|name)") && !report.contains("simulated"),
                    report);
        }
        assertTrue(model.table().contains("Random effects\n  sd(y~(Intercept)|name)"), model.table());
        assertTrue(model.table(TableFormat.MARKDOWN).contains("name (40 levels)"));
        assertTrue(model.json()
                .contains("\"groups\":[{\"equation\":\"y\",\"factor\":\"name\",\"kind\":\"random\",\"levels\":40}]"));
    }

    @Test
    void anAbsorbedFitKeepsItsEffectsAndItsCorrectionInAModelFile() throws IOException {
        FittedModel fitted = Specification.of("tobit(y, lower=0) ~ x + absorb(name)")
                .fit(panel.data(), Fitting.defaults().correctBias(true));
        fitted.save(folder.resolve("model.json"));
        FittedModel loaded = FittedModel.load(folder.resolve("model.json"));
        assertEquals(
                fitted.effects(panel.data()).of("marginal"),
                loaded.effects(panel.data()).of("marginal"));
        assertTrue(loaded.table().contains("corrected for the bias"), loaded.table());
        assertTrue(loaded.table(TableFormat.MARKDOWN).contains("Absorbed effects"));
        assertRefused("absorb different factors", () -> loaded.likelihoodRatio(panel.fit("tobit(y, lower=0) ~ 1")));
    }

    @Test
    void aPosteriorLabelsItsLevels() {
        List<LevelEffect> sampled = Specification.of("y ~ x + (1 | name)")
                .sample(panel.data(), Sampling.defaults().chains(1).warmup(100).draws(400))
                .levelEffects();
        List<LevelEffect> fitted = panel.fit("y ~ x + (1 | name)").levelEffects();
        assertEquals(Panel.GROUPS, sampled.size());
        for (int level = 0; level < Panel.GROUPS; level++) {
            assertEquals(fitted.get(level).level(), sampled.get(level).level());
            assertEquals(
                    fitted.get(level).estimate(),
                    sampled.get(level).estimate(),
                    0.4 * fitted.get(level).standardError());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "y ~ x | g; absorb(g)",
                "y ~ x:(1 | g); part of an interaction",
                "y ~ x * absorb(g); part of an interaction",
                "y ~ x + het((1 | g)); cannot stand in het()",
                "y ~ x - (1 | g); cannot be removed",
                "y ~ (0 | g); no intercept and no slope",
                "y ~ (1 | 1); names no column",
                "y ~ (1 | g | name); a bar too many",
                "y ~ (. | g); cannot hold a dot",
                "y ~ absorb(g, name); write absorb(g + name)",
                "y ~ log(absorb(g)); a term by itself",
                "y ~ x + (1 | y); is the response",
                "y ~ I(x > 0 || x < 1); write a single |",
                "counts(g) ~ x + (1 | name); cannot stand in counts()",
                "multinomial(y, id=g, alt=name) ~ x + absorb(g); cannot stand in multinomial()"
            })
    void aTermOutOfPlaceIsRefused(String equation, String part) {
        assertRefused(part, () -> panel.fit(equation));
    }

    @Test
    void whatCannotAllowForGroupsRefusesThem() {
        FittedModel grouped = panel.fit("y ~ x + (1 | g)");
        FittedModel pooled = panel.fit("y ~ x");
        assertRefused("score tests do not apply", () -> grouped.normality(panel.data()));
        assertRefused("score tests do not apply", () -> grouped.constantVariance(panel.data()));
        assertRefused("score tests do not apply", () -> grouped.omitted(panel.data(), "I(x^2)"));
        assertRefused("score tests do not apply", () -> pooled.omitted(panel.data(), "(1 | g)"));
        assertRefused(
                "a mixture takes no random",
                () -> Specification.of("y ~ x + (1 | g)").classes(2).fit(panel.data()));
        assertRefused("no column g", () -> grouped.predict(Data.columns(Map.of("x", panel.x))));
    }
}
