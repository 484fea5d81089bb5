package io.ogive.workflow;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Status;
import io.ogive.kernel.BadInputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The scorer compiles scalar functions, and {@code predict} evaluates whole columns: two routes to the same numbers. */
class FormulaScorerTest {
    private static final int ROWS = 400;
    private static final Map<String, Object[]> FITTED = columns(1);
    private static final Map<String, Object[]> FRESH = withGaps(columns(2));

    @TempDir
    Path folder;

    private static Map<String, Object[]> columns(long seed) {
        Random random = new Random(seed);
        List<String> names = List.of("x", "z", "w", "k", "g", "flag", "cap", "y", "d", "r", "lo", "hi", "t", "m");
        Map<String, Object[]> columns = new LinkedHashMap<>();
        names.forEach(name -> columns.put(name, new Object[ROWS]));
        for (int row = 0; row < ROWS; row++) {
            double x = random.nextGaussian();
            double z = random.nextGaussian();
            double error = random.nextGaussian();
            double y = 0.5 + x + error;
            Object[] cells = {
                x,
                z,
                0.5 + random.nextDouble(),
                random.nextInt(3),
                List.of("north", "east", "west").get(random.nextInt(3)),
                List.of("Yes", "no", "YES").get(random.nextInt(3)),
                1 + random.nextDouble(),
                y,
                z + 0.4 * error + random.nextGaussian() > 0,
                y < 0 ? "low" : y < 1 ? "mid" : "high",
                Math.floor(y),
                Math.floor(y) + 1,
                random.nextExponential() * Math.exp(x),
                (row % 3 == 0 ? 6 - x : x) + error
            };
            for (int c = 0; c < cells.length; c++) {
                columns.get(names.get(c))[row] = cells[c];
            }
        }
        return columns;
    }

    private static Map<String, Object[]> withGaps(Map<String, Object[]> columns) {
        Random random = new Random(3);
        columns.values().forEach(cells -> random.ints(15, 0, ROWS).forEach(row -> cells[row] = null));
        return columns;
    }

    private static Map<String, Object> row(int index) {
        Map<String, Object> row = new HashMap<>();
        FRESH.forEach((name, cells) -> row.put(name, cells[index]));
        return row;
    }

