package io.ogive;

import static io.ogive.testing.Checks.assertOk;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.testing.Checks;
import io.ogive.testing.Panels;
import io.ogive.testing.Panels.Shown;
import io.ogive.testing.Panels.Structure;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Groups and models that leave random effects at a boundary, unidentified or unusable. */
class AwkwardGroupsTest {
    private static final Panels DATA = new Panels(Shown.PROBIT, Structure.CROSSED, false, false);
    private static final Regressors FIXED = Regressors.intercept().with("x", Column.of(DATA.x));
    private static final Sampling SHORT =
            Sampling.defaults().chains(2).warmup(50).draws(50);

    private static double[] byRow(IntToDoubleFunction value) {
        return IntStream.range(0, Panels.ROWS).mapToDouble(value).toArray();
    }

    private static Equation by(Shown shown, double[] levels) {
        return Panels.equation(shown, DATA.latent, FIXED.random(RandomEffects.of("g", Column.of(levels))));
    }

    private static void assertRefused(String words, Executable call) {
        String message =
                String.valueOf(assertThrows(BadInputException.class, call).getMessage());
        assertTrue(message.contains(words), message);
    }

    /** Levels that take the ranked responses in turn differ less than chance would have them. */
    private static double[] balanced(double[] y, int levels) {
        double[] sorted = Arrays.stream(y).sorted().toArray();
        return byRow(i -> Arrays.binarySearch(sorted, y[i]) % levels);
    }

    @ParameterizedTest
    @EnumSource
    void aVarianceAtZeroIsABoundaryWithThePooledEstimates(Shown shown) {
        Fit pooled = Panels.equation(shown, DATA.latent, FIXED).fit();
        Fit fit = by(shown, balanced(DATA.latent, 12)).fit();
        assertEquals(Status.BOUNDARY, fit.status());
        assertTrue(fit.problem().orElseThrow().contains("sd(y~(Intercept)|g) is zero"), fit.problem()::toString);
        assertEquals(pooled.logLikelihood(), fit.logLikelihood(), 1e-6);
        assertEquals(
                pooled.parameter("y~x").standardError(), fit.parameter("y~x").standardError(), 1e-5);
        assertEquals(Double.NaN, fit.parameter("sd(y~(Intercept)|g)").standardError());
    }

    @Test
    void oneOfTwoCrossedVariancesAtZeroLeavesTheOther() {
        Regressors one = FIXED.random(RandomEffects.of("a", Column.of(DATA.a)));
        Fit fit = Panels.equation(
                        Shown.LINEAR,
                        DATA.latent,
                        one.random(RandomEffects.of("g", Column.of(balanced(DATA.latent, 7)))))
                .fit();
        assertEquals(Status.BOUNDARY, fit.status());
        assertEquals(Panels.equation(Shown.LINEAR, DATA.latent, one).fit().logLikelihood(), fit.logLikelihood(), 1e-6);
    }

    @Test
    void slopesThatFollowTheInterceptsAreABoundary() {
        // Both rows of each pair have one x and opposite errors, so each level's own line is exact.
        double[] x = byRow(i -> i / 2 % 5);
        double[] levels = byRow(i -> Math.floorDiv(i, 20));
        double[] y = byRow(i -> Math.sin(levels[i]) * (1 + x[i]) + (i % 2 - 0.5));
        Fit fit = Linear.of(
                        Column.of(y),
                        Regressors.intercept()
                                .with("x", Column.of(x))
                                .random(RandomEffects.of("g", Column.of(levels)).with("x", Column.of(x))))
                .fit();
        assertEquals(Status.BOUNDARY, fit.status());
        assertTrue(fit.problem().orElseThrow().contains("cor(y~(Intercept),y~x|g) is ±1"), fit.problem()::toString);
    }

