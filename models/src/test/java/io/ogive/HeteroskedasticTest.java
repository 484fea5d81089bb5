package io.ogive;

import static io.ogive.testing.Mixed.Kind.LINEAR;
import static io.ogive.testing.Mixed.Kind.ORDERED;
import static io.ogive.testing.Mixed.Kind.PROBIT;
import static io.ogive.testing.Mixed.Kind.TOBIT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.BadInputException;
import io.ogive.testing.Checks;
import io.ogive.testing.FiniteDifferences;
import io.ogive.testing.Mixed;
import io.ogive.testing.Naive;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class HeteroskedasticTest {
    static Stream<Mixed> models() {
        return Stream.concat(
                Stream.of(Mixed.Kind.values())
                        .map(kind -> Mixed.of(1, 400, kind).heteroskedastic(0).withoutOffsets()),
                Stream.of(
                        Mixed.of(2, 400, ORDERED).heteroskedastic(0),
                        Mixed.of(3, 400, PROBIT, LINEAR)
                                .heteroskedastic(0, 1)
                                .selected(1, 1)
                                .withoutOffsets(),
                        Mixed.of(4, 150, ORDERED, LINEAR).heteroskedastic(0)));
    }

    @ParameterizedTest
    @MethodSource("models")
    void theFitIsTheMaximumOfTheLikelihoodWrittenOut(Mixed data) {
        Fit fit = data.model().fit();
        Checks.assertMaximum(data.logLikelihood(fit.names()), fit);
    }

    @Test
    void aTruncatedTobitHasTheSameMaximum() {
        Mixed data = Mixed.of(5, 500, LINEAR).heteroskedastic(0).withoutOffsets();
        double[] y = data.latent[0];
        Fit fit = TruncatedRegression.of(
                        Tobit.of(Column.of(y), data.regressors(0)).upper(1.5))
                .lower(-1)
                .where(data.column(i -> y[i] > -1 ? 1 : 0))
                .fit();
        Checks.assertMaximum(
                p -> IntStream.range(0, data.rows)
                        .filter(i -> y[i] > -1)
                        .mapToDouble(i -> {
                            double mean = p[0] + p[1] * data.x[0][i];
                            double sd = p[3] * Math.exp(p[2] * data.z[0][i]);
                            double seen = y[i] >= 1.5
                                    ? Naive.NORMAL.survivalProbability((1.5 - mean) / sd)
                                    : Naive.NORMAL.density((y[i] - mean) / sd) / sd;
                            return Math.log(seen / Naive.NORMAL.survivalProbability((-1 - mean) / sd));
                        })
                        .sum(),
                fit);
    }

    @ParameterizedTest
    @EnumSource(names = {"TOBIT", "PROBIT", "ORDERED"})
    void otherMethodsAndErrorsAgree(Mixed.Kind kind) {
        Model model = Mixed.of(6, 20_000, kind).heteroskedastic(0).model();
        Fit newton = model.fit();
        for (Method method : List.of(Method.SCORING, Method.BHHH)) {
            Fit fit = model.fit(
                    Fitting.defaults().method(method).errors(method == Method.BHHH ? Errors.OPG : Errors.EXPECTED));
            assertArrayEquals(newton.coefficients(), fit.coefficients(), 1e-6);
            assertArrayEquals(newton.standardErrors(), fit.standardErrors(), 6e-4);
        }
        assertTrue(assertThrows(
                        BadInputException.class,
                        () -> model.fit(Fitting.defaults().method(Method.EM)))
                .getMessage()
                .contains("these do: auto, newton"));
    }

    /** The origin of z changes only the scale at z = 0, which no probability or effect depends on. */
    @ParameterizedTest
    @EnumSource(names = {"TOBIT", "PROBIT", "ORDERED"})
    void aYearServesAsWellAsItsDeviations(Mixed.Kind kind) {
        Mixed data = Mixed.of(7, 500, kind).heteroskedastic(0).withoutOffsets();
        Function<Double, Equation> deviations = step -> data.equation(0, regressors(data, step, 0));
        Function<Double, Equation> years = step -> data.equation(0, regressors(data, step, 2_000));
        Fit expected = deviations.apply(0.0).fit();
        Fit actual = years.apply(0.0).fit();
        Checks.assertOk(actual);
        assertEquals(expected.logLikelihood(), actual.logLikelihood(), 1e-8);
        assertEquals(
                expected.parameter("het(y0)~z").z(),
                actual.parameter("het(y0)~z").z(),
                1e-6);
        Effect wanted = slopes(deviations, expected).getLast();
        Effect found = slopes(years, actual).getLast();
        assertEquals(wanted.estimate(), found.estimate(), 1e-6);
        assertEquals(1, found.standardError() / wanted.standardError(), 2e-3);
    }

    @Test
    void aConstraintThatNoScaleChangesLeavesAYearAsEasy() {
        Mixed data = Mixed.of(16, 500, PROBIT, LINEAR).heteroskedastic(0).withoutOffsets();
        Function<Double, Model> model =
                origin -> Model.of(data.equation(0, regressors(data, 0, origin)), data.equation(1))
                        .constrain("y0~x = 3*y0~(Intercept)", "y1~x = 0.7");
        Fit years = model.apply(2_000.0).fit();
        Checks.assertOk(years);
        assertEquals(model.apply(0.0).fit().logLikelihood(), years.logLikelihood(), 1e-8);
        assertEquals(
                List.of(Warning.Code.UNCENTRED_SCALE),
                years.codedWarnings().stream().map(Warning::code).toList());
        Parameter gamma = years.parameter("het(y0)~z");
        assertEquals(
                gamma.estimate(),
                model.apply(2_000.0)
                        .sample(Sampling.defaults().draws(300))
                        .parameter(gamma.name())
                        .mean(),
                0.4 * gamma.standardError());
    }

    @Test
    void aLevelOfOneRowIsAWarning() {
        Mixed data = Mixed.of(17, 100, LINEAR);
        Fit fit = data.equation(0, data.regressors(0).het("g", data.column(i -> i == 5 ? 1 : 0)))
                .fit();
        assertEquals(
                Warning.Code.RISES_TO_BOUNDARY, fit.codedWarnings().getFirst().code());
    }

    /** Moves the one variable behind both x and z. */
    private static Regressors regressors(Mixed data, double step, double origin) {
        return Regressors.intercept()
                .with("x", data.column(i -> data.x[0][i] + step))
                .het("z", data.column(i -> origin + 10 * (data.z[0][i] + step)));
    }

    private static List<Effect> slopes(Function<Double, ? extends Equation> model, Fit fit) {
        Function<Double, Outcomes> at = step -> Outcomes.of(model.apply(step).predict(fit), "y0");
        return Effects.of(fit)
                .slopes(
                        at.apply(0.0),
                        List.of(new Effects.Shift("v", at.apply(-1e-4), at.apply(1e-4), Column.constant(2e-4))));
    }

    @Test
    void anEffectRunsThroughTheMeanAndTheScale() {
        Mixed data = Mixed.of(8, 300, PROBIT).heteroskedastic(0).withoutOffsets();
        Function<Double, Equation> model = step -> data.equation(0, regressors(data, step, 0));
        Fit fit = model.apply(0.0).fit();
        ToDoubleFunction<double[]> formula = p -> IntStream.range(0, data.rows)
                .mapToDouble(i -> {
                    double index = p[0] + p[1] * data.x[0][i];
                    double sd = Math.exp(10 * p[2] * data.z[0][i]);
                    return Naive.NORMAL.density(index / sd) * (p[1] - index * 10 * p[2]) / sd;
                })
                .average()
                .orElseThrow();
        Effect effect = slopes(model, fit).getFirst();
        assertEquals(formula.applyAsDouble(fit.coefficients()), effect.estimate(), 1e-7);
        double variance = Arrays.stream(Checks.choleskyColumns(fit.covariance()))
                .mapToDouble(axis -> Math.pow(FiniteDifferences.slope(formula, fit.coefficients(), axis), 2))
                .sum();
        assertEquals(Math.sqrt(variance), effect.standardError(), 1e-6);
    }

    @Test
    void aMeanGivenSelectionHasBothScales() {
        Mixed data = Mixed.of(9, 3, PROBIT, LINEAR).heteroskedastic(0, 1).withoutOffsets();
        Predictions predictions = data.model()
                .predict(Map.of(
                        "y0~x",
                        0.6,
                        "y1~x",
                        2.0,
                        "het(y0)~z",
                        0.4,
                        "het(y1)~z",
                        -0.3,
                        "sigma(y1)",
                        1.5,
                        "rho(y0,y1)",
                        0.5));
        double[] given = new double[3];
        predictions.given("y1", "y0", 1).get("mean(y1|y0=1)").read(0, 3, given);
        for (int i = 0; i < 3; i++) {
            double index = 0.6 * data.x[0][i] / Math.exp(0.4 * data.z[0][i]);
            double mills = Naive.NORMAL.density(index) / Naive.NORMAL.cumulativeProbability(index);
            assertEquals(2 * data.x[1][i] + 0.5 * 1.5 * Math.exp(-0.3 * data.z[1][i]) * mills, given[i], 1e-12);
        }
    }

    @Test
    void drawnResponsesGiveTheParametersBack() {
        Mixed data = Mixed.of(10, 20_000, LINEAR).heteroskedastic(0);
        Map<String, Double> truth = Map.of("y~(Intercept)", 1.0, "y~x", -1.0, "het(y)~z", 0.5, "sigma(y)", 2.0);
        Fit fit = Linear.of(
                        Linear.of(Column.constant(0), data.regressors(0))
                                .predict(truth)
                                .draw("y", 1),
                        data.regressors(0))
                .fit();
        truth.forEach((name, value) -> assertEquals(
                value, fit.parameter(name).estimate(), 4 * fit.parameter(name).standardError()));
    }

    @ParameterizedTest
    @CsvSource({
        "LINEAR,1,het(y0)~g",
        "TOBIT,1,het(y0)~g",
        "PROBIT,1,het(y0)~g",
        "ORDERED,1,het(y0)~g",
        "PROBIT,0,het(y0)~g",
        "INTERVAL,1,het(y0)~g",
        "LINEAR,0,'sigma(y0), het(y0)~g'"
    })
    void aGroupWithoutErrorIsABoundary(Mixed.Kind kind, int exact, String names) {
        for (int seed = 4; seed < 10; seed++) {
            // An offset fixes the scale, so that a probit's σ cannot vanish at z = 0.
            Mixed data = seed % 2 == 0 || exact == 0
                    ? Mixed.of(seed, 300, kind).withoutOffsets()
                    : Mixed.of(seed, 300, kind);
            IntStream.range(0, 60).forEach(i -> data.latent[0][i] = 0.2 + 0.7 * data.x[0][i] + data.offset[0][i]);
            Fit fit = data.equation(0, data.regressors(0).het("g", data.column(i -> i < 60 ? exact : 1 - exact)))
                    .fit();
            Checks.assertProblem(Status.BOUNDARY, names, fit);
        }
    }

    @Test
    void separationInTheMeanIsStillCalledThat() {
        Mixed data = Mixed.of(12, 300, PROBIT).heteroskedastic(0).withoutOffsets();
        Column sure = data.column(i -> data.latent[0][i] > 1 && i % 3 == 0 ? 1 : 0);
        Checks.assertProblem(
                Status.SEPARATION,
                "y0~sure",
                data.equation(0, data.regressors(0).with("sure", sure)).fit());
    }

    @Test
    void oneDummyCannotMoveBothTheMeanAndTheScaleOfAProbit() {
        Mixed data = Mixed.of(13, 300, PROBIT);
        Column g = data.column(i -> i % 2);
        assertEquals(
                Status.NOT_IDENTIFIED,
                data.equation(0, Regressors.intercept().with("g", g).het("g", g))
                        .fit()
                        .status());
    }

    @Test
    void aConstantIsDroppedFromTheScale() {
        Mixed data = Mixed.of(14, 100, TOBIT);
        Fit fit = data.equation(0, data.regressors(0).het("one", Column.constant(3)))
                .fit();
        Checks.assertSameFit(data.model().fit(), fit);
        assertEquals(List.of("het(y0)~one"), fit.codedWarnings().getFirst().parameters());
        assertEquals(Warning.Code.COLLINEAR, fit.codedWarnings().getFirst().code());
    }

    /** With the mean fixed, a grid over γ and log σ integrates the posterior under the stated priors. */
    @Test
    void thePosteriorIsThatOfTheStatedPriors() {
        Mixed data = Mixed.of(15, 15, TOBIT).heteroskedastic(0);
        Posterior posterior = data.model()
                .constrain("(Intercept) = 0.2, x = 0.7")
                .sample(Sampling.defaults()
                        .draws(2_000)
                        .prior(Prior.weak().normal("het(y0)~z", 0.1, 0.4).halfCauchy("sigma(y0)", 0.3)));
        ToDoubleFunction<double[]> logLikelihood = data.logLikelihood(posterior.names());
        double[] sums = new double[3];
        for (int a = -40; a <= 40; a++) {
            for (int b = -70; b <= 70; b++) {
                double gamma = 0.05 * a;
                double sigma = Math.exp(0.05 * b);
                double density = Math.exp(logLikelihood.applyAsDouble(new double[] {0.2, 0.7, gamma, sigma})
                                - 0.5 * Math.pow((gamma - 0.1) / 0.4, 2))
                        * sigma
                        / (1 + sigma * sigma / 0.09);
                sums = Vectors.plus(sums, density, new double[] {1, gamma, sigma});
            }
        }
        for (int p = 1; p <= 2; p++) {
            Marginal marginal = posterior.parameters().get(p + 1);
            assertEquals(sums[p] / sums[0], marginal.mean(), 4 * marginal.monteCarloError());
        }
    }

    @ParameterizedTest
    @MethodSource("models")
    void theDefaultPosteriorLiesAroundTheFit(Mixed data) {
        Fit fit = data.model().fit();
        Posterior posterior = data.model().sample(Sampling.defaults().chains(2).draws(300));
        fit.parameters()
                .forEach(p -> assertEquals(
                        p.estimate(), posterior.parameter(p.name()).median(), 0.5 * p.standardError(), p.name()));
    }
}
