package io.ogive;

import static io.ogive.testing.Checks.assertMaximum;
import static io.ogive.testing.Checks.assertOk;
import static io.ogive.testing.Checks.assertSameFit;
import static io.ogive.testing.Mixed.Kind.LINEAR;
import static io.ogive.testing.Mixed.Kind.ORDERED;
import static io.ogive.testing.Mixed.Kind.PROBIT;
import static io.ogive.testing.Mixed.Kind.TOBIT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.internal.linalg.Matrix;
import io.ogive.testing.FiniteDifferences;
import io.ogive.testing.Mixed;
import io.ogive.testing.Mixed.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Systems against their likelihoods written out, and against invariances. */
class SystemAnswersTest {
    static Stream<List<Kind>> pairs() {
        return Stream.of(Kind.values())
                .flatMap(first -> Stream.of(Kind.values())
                        .filter(second -> first.compareTo(second) <= 0)
                        .map(second -> List.of(first, second)));
    }

    @ParameterizedTest
    @MethodSource("pairs")
    void everyPairOfKindsReachesItsMaximum(List<Kind> kinds) {
        Mixed system = Mixed.of(1, 100, kinds.toArray(Kind[]::new));
        Fit fit = system.model().fit();
        assertMaximum(system.logLikelihood(fit.names()), fit);
    }

    @ParameterizedTest
    @CsvSource({"PROBIT,PROBIT,PROBIT", "ORDERED,INTERVAL,TOBIT", "INTERVAL,PROBIT,ORDERED"})
    void threeRangesHaveTheExactLikelihood(Kind first, Kind second, Kind third) {
        Mixed system = Mixed.of(2, 120, first, second, third, LINEAR);
        Fit fit = system.model().fit();
        assertOk(fit);
        assertEquals(system.logLikelihood(fit.names()).applyAsDouble(fit.coefficients()), fit.logLikelihood(), 1e-7);
        assertEquals(0, fit.logLikelihoodError());
    }

    @Test
    void fourRangesHaveALikelihoodWithinItsStatedError() {
        Mixed system = Mixed.of(3, 80, PROBIT, PROBIT, TOBIT, TOBIT);
        Fit fit = system.model().fit();
        assertOk(fit);
        assertTrue(fit.logLikelihoodError() > 0 && fit.logLikelihoodError() < 0.02);
        assertEquals(
                system.logLikelihood(fit.names()).applyAsDouble(fit.coefficients()),
                fit.logLikelihood(),
                5 * fit.logLikelihoodError());
    }

    @ParameterizedTest
    @CsvSource({"0,1,2", "1,2,0", "2,0,1"})
    void switchingAllowsTwoStrongCorrelationsInAnyOrder(int first, int second, int third) {
        Mixed system = new Mixed(4, 600, new double[] {1, 0.85, 0.85}, PROBIT, LINEAR, LINEAR)
                .selected(1, 1)
                .selected(2, -1);
        Fit fit = system.model().fit();
        assertEquals(
                List.of("rho(y0,y1)", "rho(y0,y2)"),
                fit.names().subList(8, fit.names().size()));
        assertTrue(fit.coefficients()[8] > 0.75 && fit.coefficients()[9] > 0.75);
        assertMaximum(system.logLikelihood(fit.names()), fit);
        assertSameByName(
                fit,
                Model.of(system.equation(first), system.equation(second), system.equation(third))
                        .fit());
    }

    @Test
    void theOrderOfTheEquationsDoesNotMatter() {
        Mixed system = Mixed.of(5, 200, PROBIT, TOBIT, ORDERED, LINEAR).selected(3, 1);
        assertSameByName(
                system.model().fit(), Model.of(system.equations().reversed()).fit());
    }

    @Test
    void equationsThatMeetInARingReachTheirMaximum() {
        Mixed system = Mixed.of(6, 300, PROBIT, LINEAR, TOBIT, LINEAR);
        for (int j = 0; j < 4; j++) {
            int equation = j;
            Arrays.setAll(system.applies[j], i -> i % 4 == equation || (i + 1) % 4 == equation ? 1 : 0);
        }
        Fit fit = system.model().fit();
        assertMaximum(system.logLikelihood(fit.names()), fit);
    }

    @Test
    void equationsThatNeverMeetAreSeparateFits() {
        Mixed system = Mixed.of(7, 300, ORDERED, TOBIT);
        Arrays.setAll(system.applies[0], i -> i % 2);
        Arrays.setAll(system.applies[1], i -> 1 - i % 2);
        Fit fit = system.model().fit();
        Fit first = system.equation(0).fit();
        Fit second = system.equation(1).fit();
        assertEquals(first.names().size() + second.names().size(), fit.names().size());
        assertEquals(first.logLikelihood() + second.logLikelihood(), fit.logLikelihood(), 1e-8);
        assertContains(first, fit);
        assertContains(second, fit);
    }

    @Test
    void aCorrelationNearOneIsAnAnswer() {
        Mixed system = new Mixed(8, 500, new double[] {1, 0.995}, PROBIT, LINEAR);
        Fit fit = system.model().fit();
        assertTrue(fit.parameter("rho(y0,y1)").estimate() > 0.99);
        assertTrue(fit.parameter("rho(y0,y1)").upper() < 1);
        assertMaximum(system.logLikelihood(fit.names()), fit);
    }

