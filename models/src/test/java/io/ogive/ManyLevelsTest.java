package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.ogive.internal.plan.LevelIndicator;
import io.ogive.testing.Leveled;
import io.ogive.testing.Leveled.Shown;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A factor of many levels whose dummies are never read, against the same columns stored. */
class ManyLevelsTest {
    private static final int[] SIZES = {66, 65};
    private static final Leveled DATA = new Leveled(3, 2_000, SIZES);

    private record Unread(Column codes, int level) implements LevelIndicator {
        @Override
        public long size() {
            return DATA.rows;
        }

        @Override
        public void read(long from, int count, double[] into) {
            throw new AssertionError("a dummy was read");
        }
    }

    private static Regressors withFactor(Regressors before, int f, int first, boolean stored) {
        Regressors all = before;
        Column codes = DATA.factor(f);
        for (int level = first; level < SIZES[f]; level++) {
            all = all.with("f" + f + "=" + level, stored ? DATA.dummy(f, level) : new Unread(codes, level));
        }
        return all;
    }

    private static Fit assertSame(Function<Boolean, Fit> fitter) {
        Fit dense = fitter.apply(true);
        Fit fit = fitter.apply(false);
        assertEquals(dense.problem(), fit.problem());
        assertEquals(dense.names(), fit.names());
        assertEquals(dense.warnings(), fit.warnings());
        assertEquals(dense.logLikelihood(), fit.logLikelihood(), 1e-7);
        for (int p = 0; p < dense.names().size(); p++) {
            Parameter expected = dense.parameters().get(p);
            Parameter actual = fit.parameters().get(p);
            assertEquals(expected.standardError(), actual.standardError(), 1e-5, expected.name());
            if (!Double.isNaN(expected.standardError())) {
                assertEquals(expected.estimate(), actual.estimate(), 1e-6, expected.name());
            }
        }
        assertEquals(dense.aliases().keySet(), fit.aliases().keySet());
        dense.aliases().forEach((name, alias) -> {
            Alias actual = fit.aliases().get(name);
            assertEquals(alias.weights().keySet(), actual.weights().keySet());
            alias.weights()
                    .forEach((of, weight) ->
                            assertEquals(weight, actual.weights().get(of), 1e-7));
            assertEquals(alias.constant(), actual.constant(), 1e-7);
            assertEquals(alias.spread(), actual.spread(), 1e-9);
        });
        return fit;
    }

    private static void assertSame(Shown shown, UnaryOperator<Model> change, Fitting options) {
        Fit fit = assertSame(stored -> change.apply(Model.of(DATA.equation(
                        shown,
                        withFactor(Regressors.intercept().with("x", Column.of(DATA.x)), 0, 1, stored)
                                .with("z", Column.of(DATA.z))
                                .offset(DATA.column(i -> i % 7 / 9.0)))))
                .fit(options));
        assertEquals(Status.OK, fit.status());
    }

    @ParameterizedTest
    @EnumSource
    void everyResponseAgrees(Shown shown) {
        Column weights = DATA.column(i -> 1 + i % 5);
        assertSame(shown, model -> model.frequencyWeights(weights), Fitting.defaults());
        assertSame(shown, model -> model.samplingWeights(weights), Fitting.defaults());
    }

    @Test
    void otherErrorsAndConstraintsAgree() {
        assertSame(Shown.TOBIT, model -> model.clusters(DATA.column(i -> i % 101)), Fitting.defaults());
        assertSame(Shown.ORDERED, model -> model, Fitting.defaults().errors(Errors.OPG));
        assertSame(Shown.PROBIT, model -> model.constrain("y~x = -y~z"), Fitting.defaults());
    }

    @Test
    void twoFactorsAndNoInterceptAgree() {
        assertSame(stored -> DATA.equation(
                        Shown.TOBIT,
                        withFactor(withFactor(DATA.slopes().withoutIntercept(), 0, 0, stored), 1, 1, stored))
                .fit());
    }

    @ParameterizedTest
    @EnumSource(names = {"TOBIT", "ORDERED"})
    void theLaterOfCollinearColumnsIsDropped(Shown shown) {
        Regressors before = DATA.slopes()
                .with("twice", DATA.column(i -> 2 * DATA.x[i]))
                .with("early", DATA.column(i -> DATA.levels[0][i] % 9));
        Fit fit = assertSame(stored -> DATA.equation(
                        shown,
                        withFactor(before, 0, 1, stored)
                                .with("late", DATA.column(i -> DATA.levels[0][i] % 4 + DATA.z[i]))
                                .with("free", DATA.column(i -> i % 7)))
                .fit());
        assertEquals(3, fit.aliases().size());
        assertFalse(fit.names().contains("y~f0=65"));
    }

    @Test
    void aSeparatedLevelIsNamed() {
        Column y = DATA.column(i -> DATA.levels[0][i] == 7 || DATA.latent[i] > 0 ? 1 : 0);
        Fit fit = assertSame(
                stored -> Probit.of(y, withFactor(DATA.slopes(), 0, 1, stored)).fit());
        assertEquals(Status.SEPARATION, fit.status());
    }
}
