package io.ogive;

import static io.ogive.testing.Checks.assertOk;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.testing.Leveled;
import io.ogive.testing.Leveled.Shown;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Absorbed effects against the same model with a dummy for each level, and their correction against the truth. */
class AbsorbedEffectsTest {
    private static final int[] SIZES = {8, 12, 3};
    private static final Leveled DATA = new Leveled(1, 360, SIZES);
    private static final Fitting CORRECTED = Fitting.defaults().correctBias(true);

    private static Regressors absorbing(Regressors right, int factors) {
        return factors == 0 ? right : absorbing(right, factors - 1).absorb("f" + factors, DATA.factor(factors - 1));
    }

    private static Regressors withDummies(Regressors right, int factors) {
        Regressors all = right;
        for (int f = 0; f < factors; f++) {
            for (int level = 1; level < SIZES[f]; level++) {
                all = all.with("f" + f + "=" + level, DATA.dummy(f, level));
            }
        }
        return all;
    }

    private static Parameter named(Fit fit, String name) {
        return fit.parameters().get(fit.names().indexOf(name));
    }

    private static List<Warning.Code> codes(Fit fit) {
        return fit.codedWarnings().stream().map(Warning::code).toList();
    }

    /** The errors of the slopes are so many times those with dummies. */
    private static void assertSlopes(Fit dummies, Fit absorbed, double ratio) {
        assertOk(dummies);
        assertOk(absorbed);
        assertEquals(dummies.logLikelihood(), absorbed.logLikelihood(), 1e-7);
        assertEquals(dummies.freeParameters(), absorbed.freeParameters());
        for (String name : List.of("y~x", "y~z")) {
            Parameter expected = named(dummies, name);
            assertEquals(expected.estimate(), named(absorbed, name).estimate(), 2e-5 * expected.standardError());
            assertEquals(ratio, named(absorbed, name).standardError() / expected.standardError(), 1e-5, name);
        }
    }

    /** Least squares divides by the residual degrees of freedom, and maximum likelihood by n. */
    private static double ratio(Shown shown, Fit dummies, double n) {
        return shown == Shown.LINEAR ? Math.sqrt(n / (dummies.observations() - dummies.freeParameters() + 1)) : 1;
    }

