package io.ogive;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The formulas and the draws share no arithmetic, so each checks the other; a few values are also worked by hand. */
class PredictionsTest {
    private static final int DRAWS = 100_000;
    private static final Column UNREAD = Column.constant(Double.NaN);
    private static final Regressors X = Regressors.intercept().with("x", Column.constant(0.5));

    private static double[] read(Column column, int n) {
        double[] values = new double[n];
        column.read(0, n, values);
        return values;
    }

    private static double first(Map<String, Column> columns, String name) {
        return read(Objects.requireNonNull(columns.get(name), columns.keySet()::toString), 1)[0];
    }

    private static void assertMean(double expected, IntPredicate where, IntToDoubleFunction value) {
        double[] values =
                IntStream.range(0, DRAWS).filter(where).mapToDouble(value).toArray();
        double mean = Arrays.stream(values).average().orElseThrow();
        double squares = Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum();
        assertEquals(expected, mean, 4 * Math.sqrt(squares) / values.length);
    }

    @Test
    void aTobitAtItsLimitHasTheHalfNormalsMoments() {
        Map<String, Column> columns = Model.of(Tobit.of(UNREAD, X).lower(0))
                .predict(Map.of("y~(Intercept)", -1.0, "y~x", 2.0, "sigma(y)", 3.0))
                .columns();
        assertEquals(0, first(columns, "linear(y)"));
        assertEquals(0.5, first(columns, "prob(y uncensored)"), 1e-14);
        assertEquals(3 / Math.sqrt(2 * Math.PI), first(columns, "mean(y)"), 1e-13);
        assertEquals(6 / Math.sqrt(2 * Math.PI), first(columns, "mean(y|uncensored)"), 1e-13);
    }

    @Test
    void aMixtureOfSelectedTobitsAgreesWithItsDraws() {
        Map<String, Double> values = new HashMap<>(Map.of("share[1]", 0.7, "share[2]", 0.3, "sigma(y)", 1.5));
        values.putAll(Map.of("d~x[1]", 1.0, "d~x[2]", -2.0, "y~x[1]", 1.0, "y~x[2]", 4.0, "rho(d,y)", -0.6));
        for (double[] limits : new double[][] {{-1, 2}, {Double.NEGATIVE_INFINITY, 1}, {1, Double.POSITIVE_INFINITY}}) {
            Predictions predictions = Heckman.of(
                            Probit.of(UNREAD, X),
                            Tobit.of(UNREAD, X).lower(limits[0]).upper(limits[1]))
                    .classes(2)
                    .commonVariance()
                    .predict(values);
            double[] d = read(predictions.draw("d", 1), DRAWS);
            double[] y = read(predictions.draw("y", 1), DRAWS);
            double[] classes = read(predictions.drawClass(1), DRAWS);
            IntPredicate inside = i -> y[i] > limits[0] && y[i] < limits[1];
            assertMean(1.3, _ -> true, i -> classes[i]);
            assertMean(first(predictions.columns(), "prob(d=1)"), _ -> true, i -> d[i]);
            assertMean(first(predictions.columns(), "mean(y)"), _ -> true, i -> y[i]);
            assertMean(first(predictions.columns(), "mean(y|uncensored)"), inside, i -> y[i]);
            for (int level : new int[] {0, 1}) {
                Map<String, Column> given = predictions.given("y", "d", level);
                IntPredicate at = i -> d[i] == level;
                assertMean(first(given, "mean(y|d=" + level + ")"), at, i -> y[i]);
                assertMean(first(given, "prob(y uncensored|d=" + level + ")"), at, i -> inside.test(i) ? 1 : 0);
                assertMean(first(given, "mean(y|uncensored & d=" + level + ")"), at.and(inside), i -> y[i]);
            }
        }
    }

