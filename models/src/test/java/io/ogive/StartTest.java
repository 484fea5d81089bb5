package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.testing.Data;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Where a search starts, or where simulation leaves it, must not change the verdict. */
class StartTest {
    private static final Data DATA = Data.simulate(5, 300, 1, -0.7, 1, -0.5);

    @Test
    void aStartAtZeroSuitsATinyResponse() {
        Tobit tiny = DATA.withResponse(i -> 1e-9 * DATA.y()[i]).tobit();
        Fit fromZero = tiny.fit(Fitting.defaults().start(Map.of()));
        assertEquals(Status.OK, fromZero.status());
        assertEquals(tiny.fit().logLikelihood(), fromZero.logLikelihood(), 1e-8);
    }

    @ParameterizedTest
    @EnumSource(names = {"SCORING", "BHHH"})
    void aLargeOffsetOnlyMovesTheCutPoints(Method method) {
        Column level = Column.of(DATA.byRow(i -> Math.min(2, Math.ceil(Math.max(0, DATA.y()[i])))));
        Equation shifted = OrderedProbit.of(level, Regressors.of(DATA.x()).offset(Column.constant(50)));
        Fit plain = OrderedProbit.of(level, Regressors.of(DATA.x())).fit();
        Fit fit = shifted.fit(Fitting.defaults().method(method).maxIterations(100));
        assertEquals(Status.OK, fit.status());
        assertEquals(
                plain.parameter("cut(y,1)").estimate() + 50,
                fit.parameter("cut(y,1)").estimate(),
                1e-6);
    }

    @Test
    void oneDrawARowNeverLooksUnidentified() {
        for (int seed = 0; seed < 40; seed++) {
            Fit fit = DATA.tobit()
                    .fit(Fitting.defaults().method(Method.SIMEM).simulations(1).seed(seed));
            assertEquals(Status.OK, fit.status(), "seed " + seed);
        }
    }

    @Test
    void noiseThatExceedsTheSamplingErrorIsWarnedOf() {
        Fitting simulated = Fitting.defaults().method(Method.SIMEM);
        assertEquals(1, DATA.tobit().fit(simulated.simulations(1)).warnings().size());
        assertEquals(0, DATA.tobit().fit(simulated).warnings().size());
    }
}
