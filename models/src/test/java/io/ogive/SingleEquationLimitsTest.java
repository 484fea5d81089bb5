package io.ogive;

import static io.ogive.testing.Checks.assertMaximum;
import static io.ogive.testing.Checks.assertOk;
import static io.ogive.testing.Naive.NORMAL;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.testing.Data;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Interval, ordered, truncated and duration data at the edge of what can be estimated, and past it. */
class SingleEquationLimitsTest {
    private static final Data DATA = Data.simulate(31, 200, 1, 0.3, 1);
    private static final double[] Y = DATA.y();

    /** The second regressor marks every tenth row. */
    private static final double[][] MARKED =
            DATA.withColumn(1, i -> i % 10 == 0 ? 1 : 0).x();

    @Test
    void twoOrderedLevelsAreAProbit() {
        Fit probit = DATA.probit().fit();
        Fit ordered =
                OrderedProbit.of(DATA.byRow(i -> Y[i] > 0 ? 7.5 : -2), DATA.x()).fit();
        assertOk(ordered);
        assertEquals(probit.logLikelihood(), ordered.logLikelihood(), 1e-10);
        assertEquals(-probit.coefficients()[0], ordered.parameter("cut(y,1)").estimate(), 1e-7);
        assertEquals(probit.standardErrors()[1], ordered.parameter("y~x1").standardError(), 1e-7);
    }

    /** With no regressors the cut points are normal quantiles, with the delta method's errors. */
    @Test
    void aHundredLevelsOfVeryUnequalSize() {
        double[] levels = DATA.byRow(i -> i % 100);
        double[] weights = DATA.byRow(i -> i % 2 == 0 ? 1 : 1e4);
        double total = Arrays.stream(weights).sum();
        Fit fit = Model.of(OrderedProbit.of(Column.of(levels), Regressors.intercept()))
                .frequencyWeights(Column.of(weights))
                .fit();
        assertOk(fit);
        double share = 0;
        for (int level = 0; level < 99; level++) {
            share += 2 * weights[level] / total;
            double cut = NORMAL.inverseCumulativeProbability(share);
            double error = Math.sqrt(share * (1 - share) / total) / NORMAL.density(cut);
            assertEquals(cut, fit.coefficients()[level], 1e-5 * error);
            assertEquals(error, fit.standardErrors()[level], 1e-5 * error);
        }
    }

    @Test
    void narrowIntervalsAreValues() {
        double[] upper = DATA.byRow(i -> Y[i] + 1e-9);
        Fit narrow = IntervalRegression.of(Y, upper, DATA.x()).fit();
        Fit exact = Linear.of(Y, DATA.x()).fit();
        assertOk(narrow);
        for (int p = 0; p < 3; p++) {
            assertEquals(exact.coefficients()[p], narrow.coefficients()[p], 1e-8);
            assertEquals(exact.standardErrors()[p], narrow.standardErrors()[p], 1e-8);
        }
    }

    @Test
    void onlyTheFarTailIsSampled() {
        Data all = Data.simulate(32, 60_000, 1, 0, 0.5);
        Data tail = all.filter(i -> all.y()[i] > 2.2);
        assertMaximum(
                v -> Arrays.stream(tail.byRow(i -> {
                            double mean = v[0] + v[1] * tail.x()[i][0];
                            return NORMAL.logDensity((tail.y()[i] - mean) / v[2])
                                    - Math.log(v[2] * NORMAL.survivalProbability((2.2 - mean) / v[2]));
                        }))
                        .sum(),
                TruncatedRegression.of(tail.y(), tail.x()).lower(2.2).fit());
    }

    @Test
    void separation() {
        ends(Status.SEPARATION, "y~x2", OrderedProbit.of(DATA.byRow(i -> i % 10 == 0 ? 2 : i % 3), MARKED));
        ends(
                Status.SEPARATION,
                "y~x2",
                IntervalRegression.of(Y, DATA.byRow(i -> i % 10 == 0 ? Double.NaN : Y[i] + 1), MARKED));
        ends(
                Status.SEPARATION,
                "y~x2",
                ExponentialDuration.of(DATA.byRow(i -> Math.exp(Y[i])), DATA.byRow(i -> i % 5 == 0 ? 0 : 1), MARKED));
    }

    @Test
    void levelsThatARegressorPutsInOrder() {
        double[] levels = DATA.byRow(i -> Math.signum(Math.rint(DATA.x()[i][0])));
        ends(Status.SEPARATION, "y~x1", OrderedProbit.of(levels, DATA.x()));
    }

    /** A truncated normal is never more spread than an exponential on a half line, or a uniform on a range. */
    @Test
    void aTruncatedSampleThatNoNormalFits() {
        ends(
                Status.BOUNDARY,
                "sigma(y)",
                TruncatedRegression.of(Column.of(DATA.byRow(i -> Math.exp(Y[i]))), Regressors.intercept())
                        .lower(0));
        ends(
                Status.BOUNDARY,
                "sigma(y)",
                TruncatedRegression.of(Column.of(DATA.byRow(i -> 0.99 * Math.sin(i))), Regressors.intercept())
                        .lower(-1)
                        .upper(1));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1, 5e4})
    void intervalsThatShareOneThreshold(double threshold) {
        ends(
                Status.NOT_IDENTIFIED,
                "sigma(y)",
                IntervalRegression.of(
                        DATA.byRow(i -> Y[i] > 0 ? threshold : Double.NaN),
                        DATA.byRow(i -> Y[i] > 0 ? Double.NaN : threshold),
                        DATA.x()));
    }

    private static void ends(Status status, String name, Equation model) {
        for (Method method : List.of(Method.AUTO, Method.NEWTON, Method.EM, Method.SQUAREM, Method.BHHH)) {
            Fit fit = model.fit(Fitting.defaults().method(method).maxIterations(200));
            String problem = method + ": " + fit.problem().orElse("") + " " + fit.parameters();
            assertEquals(status, fit.status(), problem);
            assertTrue(fit.problem().orElseThrow().contains(name), problem);
        }
    }
}
