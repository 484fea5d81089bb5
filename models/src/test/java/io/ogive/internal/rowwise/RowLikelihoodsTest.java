package io.ogive.internal.rowwise;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Column;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Model;
import io.ogive.MultinomialProbit;
import io.ogive.OrderedProbit;
import io.ogive.Probit;
import io.ogive.Regressors;
import io.ogive.Tobit;
import io.ogive.kernel.internal.scalar.Gauss;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RowLikelihoodsTest {
    private static final int ROWS = 600;

    private final Random random = new Random(3);
    private final double[] x = column(_ -> 5 + 2 * random.nextGaussian());
    private final double[] u = column(_ -> random.nextGaussian());
    private final double[] y = column(i -> Math.max(0, 30 * (x[i] - 4 + u[i] + random.nextGaussian())));
    private final double[] d = column(i -> 0.2 * x[i] - 0.7 + u[i] > 0 ? 1 : 0);
    private final double[] level = column(i -> Math.clamp(Math.round(0.3 * x[i] + random.nextGaussian()), 0, 3));
    private final Regressors terms = Regressors.intercept().with("x", Column.of(x));

    private static double[] column(IntToDoubleFunction value) {
        return IntStream.range(0, ROWS).mapToDouble(value).toArray();
    }

    @Test
    void aTobitsRowsHaveTheTextbookLikelihoodInTheirPlaces() {
        Model model = Model.of(Tobit.of(Column.of(y), terms)
                .lower(0)
                .named("y")
                .where(Column.of(column(i -> i % 7 == 0 ? 0 : 1))));
        try (RowLikelihoods rows =
                RowLikelihoods.of(model, List.of("sigma(y)", "y~x", "y~(Intercept)"), Fitting.defaults(), 1)) {
            double[] logs = rows.logLikelihoods(new double[] {50, 25, -100});
            for (int i = 0; i < ROWS; i++) {
                double z = (y[i] + 100 - 25 * x[i]) / 50;
                double expected = Math.log(y[i] > 0 ? Gauss.density(z) / 50 : Gauss.cdf(z));
                assertEquals(i % 7 == 0 ? Double.NaN : expected, logs[i], 1e-10);
            }
        }
    }

    @Test
    void aWeightedSystemAddsUpToItsFitAndHasTheScoresOfFiniteDifferences() {
        Model model = Model.of(
                        Probit.of(Column.of(d), terms).named("d"),
                        Tobit.of(Column.of(y), terms).lower(0).named("y"),
                        OrderedProbit.of(Column.of(level), terms).named("level"))
                .frequencyWeights(Column.of(column(i -> i % 3)));
        Fit fit = model.fit();
        check(fit, RowLikelihoods.of(model, fit.names(), Fitting.defaults(), 1));
    }

    @Test
    void soDoesAChoice() {
        double[] utility = column(i -> u[i] - 0.4 * x[i]);
        double[] chosen =
                column(i -> IntStream.range(0, 3).allMatch(j -> utility[i / 3 * 3 + j] <= utility[i]) ? 1 : 0);
        MultinomialProbit model = MultinomialProbit.of(
                        Column.of(chosen),
                        Column.of(column(i -> Math.floorDiv(i, 3))),
                        Column.of(column(i -> i % 3)),
                        List.of("a", "b", "c"))
                .generic(terms);
        Fit fit = model.fit();
        RowLikelihoods rows = RowLikelihoods.of(model, fit.names(), Fitting.defaults(), 1);
        double[] weights = rows.weights();
        assertTrue(IntStream.range(0, ROWS).allMatch(i -> Double.isNaN(weights[i]) == (i % 3 != 0)));
        check(fit, rows);
    }

    private static void check(Fit fit, RowLikelihoods rows) {
        try (rows) {
            double[] weights = rows.weights();
            int[] used = IntStream.range(0, ROWS).filter(i -> weights[i] > 0).toArray();
            double[] logs = rows.logLikelihoods(fit.coefficients());
            assertEquals(
                    fit.logLikelihood(),
                    Arrays.stream(used).mapToDouble(i -> weights[i] * logs[i]).sum(),
                    1e-7);
            double[][] scores = rows.scores(fit.coefficients());
            for (int p = 0; p < scores.length; p++) {
                double step = 1e-4 * fit.standardErrors()[p];
                double[] moved = fit.coefficients();
                moved[p] += step;
                double[] up = rows.logLikelihoods(moved);
                moved[p] -= 2 * step;
                double[] down = rows.logLikelihoods(moved);
                for (int i : used) {
                    assertEquals(weights[i] * (up[i] - down[i]) / 2, scores[p][i] * step, 1e-10);
                }
            }
        }
    }
}