    private static FittedModel fit(String... equations) {
        return Specification.of(equations).fit(Data.columns(FITTED));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "y ~ x * g + log(w) + I(x^2) + offset(z / 2)",
                "y ~ 0 + factor(k):x + flag + I(z > 0 | x > 1) + I(g == 'east') + pmax(w, 1)",
                "y ~ I(flag == TRUE) + I(!d) + log(w, base = 3)",
                "y ~ poly(x, 3) * relevel(g, 'west') + ns(z, 3) + scale(w) + asinh(cap)",
                "y ~ cut(x, c(-Inf, 0, 1, Inf)) + ifelse(z > 0, w, 0) + I(g %in% c('east', 'west')) + I(k %in% 1:2)",
                "y ~ x + ifelse(is.na(w), 1, w) + ifelse(is.na(g) | z > 1, 'other', g)",
                "tobit(log(pmax(y, 0)), lower=log(k / 4 + 0.1), upper=-log(0 * k)) ~ x",
                "tobit(y, lower=0, upper=cap) ~ x + g",
                "tobit(y, lower=0) ~ x + het(g + w)",
                "probit(d) ~ z + g:x + het(x)",
                "probit(y > 0) ~ x + I(2 * x) + d",
                "ordered(r, levels=c('low', 'mid', 'high')) ~ x + g + het(z)",
                "interval(lo, hi) ~ x + flag",
                "truncated(y, lower=-cap - 6) ~ x",
                "truncated(tobit(y, upper=cap), lower=-7) ~ x",
                "exponential(t, d) ~ x + g",
                "probit(d) ~ z + x; y ~ x + g if d",
                "probit(d) ~ z + flag; tobit(y, lower=0) ~ x + d"
            })
    void agreesWithPredict(String equations) throws Exception {
        assertAgrees(fit(equations.split("; ", -1)));
    }

    @Test
    void agreesWithPredictOnAMixture() throws Exception {
        assertAgrees(Specification.of("tobit(m, lower=0) ~ x + flag")
                .classes(2)
                .starts(2)
                .fit(Data.columns(FITTED)));
    }

    private void assertAgrees(FittedModel fitted) throws Exception {
        fitted.save(folder.resolve("model.json"));
        FormulaScorer scorer = FittedModel.load(folder.resolve("model.json")).scorer();
        PredictedColumns predicted = fitted.predict(Data.columns(FRESH));
        assertEquals(
                predicted.names().stream()
                        .filter(name -> !name.contains("d=1)") || name.startsWith("prob(d"))
                        .toList(),
                scorer.names());
        Callable<List<Map<String, Double>>> scoring = () -> IntStream.range(0, ROWS)
                .mapToObj(index -> scorer.score(row(index)))
                .toList();
        try (ExecutorService pool = Executors.newFixedThreadPool(8)) {
            for (Future<List<Map<String, Double>>> thread : pool.invokeAll(Collections.nCopies(8, scoring))) {
                List<Map<String, Double>> scores = thread.get();
                for (String name : scorer.names()) {
                    double[] expected = predicted.column(name);
                    long missing = Arrays.stream(expected).filter(Double::isNaN).count();
                    assertTrue(missing > 0 && missing < ROWS / 2, name);
                    assertArrayEquals(
                            expected,
                            scores.stream().mapToDouble(row -> row.get(name)).toArray(),
                            1e-10,
                            name);
                }
            }
        }
    }

    @Test
    void scoresAnArrayAsTheCoefficientsSay() {
        FittedModel model = fit("y ~ x + g");
        FormulaScorer scorer = model.scorer();
        assertEquals(List.of("x", "g"), scorer.inputs());
        double[] into = new double[scorer.names().size()];
        scorer.score(new double[] {2, scorer.encode(" west ")}, into);
        double[] beta = model.fit().coefficients();
        assertEquals(beta[0] + 2 * beta[1] + model.fit().parameter("y~gwest").estimate(), into[0], 1e-12);
        refused("must hold [x, g]", () -> scorer.score(new double[1], into));
    }

    @Test
    void refusesWhatPredictRefuses() {
        FittedModel model = fit("y ~ log(w) + g");
        for (List<?> bad : List.of(
                List.of(1, "south"),
                List.of(0, "east"),
                List.of("wide", "east"),
                List.of(Double.POSITIVE_INFINITY, "east"),
                List.of(1, 7))) {
            assertThrows(
                    BadInputException.class,
                    () -> model.scorer().score(Map.of("w", bad.getFirst(), "g", bad.getLast())));
            assertThrows(
                    BadInputException.class,
                    () -> model.predict(
                            Data.columns(Map.of("w", List.of(bad.getFirst()), "g", List.of(bad.getLast())))));
        }
        refused(
                "g has a level that the fit did not see; it saw east, north, west",
                () -> model.scorer().score(Map.of("w", 1, "g", "south")));
        refused("log(w) is undefined", () -> model.scorer().score(Map.of("w", 0, "g", "east")));
        refused("the row has no w; did you mean W?", () -> model.scorer().score(Map.of("W", 1, "g", "east")));
        assertEquals(
                Double.NaN,
                model.scorer().score(Map.of("w", Double.NaN, "g", "south")).get("mean(y)"));
    }

    @Test
    void anUnseenLevelCostsOnlyTheEquationWhoseConditionMayFail() {
        Map<String, Double> scores =
                fit("probit(d) ~ z", "y ~ x + g if d").scorer().score(Map.of("z", 0, "x", 0, "g", "south"));
        assertEquals(Double.NaN, scores.get("mean(y)"));
        assertEquals(0.5, scores.get("prob(d=1)"), 0.1);
    }

    @Test
    void aFitThatCannotBeTrustedSaysSo() {
        FittedModel separated = fit("probit(x > 0) ~ I(2 * x)");
        assertEquals(Status.SEPARATION, separated.fit().status());
        assertTrue(separated.scorer().warnings().getLast().contains("cannot be trusted"));
        assertTrue(separated.predict(Data.columns(FITTED)).warnings().toString().contains("cannot be trusted"));
    }

    private static void refused(String cause, Runnable work) {
        String message = assertThrows(BadInputException.class, work::run).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
