package io.ogive;

import static io.ogive.testing.Checks.assertOk;
import static io.ogive.testing.Checks.assertSameFit;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.testing.Family;
import io.ogive.testing.Family.Row;
import io.ogive.testing.Typed;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What must not change a mixture's answer: the method, the threads, and weights in place of repeats. */
class MixtureMethodsTest {

    @ParameterizedTest
    @EnumSource(Family.class)
    void everyKindOfEmReachesTheMaximum(Family family) {
        Mixture mixture = Typed.simulate(family, 100, 5).classes(2).starts(2);
        MixtureFit best = mixture.fit();
        for (Method method : List.of(Method.EM, Method.ECM, Method.MULTICYCLE, Method.SQUAREM, Method.NEWTON)) {
            MixtureFit fit = mixture.fit(Fitting.defaults().method(method));
            assertEquals(method, fit.method());
            assertSameFit(best, fit);
        }
    }

    @ParameterizedTest
    @EnumSource(Family.class)
    void stochasticEmEndsNearTheMaximum(Family family) {
        Mixture mixture = Typed.simulate(family, 100, 5).classes(2).starts(2);
        MixtureFit best = mixture.fit();
        MixtureFit fit = mixture.fit(Fitting.defaults().method(Method.STEM));
        assertOk(fit);
        for (Parameter expected : best.parameters()) {
            assertEquals(
                    expected.estimate(),
                    fit.parameter(expected.name()).estimate(),
                    0.5 * expected.standardError(),
                    expected.name());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "TOBIT, 1, AUTO",
        "TOBIT, 3, AUTO",
        "EXPONENTIAL, 3, AUTO",
        "SYSTEM, 1, SEQUENTIAL",
        "SYSTEM, 3, SEQUENTIAL"
    })
    void weightsEqualRepeatedUnits(Family family, int length, Method method) {
        Typed data = Typed.simulate(family, 300, length);
        List<Row> rows = new ArrayList<>();
        for (Row row : data.rows()) {
            for (int copy = 0; copy < row.unit() % 4; copy++) {
                rows.add(new Row(4 * row.unit() + copy, row.x(), row.z(), row.y(), row.second()));
            }
        }
        Model weighted = data.model().frequencyWeights(data.column(row -> row.unit() % 4));
        Fitting usual = Fitting.defaults().method(method);
        for (Fitting options : List.of(usual, usual.errors(Errors.ROBUST))) {
            MixtureFit expected = new Typed(family, rows).classes(2).starts(3).fit(options);
            MixtureFit fit = data.classes(weighted, 2).starts(3).fit(options);
            assertSameFit(expected, fit);
            assertEquals(expected.units(), fit.units());
            assertEquals(expected.bic(), fit.bic(), 1e-5);
            assertEquals(expected.entropy(), fit.entropy(), 1e-6);
        }
    }

    @ParameterizedTest
    @CsvSource({"TOBIT, 1, AUTO", "TOBIT, 4, STEM", "SYSTEM, 4, SEQUENTIAL"})
    void threadsChangeNoBit(Family family, int length, Method method) {
        Mixture mixture = Typed.simulate(family, 40_000 / length, length)
                .shuffled()
                .classes(2)
                .starts(2);
        Fitting options = Fitting.defaults().method(method).averaged(20);
        MixtureFit one = mixture.fit(options.threads(1));
        MixtureFit three = mixture.fit(options.threads(3));
        assertOk(one);
        assertArrayEquals(one.coefficients(), three.coefficients());
        assertArrayEquals(one.covariance(), three.covariance());
        assertEquals(one.logLikelihood(), three.logLikelihood());
        assertEquals(one.entropy(), three.entropy());
    }
}