    @ParameterizedTest
    @EnumSource
    void agreesWithDummiesUnderWeightsAndOffsets(Shown shown) {
        for (int variant = 0; variant < 12; variant++) {
            boolean weighted = variant % 2 == 1;
            Regressors right = variant % 4 < 2 ? DATA.slopes() : DATA.slopes().offset(DATA.column(i -> i % 7 / 9.0));
            Function<Regressors, Fit> fit = all -> {
                Model model = Model.of(DATA.equation(shown, all));
                return (weighted ? model.frequencyWeights(DATA.column(i -> i % 5)) : model).fit();
            };
            Fit dummies = fit.apply(withDummies(right, 1 + variant / 4));
            Fit absorbed = fit.apply(absorbing(right, 1 + variant / 4));
            double ratio = ratio(shown, dummies, dummies.observations());
            assertSlopes(dummies, absorbed, ratio);
            Parameter last = absorbed.parameters().getLast();
            if (shown == Shown.ORDERED) {
                assertEquals(0, named(absorbed, "cut(y,1)").estimate());
                assertEquals(
                        named(dummies, "cut(y,3)").estimate()
                                - named(dummies, "cut(y,1)").estimate(),
                        last.estimate(),
                        1e-5);
            } else if (shown != Shown.PROBIT) {
                assertEquals(ratio * named(dummies, "sigma(y)").estimate(), last.estimate(), 1e-5);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void agreesWithDummiesInSandwichesAndUnderConstraints(Shown shown) {
        Model dummies = Model.of(DATA.equation(shown, withDummies(DATA.slopes(), 2)));
        Model absorbed = Model.of(DATA.equation(shown, absorbing(DATA.slopes(), 2)));
        Column clusters = DATA.column(i -> i % 47);
        Column weights = DATA.column(i -> 0.5 + i % 3);
        Fitting robust = Fitting.defaults().errors(Errors.ROBUST);
        double ratio = ratio(shown, dummies.fit(), DATA.rows - 1);
        assertSlopes(dummies.fit(robust), absorbed.fit(robust), ratio);
        assertSlopes(
                dummies.clusters(clusters).fit(), absorbed.clusters(clusters).fit(), ratio);
        assertSlopes(
                dummies.samplingWeights(weights).fit(),
                absorbed.samplingWeights(weights).fit(),
                ratio);
        Fit tied = dummies.constrain("y~x = -2*y~z").fit();
        assertSlopes(tied, absorbed.constrain("y~x = -2*y~z").fit(), ratio(shown, tied, DATA.rows));
    }

    @Test
    void aFactorWithinTheClustersCostsNoDegreesOfFreedom() {
        Function<Regressors, Fit> fit = all -> Model.of(DATA.equation(Shown.LINEAR, all))
                .clusters(DATA.factor(0))
                .fit();
        assertSlopes(
                fit.apply(withDummies(DATA.slopes(), 2)),
                fit.apply(absorbing(DATA.slopes(), 2)),
                Math.sqrt(359.0 / (360 - 12 - 2)));
    }

    @Test
    void effectsTheirErrorsAndTheirDriftAreThoseOfDummies() {
        Regressors cells = DATA.slopes().withoutIntercept();
        for (int level = 0; level < SIZES[0]; level++) {
            cells = cells.with("a" + level, DATA.dummy(0, level));
        }
        Fit dummies = DATA.equation(Shown.TOBIT, cells).fit();
        LevelEffects effects = DATA.equation(Shown.TOBIT, absorbing(DATA.slopes(), 1))
                .fit()
                .levelEffects()
                .getFirst();
        for (int level = 0; level < SIZES[0]; level++) {
            assertEquals(named(dummies, "y~a" + level).estimate(), effects.estimate(level), 1e-5);
            assertEquals(named(dummies, "y~a" + level).standardError(), effects.standardError(level), 1e-5);
        }
        Fit linear = DATA.equation(Shown.LINEAR, absorbing(DATA.slopes(), 2)).fit();
        Fit both = DATA.equation(Shown.LINEAR, withDummies(DATA.slopes(), 2)).fit();
        LevelEffects first = linear.levelEffects().getFirst();
        LevelEffects second = linear.levelEffects().getLast();
        assertEquals(named(both, "y~(Intercept)").estimate(), first.estimate(0) + second.estimate(0), 1e-6);
        assertEquals(
                0, Arrays.stream(DATA.levels[1]).mapToDouble(second::estimate).sum(), 1e-9);
        assertEquals(
                -Arrays.stream(DATA.x).average().orElseThrow(), first.drift().get("y~x"), 1e-9);
    }

    @Test
    void levelsOnOneSideAreDroppedRepeatedly() {
        // Level 0 of the second factor has only ones. Without it, level 0 of the first has only zeros.
        Column y = DATA.column(i -> DATA.levels[1][i] == 0 || (DATA.levels[0][i] != 0 && DATA.latent[i] > 0) ? 1 : 0);
        Fit fit = Probit.of(y, absorbing(DATA.slopes(), 2)).fit();
        Fit rest = Probit.of(y, withDummies(DATA.slopes(), 2))
                .where(DATA.column(i -> DATA.levels[0][i] * DATA.levels[1][i]))
                .fit();
        assertSlopes(rest, fit, 1);
        assertEquals(rest.observations(), fit.observations());
        assertTrue(fit.warnings().getFirst().startsWith("dropped 1 level of f1 and 1 level of f2"));
    }

    @Test
    void aSpannedRegressorIsDroppedByName() {
        Regressors right = Regressors.intercept()
                .with("fixed", DATA.column(i -> 2000 + Math.sqrt(DATA.levels[0][i]) - DATA.levels[1][i]))
                .with("x", Column.of(DATA.x))
                .with("later", DATA.column(i -> DATA.x[i] + DATA.levels[1][i]))
                .with("z", Column.of(DATA.z));
        Fit fit = DATA.equation(Shown.PROBIT, absorbing(right, 2)).fit();
        assertSlopes(DATA.equation(Shown.PROBIT, withDummies(DATA.slopes(), 2)).fit(), fit, 1);
        assertEquals(
                List.of("y~fixed", "y~later"),
                fit.codedWarnings().stream()
                        .flatMap(warning -> warning.parameters().stream())
                        .toList());
    }

    @Test
    void awkwardDesignsCountTheirDegreesOfFreedom() {
        List<IntUnaryOperator> seconds = List.of(
                i -> DATA.levels[0][i] / 4,
                i -> DATA.levels[0][i] / 4 * 3 + DATA.levels[2][i],
                i -> DATA.levels[0][i] + DATA.levels[2][i] % 2,
                i -> Math.min(i, 20),
                _ -> 0);
        for (IntUnaryOperator second : seconds) {
            Regressors right = withDummies(DATA.slopes(), 1);
            for (int each = 1; each <= 20; each++) {
                int level = each;
                right = right.with("b" + level, DATA.column(i -> second.applyAsInt(i) == level ? 1 : 0));
            }
            Fit dummies = DATA.equation(Shown.LINEAR, right).fit();
            Regressors absorbed = absorbing(DATA.slopes(), 1).absorb("b", DATA.column(second::applyAsInt));
            assertSlopes(dummies, DATA.equation(Shown.LINEAR, absorbed).fit(), ratio(Shown.LINEAR, dummies, DATA.rows));
        }
    }

    @Test
    void theEffectsAloneAreAModel() {
        Fit fit = DATA.equation(Shown.PROBIT, absorbing(Regressors.intercept(), 2))
                .fit();
        assertOk(fit);
        assertEquals(
                DATA.equation(Shown.PROBIT, withDummies(Regressors.intercept(), 2))
                        .fit()
                        .logLikelihood(),
                fit.logLikelihood(),
                1e-7);
    }

    @Test
    void separationByARegressorOrByTheEffectsIsAVerdict() {
        Regressors right = DATA.slopes().with("rare", DATA.column(i -> i < 30 && DATA.latent[i] > 0 ? 1 : 0));
        Fit fit = DATA.equation(Shown.PROBIT, absorbing(right, 2)).fit();
        assertEquals(Status.SEPARATION, fit.status());
        assertTrue(fit.problem().orElseThrow().endsWith("y~rare"), fit.problem().toString());

        IntUnaryOperator side = i -> DATA.levels[0][i] / 4 - DATA.levels[1][i] / 6;
        Column y = DATA.column(i -> 100 * side.applyAsInt(i) + DATA.latent[i] > 0 ? 1 : 0);
        fit = Probit.of(y, absorbing(DATA.slopes(), 2)).fit();
        assertEquals(Status.SEPARATION, fit.status());
        assertTrue(
                fit.problem().orElseThrow().contains("f1 and f2 together"),
                fit.problem().toString());
    }

    @ParameterizedTest
    @EnumSource(names = "LINEAR", mode = EnumSource.Mode.EXCLUDE)
    void theCorrectionRemovesMostOfTheBias(Shown shown) {
        Leveled panel = new Leveled(2, 24_000, 3_000, 40);
        Equation equation = panel.equation(
                shown, panel.slopes().absorb("unit", panel.factor(0)).absorb("time", panel.factor(1)));
        Fit plain = equation.fit();
        Fit corrected = equation.fit(CORRECTED);
        assertOk(corrected);
        double truth = shown == Shown.PROBIT ? -0.5 : shown == Shown.ORDERED ? 2 : 3;
        double before = plain.parameters().getLast().estimate() - truth;
        double after = corrected.parameters().getLast().estimate() - truth;
        assertTrue(Math.abs(before) > 5 * plain.parameters().getLast().standardError(), "bias " + before);
        assertTrue(Math.abs(after) < Math.abs(before) / 4, before + " became " + after);
        assertTrue(codes(plain).contains(Warning.Code.INCIDENTAL_PARAMETERS));
        assertFalse(codes(corrected).contains(Warning.Code.INCIDENTAL_PARAMETERS));
    }

    @Test
    void threadsDoNotChangeTheBits() {
        Leveled panel = new Leveled(4, 10_000, 500, 40);
        Equation tobit = panel.equation(
                Shown.TOBIT, panel.slopes().absorb("unit", panel.factor(0)).absorb("time", panel.factor(1)));
        assertArrayEquals(
                tobit.fit(CORRECTED.threads(1)).coefficients(),
                tobit.fit(CORRECTED.threads(3)).coefficients());
    }

    @Test
    void withoutCensoringTheCorrectionOfSigmaIsThatOfNeymanAndScott() {
        Equation tobit =
                Tobit.of(Column.of(DATA.latent), absorbing(DATA.slopes(), 1)).lower(-100);
        assertEquals(
                Math.exp(8.0 / (2 * 360)),
                named(tobit.fit(CORRECTED), "sigma(y)").estimate()
                        / named(tobit.fit(), "sigma(y)").estimate(),
                1e-9);
    }

    private static void assertRefused(String words, Executable call) {
        String message = assertThrows(BadInputException.class, call).getMessage();
        assertTrue(message.contains(words), message);
    }

    @Test
    void whatDoesNotApplyIsRefusedByName() {
        Regressors one = absorbing(DATA.slopes(), 1);
        Equation probit = DATA.equation(Shown.PROBIT, one);
        assertRefused(
                "system",
                Model.of(probit, DATA.equation(Shown.LINEAR, DATA.slopes()).named("w"))::fit);
        assertRefused("het()", DATA.equation(Shown.PROBIT, one.het("z", Column.of(DATA.z)))::fit);
        assertRefused("method em", () -> probit.fit(Fitting.defaults().method(Method.EM)));
        assertRefused("opg", () -> probit.fit(Fitting.defaults().errors(Errors.OPG)));
        assertRefused(
                "absorb()", () -> DATA.equation(Shown.PROBIT, DATA.slopes()).fit(CORRECTED));
        assertRefused(
                "one or two",
                () -> DATA.equation(Shown.PROBIT, absorbing(DATA.slopes(), 3)).fit(CORRECTED));
        assertRefused("cut(y,1) is 0", DATA.equation(Shown.ORDERED, one).constrain("cut(y,1) = 1")::fit);
        Regressors singletons = DATA.slopes().absorb("id", DATA.column(i -> i));
        assertRefused("never varies within a level of id", DATA.equation(Shown.PROBIT, singletons)::fit);
        assertRefused("no degrees of freedom", DATA.equation(Shown.LINEAR, singletons)::fit);
        Regressors gap = DATA.slopes().absorb("id", DATA.column(i -> i == 5 ? Double.NaN : i % 4));
        assertRefused("the level of id is missing", DATA.equation(Shown.PROBIT, gap)::fit);
    }
}