    @Test
    void theUnitsOfTheColumnsDoNotMatter() {
        Mixed system = Mixed.of(9, 300, PROBIT, LINEAR).selected(1, 1);
        Fit plain = system.model().fit();
        Arrays.setAll(system.x[0], i -> 1e-9 * system.x[0][i]);
        Arrays.setAll(system.x[1], i -> 1e6 + system.x[1][i]);
        Arrays.setAll(system.latent[1], i -> 1e12 * system.latent[1][i]);
        Arrays.setAll(system.offset[1], i -> 1e12 * system.offset[1][i]);
        Fit scaled = system.model().fit();
        assertOk(scaled);
        Map.of("y0~x", 1e9, "y1~x", 1e12, "sigma(y1)", 1e12, "rho(y0,y1)", 1.0)
                .forEach((name, unit) -> assertSame(plain.parameter(name), scaled.parameter(name), unit));
    }

    @Test
    void frequencyWeightsMultiplyTheRows() {
        Mixed system = Mixed.of(10, 150, ORDERED, TOBIT);
        Fit fit = system.model().frequencyWeights(system.column(i -> i % 4)).fit();
        assertMaximum(system.logLikelihood(fit.names(), i -> i % 4), fit);
    }

    @ParameterizedTest
    @ValueSource(ints = {35, 140})
    void sandwichesMatchTheScoresOfTheRows(int clusters) {
        Mixed system = Mixed.of(11, 140, PROBIT, ORDERED, LINEAR).selected(2, 1);
        IntToDoubleFunction weight = i -> 1 + i % 3;
        Model weighted = system.model().samplingWeights(system.column(weight));
        Fit fit = (clusters == system.rows ? weighted : weighted.clusters(system.column(i -> i % clusters))).fit();
        assertOk(fit);
        Matrix bread = Matrix.ofRows(
                system.model().frequencyWeights(system.column(weight)).fit().covariance());
        Matrix meat = new Matrix(bread.rows, bread.rows);
        Matrix axes = Matrix.identity(bread.rows).times(0.01);
        for (int c = 0; c < clusters; c++) {
            int cluster = c;
            ToDoubleFunction<double[]> share =
                    system.logLikelihood(fit.names(), i -> i % clusters == cluster ? weight.applyAsDouble(i) : 0);
            double[] score = new double[bread.rows];
            Arrays.setAll(score, p -> 100 * FiniteDifferences.slope(share, fit.coefficients(), axes.column(p)));
            meat.addOuterProduct(clusters / (clusters - 1.0), score);
        }
        double[] errors =
                Arrays.stream(bread.sandwich(meat).diagonal()).map(Math::sqrt).toArray();
        assertArrayEquals(errors, fit.standardErrors(), 1e-6);
    }

    @Test
    void theSubsampleSearchSurvivesSortedRowsAndRareColumns() {
        Mixed system = Mixed.of(12, 24_000, PROBIT, LINEAR, LINEAR).selected(1, 1);
        Arrays.setAll(system.applies[2], i -> i >= 23_970 ? 1 : 0);
        Arrays.setAll(system.x[1], i -> i);
        Column rare = system.column(i -> i < 6 ? 1 : 0);
        Model model = Model.of(
                system.equation(0, system.regressors(0).with("rare", rare)),
                system.equation(1, system.regressors(1).with("rare", rare)),
                system.equation(2));
        assertSameFit(model.fit(Fitting.defaults().method(Method.NEWTON)), model.fit());
    }

    @Test
    void threadsDoNotChangeABit() {
        Model model = Mixed.of(13, 6_000, PROBIT, TOBIT, LINEAR).selected(2, 1).model();
        Fit one = model.fit(Fitting.defaults().threads(1));
        Fit three = model.fit(Fitting.defaults().threads(3));
        assertEquals(one.parameters(), three.parameters());
        assertEquals(one.logLikelihood(), three.logLikelihood());
    }

    private static void assertSameByName(Fit expected, Fit actual) {
        assertEquals(expected.logLikelihood(), actual.logLikelihood(), 1e-8);
        assertEquals(expected.names().size(), actual.names().size());
        assertContains(expected, actual);
    }

    private static void assertContains(Fit part, Fit whole) {
        assertOk(part);
        assertOk(whole);
        for (Parameter parameter : part.parameters()) {
            String name = parameter.name();
            String swapped = name.replaceAll("rho\\((\\w+),(\\w+)\\)", "rho($2,$1)");
            assertSame(parameter, whole.parameter(whole.names().contains(name) ? name : swapped), 1);
        }
    }

    private static void assertSame(Parameter expected, Parameter actual, double unit) {
        double tolerance = 1e-5 * expected.standardError();
        assertEquals(expected.estimate(), actual.estimate() / unit, tolerance, expected.name());
        assertEquals(expected.standardError(), actual.standardError() / unit, tolerance, expected.name());
    }
}
