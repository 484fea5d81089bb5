package io.ogive;

import static io.ogive.testing.Checks.assertProblem;
import static io.ogive.testing.Mixed.Kind.LINEAR;
import static io.ogive.testing.Mixed.Kind.PROBIT;
import static io.ogive.testing.Mixed.Kind.TOBIT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.testing.Mixed;
import io.ogive.testing.Mixed.Kind;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Systems that have no answer say so, and name the parameters. */
class SystemNoMaximumTest {
    /** These rows also have an interior maximum at ±0.9586, which is lower by 5 and lies in the way of every start. */
    @ParameterizedTest
    @ValueSource(ints = {-1, 1})
    void aSharedErrorIsABoundary(int sign) {
        Mixed system = new Mixed(31, 300, new double[] {1, sign}, PROBIT, LINEAR).selected(1, 1);
        assertProblem(Status.BOUNDARY, "rho(y0,y1)", system.model().fit());
    }

    @ParameterizedTest
    @CsvSource({"0,1,2", "2,0,1"})
    void aBoundaryAmongThreeEquationsNamesItsPair(int first, int second, int third) {
        Mixed system = new Mixed(32, 200, new double[] {1, 1, 0.4}, PROBIT, LINEAR, TOBIT);
        Fit fit = Model.of(system.equation(first), system.equation(second), system.equation(third))
                .fit();
        assertProblem(Status.BOUNDARY, "rho(y0,y1)", fit);
    }

    /** In this order the search creeps, and can reach its limit of iterations before the boundary. */
    @Test
    void aSlowApproachToABoundaryIsNoAnswer() {
        Mixed system = new Mixed(32, 200, new double[] {1, 1, 0.4}, PROBIT, LINEAR, TOBIT);
        Fit fit = Model.of(system.equation(0), system.equation(2), system.equation(1))
                .fit();
        assertTrue(
                fit.problem().orElseThrow().contains("rho(y0,y1)"),
                fit.problem().orElseThrow());
    }

    @ParameterizedTest
    @EnumSource(Kind.class)
    void identicalResponsesAreABoundary(Kind kind) {
        Mixed system = Mixed.of(33, 200, kind);
        Fit fit = Model.of(system.equation(0), system.equation(0).named("twin")).fit();
        assertProblem(Status.BOUNDARY, "rho(y0,twin)", fit);
    }

    @ParameterizedTest
    @EnumSource(names = {"LINEAR", "PROBIT"})
    void aDummyThatPredictsOneEquationIsSeparation(Kind other) {
        Mixed system = Mixed.of(34, 300, PROBIT, other);
        Column dummy = system.column(i -> i % 10 == 0 && system.latent[0][i] > 0 ? 1 : 0);
        Fit fit = Model.of(system.equation(0, system.regressors(0).with("d", dummy)), system.equation(1))
                .fit();
        assertProblem(Status.SEPARATION, "y0~d", fit);
    }

    @ParameterizedTest
    @EnumSource(names = {"LINEAR", "PROBIT"})
    void completeSeparationNamesTheSlope(Kind other) {
        Mixed system = Mixed.of(35, 200, PROBIT, other);
        Arrays.setAll(system.latent[0], i -> system.x[0][i]);
        Fit fit = system.model().fit();
        assertEquals(Status.SEPARATION, fit.status(), fit.problem().orElse(""));
        assertTrue(fit.problem().orElseThrow().contains("y0~x"), fit.problem().orElseThrow());
    }

    @ParameterizedTest
    @EnumSource(names = {"LINEAR", "PROBIT"})
    void aPerfectFitIsABoundaryOfItsSigma(Kind other) {
        Mixed system = Mixed.of(36, 200, other, LINEAR);
        Arrays.setAll(system.latent[1], i -> 1 + 2 * system.x[1][i] + system.offset[1][i]);
        assertProblem(Status.BOUNDARY, "sigma(y1)", system.model().fit());
    }

    /** Four parameters for the three free shares of a two-by-two table. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void aRecursiveProbitWithoutRegressorsIsNotIdentified(int seed) {
        Mixed system = Mixed.of(seed, 400, PROBIT, PROBIT);
        Column treated = system.column(i -> system.latent[0][i] > 0 ? 1 : 0);
        Fit fit = Model.of(
                        Probit.of(treated, Regressors.intercept()).named("d"),
                        system.equation(1, Regressors.intercept().with("d", treated)))
                .fit();
        assertEquals(Status.NOT_IDENTIFIED, fit.status(), fit.problem().orElse(""));
        assertTrue(
                fit.problem().orElseThrow().contains("rho(d,y1)"), fit.problem().orElseThrow());
    }

    @Test
    void selectionWithNothingExcludedGetsAWarning() {
        Mixed system = Mixed.of(37, 300, PROBIT, LINEAR).selected(1, 1);
        Fit shared = Model.of(system.equation(0), system.equation(1, system.regressors(0)))
                .fit();
        assertTrue(shared.warnings().toString().contains("no regressor of y0 is excluded from y1"));
        // Here both regressors are named x, but they differ.
        assertEquals(List.of(), system.model().fit().warnings());
    }

    @Test
    void cyclesAndDuplicateNamesAreRefused() {
        Mixed system = Mixed.of(38, 50, LINEAR, LINEAR);
        Column a = Column.of(system.latent[0]);
        Column b = Column.of(system.latent[1]);
        Equation first = Linear.of(a, Regressors.intercept().with("b", b)).named("a");
        Equation second = Linear.of(b, Regressors.intercept().with("a", a)).named("b");
        assertTrue(assertThrows(BadInputException.class, () -> Model.of(first, second))
                .getMessage()
                .contains("a -> b -> a"));
        assertTrue(assertThrows(BadInputException.class, () -> Model.of(first, first))
                .getMessage()
                .contains("named a"));
    }
}
