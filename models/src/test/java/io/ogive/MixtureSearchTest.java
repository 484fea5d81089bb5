package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The search must do as well as a climb from the values that the data were drawn from. */
class MixtureSearchTest {
    private static double[] values(int rows, IntToDoubleFunction value) {
        double[] values = new double[rows];
        Arrays.setAll(values, value);
        return values;
    }

    private static void assertReaches(Mixture mixture, Map<String, Double> truth) {
        MixtureFit known = mixture.fit(Fitting.defaults().start(truth));
        MixtureFit found = mixture.fit();
        assertEquals(Status.OK, known.status());
        assertEquals(Status.OK, found.status());
        assertTrue(
                found.logLikelihood() > known.logLikelihood() - 1e-6,
                found.logLikelihood() + " is below " + known.logLikelihood());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void findsASmallNarrowClassInsideAWideOne(int seed) {
        Random random = new Random(seed);
        double[] x = values(1_000, _ -> random.nextGaussian());
        double[] y =
                values(1_000, i -> x[i] + (i % 20 == 0 ? 1 + 0.03 * random.nextGaussian() : random.nextGaussian()));
        assertReaches(
                Linear.of(Column.of(y), Regressors.intercept().with("x", Column.of(x)))
                        .classes(2),
                Map.of(
                        "y~x[1]",
                        1.0,
                        "y~x[2]",
                        1.0,
                        "y~(Intercept)[2]",
                        1.0,
                        "sigma(y)[2]",
                        0.03,
                        "share[1]",
                        0.95,
                        "share[2]",
                        0.05));
    }

    @Test
    void rareLevelsDoNotExchangeTheirClasses() {
        int rows = 12_000;
        Random random = new Random(4);
        double[] level = values(rows, _ -> random.nextInt(300));
        double[] y = values(rows, _ -> (random.nextDouble() < 0.6 ? 0 : 4) + random.nextGaussian());
        Regressors x = Regressors.intercept();
        for (int l = 0; l < 6; l++) {
            int rare = l;
            x = x.with("g" + l, Column.of(values(rows, i -> level[i] == rare ? 1 : 0)));
        }
        assertReaches(Linear.of(Column.of(y), x).classes(2), Map.of("y~(Intercept)[2]", 4.0));
    }

    @Test
    void aGivenStartMustPartTheClassesAndALimitCountsTheMethodsOwnSteps() {
        Random random = new Random(5);
        double[] y = values(200, i -> 3 * (i % 2) + random.nextGaussian());
        Mixture mixture = Linear.of(Column.of(y), Regressors.intercept()).classes(2);
        BadInputException equal = assertThrows(
                BadInputException.class, () -> mixture.fit(Fitting.defaults().start(Map.of())));
        assertTrue(equal.toString().contains("two classes equal"), equal.toString());
        MixtureFit cut = mixture.fit(Fitting.defaults().method(Method.EM).maxIterations(2));
        assertEquals(Status.NOT_CONVERGED, cut.status());
        assertEquals(2, cut.iterations());
    }

    @Test
    void theSequentialEstimatorRefusesAnEquationBeforeItsCause() {
        Random random = new Random(6);
        Column d = Column.of(values(200, _ -> random.nextInt(2)));
        Column y = Column.of(values(200, _ -> random.nextGaussian()));
        Equation cause = Probit.of(d, Regressors.intercept()).named("d");
        for (Equation effect : new Equation[] {
            Linear.of(y, Regressors.intercept().with("d", d)),
            Linear.of(y, Regressors.intercept()).where(d)
        }) {
            BadInputException refusal = assertThrows(
                    BadInputException.class,
                    () -> Model.of(effect, cause).fit(Fitting.defaults().method(Method.SEQUENTIAL)));
            assertTrue(refusal.toString().contains("put d first"), refusal.toString());
        }
    }
}