    @Test
    void truncatedOrderedAndDurationResponsesAgreeWithTheirDraws() {
        Predictions truncated = Model.of(
                        TruncatedRegression.of(Tobit.of(UNREAD, X).upper(2)).lower(1))
                .predict(Map.of("y~x", 1.0, "sigma(y)", 2.0));
        double[] y = read(truncated.draw("y", 2), DRAWS);
        assertMean(first(truncated.columns(), "mean(y)"), _ -> true, i -> y[i]);
        assertMean(first(truncated.columns(), "prob(y uncensored)"), _ -> true, i -> y[i] < 2 ? 1 : 0);
        Predictions ordered = Model.of(OrderedProbit.of(UNREAD, X).labels(List.of("low", "mid", "high")))
                .predict(Map.of("y~x", 1.0, "cut(y,1)", -0.2, "cut(y,2)", 0.5));
        double[] level = read(ordered.draw("y", 3), DRAWS);
        assertEquals(0.5, first(ordered.columns(), "prob(y=high)"), 1e-14);
        assertMean(first(ordered.columns(), "prob(y=mid)"), _ -> true, i -> level[i] == 1 ? 1 : 0);
        Predictions duration =
                Model.of(ExponentialDuration.of(UNREAD, UNREAD, X)).predict(Map.of("y~x", 2.0));
        double[] time = read(duration.draw("y", 4), DRAWS);
        assertEquals(Math.exp(-1), first(duration.columns(), "mean(y)"), 1e-15);
        assertMean(Math.exp(-1), _ -> true, i -> time[i]);
    }

    @Test
    void choicesAgreeWithTheirDraws() {
        for (int count : new int[] {2, 3, 5}) {
            List<String> names = List.of("a", "b", "c", "d", "e").subList(0, count);
            Map<String, Double> values = new HashMap<>(Map.of("choice~x", -0.2, "choice~(Intercept)[b]", 0.3));
            for (int j = 2; j < count; j++) {
                values.put("sigma(choice[" + names.get(j) + "])", 0.5 * j);
                for (int i = 1; i < j; i++) {
                    values.put("rho(choice[" + names.get(i) + "],choice[" + names.get(j) + "])", 0.1 * (i + j));
                }
            }
            double[] probabilities = read(
                    Objects.requireNonNull(
                            choice(names, 1).predict(values).columns().get("prob(choice)")),
                    count);
            double[] chosen = read(choice(names, DRAWS).predict(values).draw("choice", 5), DRAWS * count);
            assertEquals(1, Arrays.stream(probabilities).sum(), count <= 4 ? 1e-12 : 1e-4);
            IntStream.range(0, count).forEach(j -> assertMean(probabilities[j], _ -> true, c -> chosen[c * count + j]));
        }
    }

    private static MultinomialProbit choice(List<String> names, int cases) {
        int count = names.size();
        Column id = Column.of(IntStream.range(0, cases * count)
                .mapToDouble(row -> Math.floorDiv(row, count))
                .toArray());
        Column place = Column.of(IntStream.range(0, cases * count)
                .mapToDouble(row -> row % count)
                .toArray());
        return MultinomialProbit.of(UNREAD, id, place, names)
                .generic(Regressors.intercept().with("x", place));
    }

    @Test
    void aRowThatLacksARegressorIsNaN() {
        Column x = Column.of(new double[] {0, Double.NaN, Double.NEGATIVE_INFINITY});
        Column probability = Model.of(Probit.of(UNREAD, Regressors.intercept().with("x", x)))
                .predict(Map.of("y~x", 1.0))
                .columns()
                .get("prob(y=1)");
        assertArrayEquals(
                new double[] {0.5, Double.NaN, Double.NaN}, read(Objects.requireNonNull(probability), 3), 1e-15);
    }

    @Test
    void strayAbsentAndImpossibleValuesAreNamed() {
        Model model = Model.of(Linear.of(UNREAD, X));
        Map.of(
                        "no parameter named y~z", Map.of("y~z", 1.0, "sigma(y)", 1.0),
                        "needs a value for sigma(y)", Map.of("y~x", 1.0),
                        "sigma(y) must be positive", Map.of("sigma(y)", 0.0))
                .forEach((words, values) ->
                        assertTrue(String.valueOf(assertThrows(BadInputException.class, () -> model.predict(values))
                                        .getMessage())
                                .contains(words)));
    }
}
