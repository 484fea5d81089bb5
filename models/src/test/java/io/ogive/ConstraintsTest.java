package io.ogive;

import static io.ogive.testing.Mixed.Kind.INTERVAL;
import static io.ogive.testing.Mixed.Kind.LINEAR;
import static io.ogive.testing.Mixed.Kind.ORDERED;
import static io.ogive.testing.Mixed.Kind.PROBIT;
import static io.ogive.testing.Mixed.Kind.TOBIT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.BadInputException;
import io.ogive.testing.Checks;
import io.ogive.testing.FiniteDifferences;
import io.ogive.testing.Mixed;
import io.ogive.testing.Travel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ConstraintsTest {
    /** The function writes the dependent parameters into a map of all of them. */
    record Case(Mixed data, List<String> constraints, List<String> dependent, Consumer<Map<String, Double>> settle) {
        Model model() {
            return data.model().constrain(constraints.toArray(String[]::new));
        }

        @Override
        public String toString() {
            return constraints.toString();
        }
    }

    static Stream<Case> cases() {
        return Stream.of(
                new Case(
                        Mixed.of(1, 200, TOBIT),
                        List.of("x + 2*(Intercept) = 1", "sigma(y0) = 1.2"),
                        List.of("y0~x", "sigma(y0)"),
                        p -> {
                            p.put("y0~x", 1 - 2 * p.get("y0~(Intercept)"));
                            p.put("sigma(y0)", 1.2);
                        }),
                new Case(
                        Mixed.of(2, 200, ORDERED),
                        List.of("cut(y0,3) = 1.5*x", "cut(y0,2) = 0"),
                        List.of("cut(y0,2)", "cut(y0,3)"),
                        p -> {
                            p.put("cut(y0,2)", 0.0);
                            p.put("cut(y0,3)", 1.5 * p.get("y0~x"));
                        }),
                new Case(
                        Mixed.of(3, 200, PROBIT, LINEAR).selected(1, 1),
                        List.of("y0~x = y1~x", "rho(y0,y1) = -0.2"),
                        List.of("y0~x", "rho(y0,y1)"),
                        p -> {
                            p.put("y0~x", p.get("y1~x"));
                            p.put("rho(y0,y1)", -0.2);
                        }),
                new Case(
                        Mixed.of(4, 150, LINEAR, TOBIT, LINEAR),
                        List.of("sigma(y0) = 2*sigma(y2)", "rho(y0,y2) = rho(y1,y2)"),
                        List.of("sigma(y0)", "rho(y0,y2)"),
                        p -> {
                            p.put("sigma(y0)", 2 * p.get("sigma(y2)"));
                            p.put("rho(y0,y2)", p.get("rho(y1,y2)"));
                        }),
                // The start, at which the third correlation is zero, is not positive definite.
                new Case(
                        Mixed.of(5, 150, LINEAR, INTERVAL, LINEAR),
                        List.of("rho(y0,y1) = 0.8, rho(y1,y2) = 0.8"),
                        List.of("rho(y0,y1)", "rho(y1,y2)"),
                        p -> {
                            p.put("rho(y0,y1)", 0.8);
                            p.put("rho(y1,y2)", 0.8);
                        }),
                new Case(
                        Mixed.of(6, 200, PROBIT, TOBIT).heteroskedastic(0, 1).withoutOffsets(),
                        List.of("het(y0)~z = het(y1)~z", "y0~x = 1", "sigma(y1) = 0.8"),
                        List.of("y0~x", "het(y0)~z", "sigma(y1)"),
                        p -> {
                            p.put("het(y0)~z", p.get("het(y1)~z"));
                            p.put("y0~x", 1.0);
                            p.put("sigma(y1)", 0.8);
                        }));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void theFitIsTheMaximumOfTheLikelihoodWithTheConstraintsSubstituted(Case example) {
        Fit fit = example.model().fit();
        Checks.assertOk(fit);
        List<String> names = fit.names();
        int[] free = IntStream.range(0, names.size())
                .filter(p -> !example.dependent.contains(names.get(p)))
                .toArray();
        assertEquals(free.length, fit.freeParameters());
        UnaryOperator<double[]> all = point -> {
            Map<String, Double> named = new HashMap<>();
            IntStream.range(0, free.length).forEach(p -> named.put(names.get(free[p]), point[p]));
            example.settle.accept(named);
            return names.stream().mapToDouble(named::get).toArray();
        };
        ToDoubleFunction<double[]> full = example.data.logLikelihood(names);
        ToDoubleFunction<double[]> substituted = point -> full.applyAsDouble(all.apply(point));
        double[] at = Vectors.select(fit.coefficients(), free);
        assertArrayEquals(all.apply(at), fit.coefficients(), 1e-12);
        assertEquals(substituted.applyAsDouble(at), fit.logLikelihood(), 1e-7);
        double[][] axes = Checks.choleskyColumns(
                Matrix.ofRows(fit.covariance()).select(free, free).toRows());
        for (int a = 0; a < free.length; a++) {
            assertEquals(0, FiniteDifferences.slope(substituted, at, axes[a]), 1e-5);
            for (int b = 0; b <= a; b++) {
                assertEquals(a == b ? -1 : 0, FiniteDifferences.curvature(substituted, at, axes[a], axes[b]), 1e-3);
            }
        }
    }

    static Stream<Case> withConstantSigma() {
        return cases().limit(5);
    }

    @ParameterizedTest
    @MethodSource("withConstantSigma")
    void emAndItsErrorsAgreeWithNewton(Case example) {
        Fit newton = example.model().fit();
        for (Method method : List.of(Method.EM, Method.SQUAREM, Method.BHHH)) {
            Fit fit = example.model().fit(Fitting.defaults().method(method).errors(Errors.SECM));
            Checks.assertOk(fit);
            assertArrayEquals(newton.coefficients(), fit.coefficients(), 1e-5);
            assertArrayEquals(newton.standardErrors(), fit.standardErrors(), 1e-5);
        }
    }

    @ParameterizedTest
    @MethodSource("withConstantSigma")
    void dataAugmentationAndTheCollapsedSamplerHaveOnePosterior(Case example) {
        Sampling options = Sampling.defaults().chains(2).warmup(200).draws(1_500);
        Posterior gibbs = example.model().sample(options.sampler(Sampler.GIBBS));
        Posterior collapsed = example.model().sample(options);
        assertEquals(List.of(), collapsed.warnings());
        for (Marginal expected : collapsed.parameters()) {
            Marginal actual = gibbs.parameter(expected.name());
            if (Double.isNaN(expected.sd())) {
                assertEquals(expected, actual);
            } else {
                assertEquals(
                        expected.mean(),
                        actual.mean(),
                        4 * Math.hypot(expected.monteCarloError(), actual.monteCarloError()),
                        expected.name());
                assertEquals(1, actual.sd() / expected.sd(), 0.12, expected.name());
            }
        }
    }

    /** With the means and σ fixed, the flat prior's posterior of a common ρ is its likelihood, which a grid integrates. */
    @ParameterizedTest
    @EnumSource(names = {"GIBBS", "AUTO"})
    void aCommonCorrelationHasAUniformPrior(Sampler sampler) {
        Mixed data = Mixed.of(7, 6, LINEAR, LINEAR, LINEAR);
        Posterior posterior = data.model()
                .constrain("y0~x = y1~x = y2~x = 0.7", "y0~(Intercept) = y1~(Intercept) = y2~(Intercept) = 0.2")
                .constrain("sigma(y0) = sigma(y1) = sigma(y2) = 1", "rho(y0,y1) = rho(y0,y2) = rho(y1,y2)")
                .sample(Sampling.defaults().prior(Prior.flat()).sampler(sampler).draws(3_000));
        ToDoubleFunction<double[]> logLikelihood = data.logLikelihood(posterior.names());
        double mass = 0;
        double moment = 0;
        for (int step = 0; step < 1_500; step++) {
            double[] at = posterior.coefficients();
            Arrays.fill(at, at.length - 3, at.length, -0.4995 + 0.001 * step);
            double density = Math.exp(logLikelihood.applyAsDouble(at));
            mass += density;
            moment += density * at[at.length - 1];
        }
        Marginal rho = posterior.parameter("rho(y0,y1)");
        assertEquals(moment / mass, rho.mean(), 4 * rho.monteCarloError());
        assertEquals(1, posterior.freeParameters());
    }

    @Test
    void aZeroCoefficientIsARegressorLeftOut() {
        Mixed data = Mixed.of(8, 200, TOBIT).withoutOffsets();
        Column stamp = data.column(i -> 1.7e9 + 1e3 * i);
        Column square = data.column(i -> Math.pow(1.7e9 + 1e3 * i, 2));
        Regressors some = data.regressors(0).with("t", stamp);
        Equation wide = data.equation(0, some.with("t2", square));
        Fit without = data.equation(0, some).fit();
        Fit constrained = wide.constrain("t2 = 0").fit();
        assertEquals(
                new Parameter("y0~t2", 0, Double.NaN, Double.NaN, Double.NaN, Double.NaN),
                constrained.parameter("y0~t2"));
        for (Parameter expected : without.parameters()) {
            assertEquals(
                    expected.estimate(),
                    constrained.parameter(expected.name()).estimate(),
                    1e-5 * expected.standardError());
            assertEquals(1, constrained.parameter(expected.name()).standardError() / expected.standardError(), 1e-5);
        }
        Hypotheses.ChiSquare ratio = Hypotheses.likelihoodRatio(wide.fit(), constrained);
        assertEquals(1, ratio.degreesOfFreedom());
        assertEquals(Hypotheses.likelihoodRatio(without, wide.fit()).statistic(), ratio.statistic(), 1e-7);
        assertEquals(
                Hypotheses.wald(without, "x = 1").statistic(),
                Hypotheses.wald(constrained, "x + t2 = 1", "t2 = 0").statistic(),
                1e-4);
        assertRefused("nothing to test", () -> Hypotheses.likelihoodRatio(without, constrained));
        assertRefused(
                "not nested",
                () -> Hypotheses.likelihoodRatio(
                        constrained, wide.constrain("x = 1", "t = 0").fit()));
        assertRefused("'t2 = 1' and 't2 = 0' cannot hold together", () -> Hypotheses.wald(constrained, "t2 = 1"));
    }

    @Test
    void fixingEveryParameterGivesTheLikelihoodThere() {
        Mixed data = Mixed.of(9, 50, TOBIT);
        Fit fit = data.model()
                .constrain("(Intercept) = 0.1, x = 0.5, sigma(y0) = 2")
                .fit();
        Checks.assertOk(fit);
        assertEquals(
                data.logLikelihood(fit.names()).applyAsDouble(new double[] {0.1, 0.5, 2}), fit.logLikelihood(), 1e-10);
    }

    @Test
    void constraintsAtTheEstimatesOfAChoiceOrADurationLeaveThemAsTheyAre() {
        Mixed data = Mixed.of(10, 200, LINEAR);
        Equation duration = ExponentialDuration.of(
                data.column(i -> Math.exp(data.latent[0][i])),
                data.column(i -> i % 4 == 0 ? 0 : 1),
                data.regressors(0));
        assertUnchanged(duration, duration::constrain, 1);
        MultinomialProbit choice = Travel.model("air", "bus", "car", "train");
        assertUnchanged(choice, choice::constrain, 0);
        assertUnchanged(choice, choice::constrain, choice.fit().names().size() - 1);
    }

    private static void assertUnchanged(Estimator model, Function<String, Estimator> constrained, int parameter) {
        Fit free = model.fit();
        Estimator fixed = constrained.apply(free.names().get(parameter) + " = " + free.coefficients()[parameter]);
        for (Method method : List.of(Method.AUTO, Method.SQUAREM)) {
            Fit fit = fixed.fit(Fitting.defaults().method(method));
            Checks.assertOk(fit);
            assertEquals(free.logLikelihood(), fit.logLikelihood(), 1e-7);
            double[][] v = free.covariance();
            int other = parameter == 0 ? 1 : 0;
            double conditional = v[other][other] - v[other][parameter] * v[other][parameter] / v[parameter][parameter];
            assertEquals(1, fit.covariance()[other][other] / conditional, 1e-3);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '"',
            value = {
                "y0~x = 1 | y1~x = 3 | y2~x = y0~x | y2~x = 2; 'y2~x = 2' and 'y2~x = y0~x' and 'y0~x = 1' cannot hold together",
                "y0~x - y0~x = 1; 'y0~x - y0~x = 1' cannot hold",
                "sigma(y0) = 0; would make sigma(y0) 0.0, but it must be positive",
                "sigma(y0) = sigma(y2) | sigma(y0) = 2*sigma(y2); must be positive",
                "rho(y0,y1) = 1; must be between -1 and 1",
                "sigma(y0) = y0~x; can only be fixed at a number, or set equal to another of its kind",
                "rho(y0,y1) = 2*rho(y0,y2); can only be fixed",
                "rho(y0,y1) = rho(y0,y2) = 0.9 | rho(y1,y2) = 0; 'rho(y1,y2) = 0' the correlations cannot be positive definite",
                "cut(y1,1) = 1 | cut(y1,3) = 0; under 'cut(y1,1) = 1' and 'cut(y1,3) = 0' the cut points cannot increase",
                "x = 1; could be y0~x or y1~x or y2~x",
                "w = 1; there is no parameter w"
            })
    void badConstraintsAreRefusedByName(String constraints, String message) {
        assertRefused(
                message,
                () -> Mixed.of(11, 80, LINEAR, ORDERED, LINEAR)
                        .model()
                        .constrain(constraints.split(" \\| "))
                        .fit());
    }

    @Test
    void aConstraintMustNotDependOnWhichCollinearColumnIsDropped() {
        Mixed data = Mixed.of(12, 90, TOBIT);
        Regressors two = data.regressors(0)
                .with("a", data.column(i -> i % 3 == 0 ? 1 : 0))
                .with("b", data.column(i -> i % 3 == 1 ? 1 : 0));
        Equation all = data.equation(0, two.with("c", data.column(i -> i % 3 == 2 ? 1 : 0)));
        for (String constraint : List.of("(Intercept) = 0", "a = 1", "a + b + c = 0")) {
            assertRefused(
                    "y0~c is collinear with other columns, so the meaning of '" + constraint,
                    () -> all.constrain(constraint).fit());
        }
        assertEquals(
                data.equation(0, two).constrain("a = b, x = 1").fit().logLikelihood(),
                all.constrain("a = b, x = 1").fit().logLikelihood(),
                1e-9);
    }

    private static void assertRefused(String words, Runnable call) {
        String message = assertThrows(BadInputException.class, call::run).getMessage();
        assertTrue(message.contains(words), message);
    }
}
