package io.ogive;

import static io.ogive.testing.Mixed.Kind.INTERVAL;
import static io.ogive.testing.Mixed.Kind.LINEAR;
import static io.ogive.testing.Mixed.Kind.ORDERED;
import static io.ogive.testing.Mixed.Kind.PROBIT;
import static io.ogive.testing.Mixed.Kind.TOBIT;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.testing.Mixed;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ScorerTest {
    private static final Mixed DATA =
            Mixed.of(1, 400, PROBIT, ORDERED, TOBIT, INTERVAL, LINEAR).heteroskedastic(1, 2);

    static Stream<Predictions> predictions() {
        Column y = Column.of(DATA.latent[4]);
        Equation truncated = TruncatedRegression.of(Tobit.of(y, DATA.regressors(4))
                        .lower(DATA.column(i -> i % 2 - 1))
                        .upper(2))
                .lower(-6)
                .upper(7);
        Equation duration = ExponentialDuration.of(
                DATA.column(i -> Math.exp(DATA.latent[4][i])), Column.constant(1), DATA.regressors(4));
        Stream<Predictions> fitted = Stream.of(
                        Model.of(DATA.equations().subList(0, 2)),
                        Model.of(DATA.equations().subList(2, 5)),
                        Model.of(truncated),
                        Model.of(duration))
                .map(model -> model.predict(model.fit()));
        Regressors extreme =
                Regressors.intercept().with("x", DATA.column(i -> i == 0 ? Double.NaN : 30 * DATA.x[0][i]));
        Predictions mixture = Tobit.of(y, extreme)
                .lower(0)
                .classes(2)
                .predict(Map.of(
                        "y~x[1]",
                        1.0,
                        "y~x[2]",
                        0.8,
                        "sigma(y)[1]",
                        1.0,
                        "sigma(y)[2]",
                        2.0,
                        "share[1]",
                        0.7,
                        "share[2]",
                        0.3));
        Predictions tails = Tobit.of(y, extreme)
                .lower(0)
                .upper(DATA.column(i -> Math.exp(-i % 9)))
                .predict(Map.of("y~x", 0.3, "sigma(y)", 1.0));
        return Stream.concat(fitted, Stream.of(mixture, tails));
    }

    /** A row here is just its number, by which each column looks its value up. */
    private static Scorer scorer(Predictions predictions) {
        return predictions.scorer(column -> {
            double[] values = read(column);
            return row -> values[(int) row[0]];
        });
    }

    private static double[] read(Column column) {
        double[] values = new double[DATA.rows];
        column.read(0, values.length, values);
        return values;
    }

    @ParameterizedTest
    @MethodSource("predictions")
    void manyThreadsScoreRowsAsTheColumnsHaveThem(Predictions predictions) {
        Scorer scorer = scorer(predictions);
        assertEquals(List.copyOf(predictions.columns().keySet()), scorer.names());
        List<double[]> expected =
                predictions.columns().values().stream().map(ScorerTest::read).toList();
        IntStream.range(0, DATA.rows).parallel().forEach(row -> {
            double[] scores = new double[expected.size()];
            scorer.score(new double[] {row}, scores);
            for (int c = 0; c < scores.length; c++) {
                double wanted = expected.get(c)[row];
                assertEquals(
                        wanted,
                        scores[c],
                        Double.isNaN(wanted) ? 0 : 1e-9 * Math.abs(wanted) + 1e-15,
                        scorer.names().get(c));
            }
        });
    }
}
