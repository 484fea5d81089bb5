package io.ogive;

import static io.ogive.testing.Checks.assertClose;
import static io.ogive.testing.Checks.assertOk;
import static io.ogive.testing.Checks.assertSameFit;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.testing.Data;
import io.ogive.testing.Fair;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InvarianceTest {
    private static final Data DATA = Data.simulate(5, 700, 1.5, 0.3, 1, -0.5);

    @ParameterizedTest
    @ValueSource(doubles = {1e-100, 1e-9, -3, 1e12, 1e100})
    void scalingAColumnScalesItsCoefficient(double factor) {
        Data scaled = DATA.withColumn(0, i -> factor * DATA.x()[i][0]);
        assertScaled(DATA.tobit().fit(), scaled.tobit().fit(), 1, 1 / factor, 1, 1);
        assertScaled(DATA.probit().fit(), scaled.probit().fit(), 1, 1 / factor, 1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-100, 1e-9, 1e12, 1e100})
    void scalingTheResponseScalesEverything(double factor) {
        assertScaled(
                DATA.tobit().fit(),
                DATA.withResponse(i -> factor * DATA.y()[i]).tobit().fit(),
                factor,
                factor,
                factor,
                factor);
    }

    @Test
    void reflectingTheResponseReflectsTheCoefficients() {
        Data reflected = DATA.withResponse(i -> -DATA.y()[i]);
        assertScaled(
                DATA.tobit().fit(),
                Tobit.of(reflected.y(), reflected.x()).upper(0).fit(),
                -1,
                -1,
                -1,
                1);
        assertScaled(DATA.probit().fit(), reflected.probit().fit(), -1, -1, -1);
    }

    /** The values are whole numbers, so that the shifts are exact. */
    @ParameterizedTest
    @ValueSource(doubles = {2000, 1.7e9, 1e13})
    void shiftsMoveOnlyTheIntercept(double shift) {
        Data fair = Fair.on("rating", "education");
        Fit base = fair.tobit().fit();
        Data moved = fair.withColumn(0, i -> fair.x()[i][0] + shift).withResponse(i -> fair.y()[i] + shift);
        Fit fit = moved.tobit().lower(shift).fit();
        assertOk(fit);
        assertEquals(base.logLikelihood(), fit.logLikelihood(), 1e-8);
        assertEquals(
                base.coefficients()[0] + shift * (1 - base.coefficients()[1]), fit.coefficients()[0], 1e-7 * shift);
        for (int p = 1; p < 4; p++) {
            assertEquals(base.coefficients()[p], fit.coefficients()[p], 1e-7);
            assertEquals(base.standardErrors()[p], fit.standardErrors()[p], 1e-7);
        }
    }

    @Test
    void theOrderOfRowsDoesNotMatter() {
        Data sorted = DATA.select(IntStream.range(0, 700)
                .boxed()
                .sorted((i, j) -> Double.compare(DATA.y()[i], DATA.y()[j]))
                .mapToInt(i -> i)
                .toArray());
        assertSameFit(DATA.tobit().fit(), sorted.tobit().fit());
        assertSameFit(DATA.probit().fit(), sorted.probit().fit());
    }

    @ParameterizedTest
    @ValueSource(ints = {60, 30, 20, 10})
    void powersOfYearsFitAsCentredOnesDo(int span) {
        Data raw = DATA;
        Data centred = DATA;
        for (int power = 1; power <= 3; power++) {
            int exponent = power;
            raw = raw.withColumn(power + 1, i -> Math.pow(2000 + i % span, exponent));
            centred = centred.withColumn(power + 1, i -> Math.pow(i % span - span / 2.0, exponent));
        }
        Fit expected = centred.tobit().fit();
        Fit fit = raw.tobit().fit();
        assertOk(fit);
        assertEquals(List.of(), fit.warnings());
        assertEquals(expected.logLikelihood(), fit.logLikelihood(), 1e-6);
        assertEquals(expected.parameter("y~x5").z(), fit.parameter("y~x5").z(), 1e-5);
    }

    private static void assertScaled(Fit base, Fit fit, double... factors) {
        double[] estimates = base.coefficients();
        double[] errors = base.standardErrors();
        for (int p = 0; p < factors.length; p++) {
            estimates[p] *= factors[p];
            errors[p] *= Math.abs(factors[p]);
        }
        assertClose(estimates, errors, fit);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-160, 1e-200})
    void aScaleWhoseSquareUnderflowsIsRefused(double scale) {
        Data data = Data.simulate(3, 50, 1, 0.3, 1, -0.5);
        for (Data tiny :
                new Data[] {data.withResponse(i -> scale * data.y()[i]), data.withColumn(0, i -> scale * Math.sin(i))
                }) {
            BadInputException refusal =
                    assertThrows(BadInputException.class, () -> tiny.tobit().fit());
            assertTrue(refusal.getMessage().contains("rescale"), refusal.getMessage());
        }
    }
}