    @Test
    void aResponseThatNeverVariesWithinALevelHasNoFiniteVariance() {
        Equation equation =
                Probit.of(Panels.map(DATA.a, a -> a % 2), FIXED.random(RandomEffects.of("g", Column.of(DATA.a))));
        for (Fit fit : List.of(equation.fit(), equation.constrain("x = 0").fit())) {
            assertEquals(Status.BOUNDARY, fit.status());
            assertTrue(fit.problem().orElseThrow().contains("never varies within a level of g"));
        }
        assertThrows(NoPosteriorException.class, () -> equation.sample(SHORT.prior(Prior.flat())));
        assertTrue(
                equation.sample(SHORT).codedWarnings().stream().anyMatch(w -> w.code() == Warning.Code.PRIOR_MATTERS));
    }

    @Test
    void aMeasuredResponseThatNeverVariesWithinALevelHasASigmaOfZero() {
        Fit fit = Linear.of(Panels.map(DATA.a, Math::sin), FIXED.random(RandomEffects.of("g", Column.of(DATA.a))))
                .fit();
        assertEquals(Status.BOUNDARY, fit.status(), fit.problem()::toString);
        assertTrue(fit.problem().orElseThrow().contains("sigma(y)"), fit.problem()::toString);
    }

    @Test
    void aSeparatingRegressorIsNamed() {
        Regressors x = FIXED.with("rare", Column.of(byRow(i -> DATA.latent[i] > 2.5 ? 1 : 0)));
        Fit fit = Panels.equation(Shown.PROBIT, DATA.latent, x.random(RandomEffects.of("g", Column.of(DATA.a))))
                .fit();
        Checks.assertProblem(Status.SEPARATION, "y~rare", fit);
    }

    @Test
    void theLevelsValuesAndTheRowsOrderChangeNothing() {
        Fit fit = by(Shown.PROBIT, DATA.a).fit();
        Fit renamed = by(Shown.PROBIT, byRow(i -> -1e15 * Math.sin(DATA.a[i]))).fit();
        assertArrayEquals(fit.coefficients(), renamed.coefficients(), 1e-9);
        assertArrayEquals(fit.standardErrors(), renamed.standardErrors(), 1e-9);
    }

    /** Singletons add the likelihood of a pooled model with the total variance. */
    @Test
    void singletonsAndOneGiantGroupHaveTheirLikelihood() {
        int rows = 5_000;
        Random random = new Random(2);
        double[] levels =
                IntStream.range(0, rows).mapToDouble(i -> Math.min(i, 200)).toArray();
        double[] y = Arrays.stream(levels)
                .map(g -> (g < 200 ? 1.5 : 1) * random.nextGaussian())
                .toArray();
        Fit fit = Tobit.of(Column.of(y), Regressors.intercept().random(RandomEffects.of("g", Column.of(levels))))
                .lower(-100)
                .fit();
        DoubleSummaryStatistics giant = Arrays.stream(y, 200, rows).summaryStatistics();
        double n = (double) giant.getCount();
        double squares = Arrays.stream(y, 200, rows)
                .map(v -> Math.pow(v - giant.getAverage(), 2))
                .sum();
        Panels.assertNearMaximum(
                t -> {
                    double total = Math.hypot(t[1], t[2]);
                    double ofMean = Math.sqrt(t[2] * t[2] + t[1] * t[1] / n);
                    return Arrays.stream(y, 0, 200)
                                    .map(v -> Panels.logDensity((v - t[0]) / total) - Math.log(total))
                                    .sum()
                            + Panels.logDensity((giant.getAverage() - t[0]) / ofMean)
                            - Math.log(ofMean * Math.sqrt(n))
                            + (n - 1) * (Panels.logDensity(0) - Math.log(t[1]))
                            - 0.5 * squares / (t[1] * t[1]);
                },
                fit,
                3);
    }

    @Test
    void twoLevelsAreFittedWithAWarning() {
        Equation equation = by(Shown.LINEAR, byRow(i -> DATA.latent[i] + DATA.offsets[i] + Math.sin(i) > 0 ? 1 : 0));
        Fit fit = equation.fit();
        assertOk(fit);
        assertEquals(Warning.Code.FEW_LEVELS, fit.codedWarnings().getFirst().code());
        assertThrows(NoPosteriorException.class, () -> equation.sample(SHORT.prior(Prior.flat())));
    }

