package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Hypotheses.ChiSquare;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Data;
import io.ogive.testing.Fair;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The restrictions' language, and what no test's result may depend on. */
class HypothesesTest {
    private static final Fitting OPTIONS = Fitting.defaults();
    private static final Data FAIR = Fair.on("age", "yearsmarried", "rating", "religiousness");
    private static final Fit ODD = Tobit.of(
                    Column.of(FAIR.y()), Regressors.of(FAIR.x(), "a", "a:I(b - 1)", "`c d`", "ga-b"))
            .lower(0)
            .fit();

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a                        | y~a           | 0
            y ~ a == 1e-1            | y~a           | 0.1
            `y~a` = -.5              | y~a           | -0.5
            2*(a - 1)/4 = a + 3      | y~a           | -7
            a:I(b-1) = 1             | y~a:I(b - 1)  | 1
            -a:I(b - 1)*2 = 1        | y~a:I(b - 1)  | -0.5
            `c d` = 2                | y~`c d`       | 2
            y~`c d` = 2              | y~`c d`       | 2
            ga-b-1                   | y~ga-b        | 1
            ((Intercept)) = 3        | y~(Intercept) | 3
            sigma( y ) = 8           | sigma(y)      | 8
            """)
    void oneRestrictionIsASquaredZ(String restriction, String name, double value) {
        Parameter parameter = ODD.parameter(name);
        double z = (parameter.estimate() - value) / parameter.standardError();
        ChiSquare test = Hypotheses.wald(ODD, restriction);
        assertEquals(z * z, test.statistic(), 1e-12 * z * z);
        assertEquals(new Parameter(name, 0, 0, 0, 0, z).pValue(), test.pValue(), 1e-10 * test.pValue());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a = 0, a = 1           | contradictory
            a = a + 1              | contradictory
            a = a                  | nothing to test
            a * ga-b = 0           | not linear
            1 / a = 2              | not linear
            a / 0 = 1              | divides by zero
            ab = 0                 | no parameter ab;
            a > 0                  | found > 0
            2 a = 0                | found a
            (a = 0                 | not closed
            a =                    | it ends
            sigma(y) = 0           | bound
            sigma(y) = a, a = -1   | bound
            """)
    void badRestrictionsAreRefused(String restriction, String cause) {
        assertRefused(cause, () -> Hypotheses.wald(ODD, restriction));
    }

    @Test
    void redundantRestrictionsAddNothing() {
        ChiSquare plain = Hypotheses.wald(ODD, "a = 0.1", "ga-b = 0.2");
        assertSame(plain, Hypotheses.wald(ODD, "a + ga-b = 0.3", "2*a = ga-b = 0.2", "3*a = 0.3"), 1e-12);
        assertSame(plain, Hypotheses.wald(ODD, "a = 0.1", "1e15*(a - 0.1) + 1e15*ga-b = 2e14"), 1e-12);
        assertEquals(2, Hypotheses.wald(ODD, "a = 0", "a + 1e-20*ga-b = 0").degreesOfFreedom());
    }

    @Test
    void anyTextIsReadOrRefused() {
        String[] pieces = {"a", "y", "~", "`", "(", ")", " ", "=", ",", "-", "*", "/", "1", "e", ".", "ga-b", "c d"};
        Random random = new Random(3);
        for (int trial = 0; trial < 20_000; trial++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(8), 0, pieces.length).forEach(i -> text.append(pieces[i]));
            try {
                assertTrue(Hypotheses.wald(ODD, text.toString()).statistic() >= 0, text::toString);
            } catch (BadInputException refusal) {
                assertTrue(refusal.getMessage().matches(".*(restriction|bound).*"), refusal::getMessage);
            }
        }
        assertRefused("nested", () -> Hypotheses.wald(ODD, "(".repeat(100_000)));
    }

    @Test
    void scoreTestsIgnoreUnitsReflectionAndTheKernel() {
        ChiSquare[] plain = scoreTests(Model.of(narrow(FAIR).tobit()), Model.of(FAIR.tobit()), OPTIONS);
        Data moved = FAIR.withColumn(0, i -> 1e9 * (1950 + FAIR.x()[i][0]))
                .withColumn(3, i -> 1e-9 * (FAIR.x()[i][3] + FAIR.x()[i][0]));
        double[] y = FAIR.byRow(i -> 5 - 1000 * FAIR.y()[i]);
        ChiSquare[] other = scoreTests(
                Model.of(Tobit.of(y, narrow(moved).x()).upper(5)),
                Model.of(Tobit.of(y, moved.x()).upper(5)),
                OPTIONS.kernel(Kernel.VECTOR));
        for (int i = 0; i < plain.length; i++) {
            assertSame(plain[i], other[i], 1e-6);
        }
    }

    @Test
    void weightsAreRepeatedRows() {
        Column weights = Column.of(FAIR.byRow(i -> i % 3 == 0 ? 2 : 1));
        int[] rows = new int[601 + 201];
        Arrays.setAll(rows, i -> i < 601 ? i : 3 * (i - 601));
        Data repeated = FAIR.select(rows);
        ChiSquare[] expected = scoreTests(Model.of(narrow(repeated).tobit()), Model.of(repeated.tobit()), OPTIONS);
        ChiSquare[] weighted = scoreTests(
                Model.of(narrow(FAIR).tobit()).frequencyWeights(weights),
                Model.of(FAIR.tobit()).frequencyWeights(weights),
                OPTIONS);
        for (int i = 0; i < expected.length; i++) {
            assertSame(expected[i], weighted[i], 1e-6);
        }
    }

    @Test
    void equalSamplingWeightsGiveTheRobustTest() {
        Model narrow = Model.of(narrow(FAIR).tobit());
        Model wide = Model.of(FAIR.tobit());
        Column weights = Column.of(FAIR.byRow(_ -> 1000));
        assertSame(
                Hypotheses.omitted(narrow.fit(OPTIONS.errors(Errors.ROBUST)), wide, OPTIONS),
                Hypotheses.omitted(narrow.samplingWeights(weights).fit(), wide.samplingWeights(weights), OPTIONS),
                1e-6);
    }

    @Test
    void aSaturatedProbitShowsNothingOfItsError() {
        Model model = Model.of(Fair.on("gender").probit());
        Fit fit = model.fit();
        assertRefused("too few values", () -> Hypotheses.normality(fit, model, OPTIONS));
        assertRefused("too few values", () -> Hypotheses.constantVariance(fit, model, OPTIONS));
    }

    private static Data narrow(Data data) {
        return new Data(
                data.y(),
                Arrays.stream(data.x()).map(row -> Arrays.copyOf(row, 3)).toArray(double[][]::new));
    }

    private static ChiSquare[] scoreTests(Model narrow, Model wide, Fitting options) {
        Fit fit = narrow.fit(options);
        return new ChiSquare[] {
            Hypotheses.omitted(fit, wide, options),
            Hypotheses.normality(fit, narrow, options),
            Hypotheses.constantVariance(fit, narrow, options)
        };
    }

    private static void assertSame(ChiSquare expected, ChiSquare actual, double tolerance) {
        assertEquals(expected.degreesOfFreedom(), actual.degreesOfFreedom());
        assertEquals(expected.statistic(), actual.statistic(), tolerance * expected.statistic());
    }

    private static void assertRefused(String cause, Executable test) {
        String message = assertThrows(BadInputException.class, test).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
