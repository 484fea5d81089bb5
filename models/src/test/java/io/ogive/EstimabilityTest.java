package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Two binary factors with their interaction, where no row has a = 0 and b = 0. */
class EstimabilityTest {
    private static final int N = 600;
    private final SplittableRandom random = new SplittableRandom(5);
    private final double[] a =
            IntStream.range(0, N).mapToDouble(i -> i % 3 == 0 ? 0 : 1).toArray();
    private final double[] b =
            IntStream.range(0, N).mapToDouble(i -> i % 3 == 1 ? 0 : 1).toArray();
    private final double[] x = random.doubles(N, -1, 1).toArray();
    private final double[] latent = IntStream.range(0, N)
            .mapToDouble(i -> x[i] + a[i] - b[i] + random.nextGaussian())
            .toArray();

    private Model model(String kind, double[] first, double[] second, double shift) {
        Regressors regressors = Regressors.intercept()
                .with("x", Column.of(Arrays.stream(x).map(v -> v + shift).toArray()))
                .with("a", Column.of(first))
                .with("b", Column.of(second))
                .with(
                        "a:b",
                        Column.of(IntStream.range(0, N)
                                .mapToDouble(i -> first[i] * second[i])
                                .toArray()));
        return Model.of(
                switch (kind) {
                    case "probit" ->
                        Probit.of(
                                Column.of(Arrays.stream(latent)
                                        .map(v -> v > 0 ? 1 : 0)
                                        .toArray()),
                                regressors);
                    case "ordered" ->
                        OrderedProbit.of(
                                Column.of(Arrays.stream(latent)
                                        .map(v -> v > 1 ? 2 : v > -1 ? 1 : 0)
                                        .toArray()),
                                regressors);
                    default -> Linear.of(Column.of(latent), regressors);
                });
    }

    private static double[] all(double value) {
        double[] column = new double[N];
        Arrays.fill(column, value);
        return column;
    }

    @Test
    void theAliasIsTheRelationOfTheCells() {
        Map<String, Double> alias =
                model("linear", a, b, 0).fit().aliases().get("y~a:b").weights();
        assertEquals(3, alias.size());
        Map.of("y~(Intercept)", -1.0, "y~a", 1.0, "y~b", 1.0)
                .forEach((name, weight) -> assertEquals(weight, alias.get(name), 1e-12));
    }

    private static double[] predicted(Model model, Fit fit, String name) {
        double[] values = new double[N];
        model.predict(fit).columns("y").get(name).read(0, N, values);
        return values;
    }

    private Model summing(double[] first, double[] second, double extra, boolean inScale) {
        Column sum = Column.of(IntStream.range(0, N)
                .mapToDouble(i -> first[i] + second[i] + 5 + extra)
                .toArray());
        Regressors terms = inScale
                ? Regressors.intercept()
                        .het("first", Column.of(first))
                        .het("second", Column.of(second))
                        .het("sum", sum)
                : Regressors.intercept()
                        .with("first", Column.of(first))
                        .with("second", Column.of(second))
                        .with("sum", sum);
        return Model.of(Tobit.of(
                Column.of(Arrays.stream(latent).map(v -> Math.max(v, 0)).toArray()), terms));
    }

    /** A timestamp's size must not hide a departure, nor a small column's part count as one. */
    @ParameterizedTest
    @CsvSource({"1.7e9, 1e4, 1000, 60, false", "0, 1e6, 0.01, 100, false", "3, 1, 1, 0.01, true"})
    void aDepartureIsJudgedByTheColumnsSpread(
            double origin, double wide, double narrow, double extra, boolean inScale) {
        double[] first = Arrays.stream(x).map(v -> origin + wide * v * v * v).toArray();
        double[] second = random.doubles(N, -narrow, narrow).toArray();
        Model model = summing(first, second, 0, inScale);
        Fit fit = model.fit();
        assertTrue(Arrays.stream(predicted(model, fit, "mean(y)")).allMatch(Double::isFinite));
        assertTrue(Arrays.stream(predicted(summing(first, second, extra, inScale), fit, "mean(y)"))
                .allMatch(Double::isNaN));
    }

    @ParameterizedTest
    @ValueSource(strings = {"linear", "probit", "ordered"})
    void onlyTheEmptyCellIsUndetermined(String kind) {
        Fit fit = model(kind, a, b, 0).fit();
        BiFunction<Integer, Integer, Outcomes> cell = (first, second) ->
                Outcomes.of(model(kind, all(first), all(second), 0).predict(fit), "y");
        Effects effects = Effects.of(fit);
        Effect seen = effects.change("a", cell.apply(0, 1), cell.apply(1, 1)).getLast();
        assertTrue(seen.estimate() > 3 * seen.standardError(), seen.toString());
        Effect unseen = effects.change("a", cell.apply(0, 0), cell.apply(1, 0)).getLast();
        assertEquals(Double.NaN, unseen.estimate());
        assertTrue(unseen.problem().startsWith("it needs y~a:b, which was dropped as collinear"), unseen.problem());

        double[] eta = new double[N];
        model(kind, a, all(0), 0)
                .predict(fit)
                .columns("y")
                .values()
                .iterator()
                .next()
                .read(0, N, eta);
        for (int i = 0; i < N; i++) {
            assertEquals(a[i] == 0, Double.isNaN(eta[i]));
        }
    }
}
