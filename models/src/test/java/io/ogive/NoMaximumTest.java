package io.ogive;

import static io.ogive.testing.Checks.assertProblem;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.testing.Data;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Data that have no maximum, which must be said, with the parameters to blame. */
class NoMaximumTest {

    @ParameterizedTest
    @CsvSource({"AUTO, 20", "EM, 20", "AUTO, 2000", "EM, 2000", "AUTO, 200000", "EM, 200000"})
    void completeSeparation(Method method, int rows) {
        assertProblem(
                Status.SEPARATION,
                "y~x1",
                Data.simulate(1, rows, 0, 0.3, 1).probit().fit(options(method, rows)));
    }

    @ParameterizedTest
    @CsvSource({"AUTO, 200", "EM, 200", "AUTO, 200000"})
    void oneSeparatingVariableAmongManyIsNamedFirst(Method method, int rows) {
        Fit fit = Data.simulate(1, rows, 0, 0, 0, 0, 1, 0, 0).probit().fit(options(method, rows));
        assertEquals(Status.SEPARATION, fit.status(), fit.problem().orElse(""));
        assertTrue(
                fit.problem().orElseThrow().contains("size of y~x3"),
                fit.problem().orElseThrow());
    }

    @ParameterizedTest
    @CsvSource({"AUTO, 60, 5", "EM, 60, 5", "AUTO, 2000, 1", "AUTO, 200000, 1", "AUTO, 200000, 50000", "EM, 200000, 3"})
    void aGroupWithOneOutcome(Method method, int rows, int group) {
        Data base = Data.simulate(2, rows, 1, 0.3, 0.5, -0.5, 0, 0.2);
        Data data = base.withColumn(2, i -> i < group ? 1 : 0).withResponse(i -> i < group ? 0 : base.y()[i]);
        for (Equation model : List.of(data.probit(), data.tobit())) {
            Fit fit = model.fit(options(method, rows));
            assertProblem(Status.SEPARATION, "y~x3", fit);
            assertEquals(Double.NaN, fit.parameter("y~x3").standardError());
        }
    }

    @ParameterizedTest
    @CsvSource({"AUTO, 50", "EM, 50", "AUTO, 200000"})
    void tiesOnTheSeparatingLine(Method method, int rows) {
        Data data = Data.simulate(3, rows, 1, 0, 0)
                .withColumn(0, i -> 2000 + i % 5)
                .withResponse(i -> i % 5 == 2 ? i % 2 : i % 5 - 2);
        assertProblem(Status.SEPARATION, "y~x1", data.probit().fit(options(method, rows)));
    }

    @Test
    void smallSeparatedSamplesAreNeverOk() {
        for (int seed = 0; seed < 200; seed++) {
            Data base = Data.simulate(seed, 12 + seed, 1, 0.5, 1, -1, 0);
            int group = 1 + seed % 4;
            Data quasi = base.withColumn(2, i -> i < group ? 1 : 0).withResponse(i -> i < group ? 0 : base.y()[i]);
            assertEquals(Status.SEPARATION, quasi.probit().fit().status(), "probit " + seed);
            assertEquals(
                    Status.SEPARATION,
                    Data.simulate(seed, 20 + seed, 0, 0.2, 1, -1).probit().fit().status(),
                    "complete " + seed);
            if (seed >= 10) {
                assertProblem(Status.SEPARATION, "y~x3", quasi.tobit().fit());
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"AUTO, 30", "EM, 30", "AUTO, 20000"})
    void aPerfectFitIsABoundary(Method method, int rows) {
        Data data = Data.simulate(4, rows, 0, 0.3, 1, -0.5);
        assertProblem(Status.BOUNDARY, "sigma(y)", data.tobit().fit(options(method, rows)));
        assertProblem(Status.BOUNDARY, "sigma(y)", Linear.of(data.y(), data.x()).fit(options(method, rows)));
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "EM"})
    void exactlyRepresentablePerfectFits(Method method) {
        double[][] x = {{-1}, {1}, {-1}, {1}};
        assertProblem(
                Status.BOUNDARY,
                "sigma(y)",
                Linear.of(new double[] {1, 3, 1, 3}, x).fit(options(method, 4)));
        assertProblem(
                Status.BOUNDARY,
                "sigma(y)",
                Linear.of(new double[] {5, 5, 5, 5}, x).fit(options(method, 4)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e3, 1e6, 1e9})
    void aPerfectFitAboutALargeMeanIsABoundary(double mean) {
        Data data = Data.simulate(4, 50, 0, mean, 1, -0.5);
        assertProblem(Status.BOUNDARY, "sigma(y)", Linear.of(data.y(), data.x()).fit());
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "EM"})
    void asManyRowsAsCoefficients(Method method) {
        Data data = Data.simulate(5, 3, 1, 0, 1, 1).withResponse(i -> i);
        assertProblem(Status.BOUNDARY, "sigma(y)", Linear.of(data.y(), data.x()).fit(options(method, 3)));
        assertEquals(Status.SEPARATION, data.probit().fit(options(method, 3)).status());
        assertProblem(Status.BOUNDARY, "sigma(y)", data.tobit().fit(options(method, 3)));
    }

    /** EM creeps toward infinity, so on large data it is stopped early; the verdict must not depend on that. */
    private static Fitting options(Method method, int rows) {
        Fitting options = Fitting.defaults().method(method);
        return method == Method.EM && rows > 1000 ? options.maxIterations(30) : options;
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-5, 1e-6, 1e-7, 1e-8})
    void aCensoredGroupSeparatesWhateverSigma(double sigma) {
        for (int seed = 0; seed < 20; seed++) {
            Data base = Data.simulate(seed, 200, sigma, 0.3, 1, -0.5);
            Data data = base.withColumn(2, i -> i < 5 ? 1 : 0).withResponse(i -> i < 5 ? 0 : base.y()[i]);
            assertProblem(Status.SEPARATION, "y~x3", data.tobit().fit());
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {2, 4, 6, 12})
    void aSkewedSeparatorIsNamed(double skew) {
        Data base = Data.simulate(1, 300, 1, 0.3, 1, -0.5);
        Data data = base.withColumn(2, i -> i < 20 ? Math.exp(skew * Math.sin(7 * i)) : 0)
                .withResponse(i -> i < 20 ? 0 : base.y()[i]);
        assertProblem(Status.SEPARATION, "y~x3", data.probit().fit());
    }
}