    @Test
    void smallGroupsAreTooSmallForLaplace() {
        Regressors x = FIXED.random(RandomEffects.of("pair", Column.of(byRow(i -> DATA.a[i] * 10 + i % 5))))
                .random(RandomEffects.of("b", Column.of(DATA.b)));
        Fit fit = Panels.equation(Shown.PROBIT, DATA.latent, x).fit();
        assertEquals("Laplace's approximation", fit.integration().orElseThrow());
        assertTrue(fit.warnings().getFirst().contains("levels of pair have under 10 rows"), fit.warnings()::toString);
    }

    /** Two kinds of level have two variances, which cannot give three parameters. Three kinds can. */
    @Test
    void aSlopeOnADummyOfTheLevelsIsRefused() {
        RandomEffects effects = RandomEffects.of("a", Column.of(DATA.a));
        Equation two =
                Linear.of(Column.of(DATA.latent), FIXED.random(effects.with("z", Panels.map(DATA.a, a -> a % 2))));
        assertRefused("cannot be told apart", two::fit);
        assertRefused("cannot be told apart", () -> two.sample(SHORT));
        Equation three =
                Linear.of(Column.of(DATA.latent), FIXED.random(effects.with("z", Panels.map(DATA.a, a -> a % 3))));
        assertTrue(Double.isFinite(three.fit().logLikelihood()));
    }

    @Test
    void aStatedPriorOnAnInterceptAtYearZeroIsRefused() {
        RandomEffects effects =
                RandomEffects.of("a", Column.of(DATA.a)).with("year", Column.of(byRow(i -> 2000 + i % 7)));
        Equation equation = Linear.of(Column.of(DATA.latent), FIXED.random(effects));
        assertRefused(
                "centre year", () -> equation.sample(SHORT.prior(Prior.weak().lkj(2))));
    }

    @Test
    void whatCannotBeUsedIsRefusedByItsCause() {
        assertRefused("has one level", () -> by(Shown.TOBIT, byRow(_ -> 7)).fit());
        assertRefused("has a single row", () -> by(Shown.TOBIT, byRow(i -> i)).fit());
        assertRefused(
                "the level of g is missing (row 8)",
                () -> by(Shown.TOBIT, byRow(i -> i == 7 ? Double.NaN : i % 9)).fit());
        RandomEffects effects = RandomEffects.of("a", Column.of(DATA.a));
        assertRefused(
                "make the same groups",
                () -> Linear.of(
                                Column.of(DATA.latent),
                                FIXED.random(effects).random(RandomEffects.of("c", Panels.map(DATA.a, a -> -a))))
                        .fit());
        assertRefused(
                "no random slope",
                () -> Linear.of(Column.of(DATA.latent), FIXED.random(effects.with("k", Column.constant(3))))
                        .fit());
        assertRefused("two random effects of a", () -> FIXED.random(effects).random(effects));
        Model model = Model.of(by(Shown.PROBIT, DATA.a));
        assertRefused("one cluster", () -> model.clusters(Column.of(DATA.b)).fit());
        assertRefused(
                "one sampling weight",
                () -> model.samplingWeights(Panels.map(DATA.b, b -> b + 1)).fit());
        assertRefused(
                "neither clusters",
                () -> DATA.model().clusters(Column.of(DATA.a)).fit());
        assertRefused("these do: auto", () -> model.fit(Fitting.defaults().method(Method.EM)));
        assertRefused(
                "cannot be constrained",
                () -> model.constrain("sd(y~(Intercept)|g) = 1").fit());
        assertRefused("no constraints", () -> model.constrain("x = 0").sample(SHORT));
        assertRefused("no random or absorbed", () -> model.classes(2));
    }
}
