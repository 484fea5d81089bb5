package io.ogive;

import static io.ogive.testing.Checks.assertClose;
import static io.ogive.testing.Checks.assertMaximum;
import static io.ogive.testing.Checks.assertOk;
import static io.ogive.testing.Checks.assertSameFit;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.Kernel;
import io.ogive.testing.Data;
import io.ogive.testing.Naive;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Data that have a maximum, which must be found. */
class AwkwardDataTest {
    private static final Data DATA = Data.simulate(11, 400, 1, 0.3, 1, -0.5);

    @ParameterizedTest
    @CsvSource({"AUTO, SCALAR", "AUTO, VECTOR", "EM, SCALAR", "EM, VECTOR"})
    void agreesWithANaiveLikelihood(Method method, Kernel kernel) {
        Fitting options = Fitting.defaults().method(method).kernel(kernel);
        Data data = Data.simulate(2, 1_301, 1.3, 0.3, 1, -0.5, 0);
        assertMaximum(Naive.tobit(data), data.tobit().fit(options));
        assertMaximum(Naive.tobit(data, 0, 1), data.tobit().upper(1).fit(options));
        assertMaximum(Naive.probit(data), data.probit().fit(options));
    }

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "EM"})
    void ninetyNinePercentCensored(Method method) {
        Data data = Data.simulate(4, 2_000, 1, -2.6, 0.5);
        assertMaximum(Naive.tobit(data), data.tobit().fit(Fitting.defaults().method(method)));
        assertMaximum(Naive.probit(data), data.probit().fit(Fitting.defaults().method(method)));
    }

    /** No censored row is near the limit on the scale of σ, so the others' least squares fit is the answer. */
    @ParameterizedTest
    @CsvSource({"AUTO, 1e-5", "AUTO, 1e-8", "EM, 1e-5", "EM, 1e-8"})
    void tinyErrors(Method method, double sigma) {
        Data data = Data.simulate(6, 300, sigma, 0.3, 1, -0.5);
        Data noise = Data.simulate(6, 300, 1, 0, 0, 0).filter(i -> data.y()[i] > 0);
        Fit unit = Linear.of(noise.y(), noise.x()).fit();
        double[] truth = {0.3, 1, -0.5, 0};
        double[] estimates = new double[4];
        Arrays.setAll(estimates, p -> truth[p] + sigma * unit.coefficients()[p]);
        assertClose(
                estimates,
                Arrays.stream(unit.standardErrors()).map(error -> sigma * error).toArray(),
                data.tobit().fit(Fitting.defaults().method(method)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e3, 1e6, 1e7})
    void aWellPredictedOutlierChangesNoProbit(double size) {
        assertSameFit(
                DATA.filter(i -> i != 7).probit().fit(),
                withOutlier(-size).probit().fit());
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e3, 1e6, 1e7})
    void aWellPredictedOutlierChangesNoTobit(double size) {
        assertSameFit(
                DATA.filter(i -> i != 7).tobit().fit(),
                withOutlier(-size).tobit().fit());
    }

    /** The outlier holds its coefficient within a few times 1/size of zero, where the other rows lose that column. */
    @ParameterizedTest
    @ValueSource(doubles = {1e6, 1e8, 1e10})
    void aBadlyPredictedOutlierPinsItsCoefficient(double size) {
        Data without = DATA.withColumn(0, _ -> 0).filter(i -> i != 7);
        Fit probit = withOutlier(size).probit().fit();
        Fit tobit = withOutlier(size).tobit().fit();
        assertOk(probit);
        assertOk(tobit);
        assertEquals(without.probit().fit().logLikelihood(), probit.logLikelihood(), 1e4 / size);
        assertEquals(without.tobit().fit().logLikelihood(), tobit.logLikelihood(), 1e4 / size);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-1, 1e-3, 1e-6})
    void oneOverlappingPairGivesAMaximum(double overlap) {
        Data line = Data.simulate(8, 200, 0, 0, 1);
        Data data = line.withColumn(0, i -> i < 2 ? (2 * i - 1) * overlap : line.x()[i][0])
                .withResponse(i -> i < 2 ? 1 - i : line.y()[i]);
        Fit fit = data.probit().fit();
        assertOk(fit);
        assertEquals(Naive.probit(data).applyAsDouble(fit.coefficients()), fit.logLikelihood(), 1e-10);
        for (double factor : new double[] {0.99, 1.01}) {
            assertTrue(Naive.probit(data)
                            .applyAsDouble(Arrays.stream(fit.coefficients())
                                    .map(b -> b * factor)
                                    .toArray())
                    < fit.logLikelihood());
        }
    }

    @Test
    void oneExceptionInAGroupGivesAMaximum() {
        Data data =
                DATA.withColumn(2, i -> i < 100 ? 1 : 0).withResponse(i -> i == 0 ? 0.5 : i < 100 ? 0 : DATA.y()[i]);
        assertMaximum(Naive.probit(data), data.probit().fit());
        assertMaximum(Naive.tobit(data), data.tobit().fit());
    }

    @Test
    void collinearAndConstantColumnsAreDropped() {
        for (IntToDoubleFunction extra : List.<IntToDoubleFunction>of(
                _ -> 0, _ -> 0.1, i -> DATA.x()[i][0], i -> 1e6 + 0.1 * DATA.x()[i][0] - 7 * DATA.x()[i][1])) {
            Fit fit = DATA.withColumn(2, extra).tobit().fit();
            assertSameFit(DATA.tobit().fit(), fit);
            assertEquals(List.of("y~x3 is collinear with other columns, and was dropped"), fit.warnings());
        }
    }

    @Test
    void aColumnThatFollowsFromALargeOneIsDropped() {
        Data stamps = DATA.withColumn(2, i -> 1e12 + Math.sin(i));
        Fit fit = stamps.withColumn(3, i -> Math.sin(i)).tobit().fit();
        assertSameFit(stamps.tobit().fit(), fit);
    }

    @ParameterizedTest
    @ValueSource(ints = {90, 200_000})
    void aDummyTrapLosesItsLastLevel(int rows) {
        Data data = Data.simulate(9, rows, 1, 0.2, 1)
                .withColumn(1, i -> i % 3 == 0 ? 1 : 0)
                .withColumn(2, i -> i % 3 == 1 ? 1 : 0);
        Fit fit = data.withColumn(3, i -> i % 3 == 2 ? 1 : 0).probit().fit();
        assertSameFit(data.probit().fit(), fit);
        assertEquals(List.of("y~x4 is collinear with other columns, and was dropped"), fit.warnings());
    }

    /** Row 7 is censored, with the given value of a regressor whose slope is positive. */
    private static Data withOutlier(double value) {
        return DATA.withColumn(0, i -> i == 7 ? value : DATA.x()[i][0]).withResponse(i -> i == 7 ? 0 : DATA.y()[i]);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e9, 1e13, 1e30})
    void aLimitThatSaysNothingChangesNothing(double limit) {
        Data data = Data.simulate(11, 400, 1, 0.3, 1, -0.5);
        assertSameFit(
                data.filter(i -> i != 7).tobit().fit(),
                data.tobit()
                        .lower(Column.of(data.byRow(i -> i == 7 ? limit : 0)))
                        .fit());
    }

    /** Such an outlier squeezes the other rows' values together until the information is singular to rounding. */
    @ParameterizedTest
    @ValueSource(longs = {100_000_000, 999_999_999, 10_000_000_000L})
    void aVastOutlierIsFittedAndNamed(long size) {
        Fit fit = withOutlier((double) -size).probit().fit();
        assertSameFit(DATA.filter(i -> i != 7).probit().fit(), fit);
        assertEquals(Warning.Code.OUTLIER, fit.codedWarnings().getFirst().code());
        assertTrue(
                fit.warnings().getFirst().startsWith("x1 is -" + size + " (row 8)"),
                fit.warnings().toString());
    }

    @Test
    void anOutlierThatLeavesTheOtherValuesNoDigitsIsNamedAndNotFitted() {
        Fit fit = withOutlier(-1e15).probit().fit();
        assertEquals(Status.SEPARATION, fit.status());
        assertTrue(
                fit.warnings().getFirst().matches("x1 is -10{15} \\(row 8\\).* lost in its rounding.*"),
                fit.warnings().toString());
    }
}
