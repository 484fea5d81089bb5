package io.ogive;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.testing.Data;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
    private static final Data DATA = Data.simulate(1, 3_000, 1, 0.3, 1, -0.5);

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "NaN | is missing (NaN)",
                "Infinity | is infinite",
                "-Infinity | is infinite",
                "1e200 | is 1.0E200, too large to square; rescale it"
            })
    void unusableValuesAreLocated(double value, String words) {
        for (int row : new int[] {0, 2_500}) {
            String ending = words + " (row " + (row + 1) + ")";
            double[] spoiled = DATA.byRow(i -> i == row ? value : DATA.y()[i]);
            refuses("y " + ending, () -> Tobit.of(spoiled, DATA.x()).lower(0).fit());
            refuses(
                    "x2 " + ending,
                    () -> DATA.withColumn(1, i -> spoiled[i]).probit().fit());
            refuses(
                    "the offset of y " + ending,
                    () -> Linear.of(Column.of(DATA.y()), Regressors.intercept().offset(Column.of(spoiled)))
                            .fit());
        }
    }

    @Test
    void responsesThatSayNothing() {
        refuses("every row of y is censored", () -> DATA.tobit().lower(99).fit());
        refuses("y is 1 in every row", () -> DATA.withResponse(_ -> 1).probit().fit());
        refuses(
                "y is not binary: a probit response is 0 or 1, but it is 2 (row 3)",
                () -> Probit.of(DATA.byRow(i -> i), DATA.x()).sample(Sampling.defaults()));
    }

    @Test
    void limits() {
        refuses(
                "the lower limit 0 is not below the upper limit -1",
                () -> DATA.tobit().upper(-1).fit());
        refuses(
                "the lower limit 0 is not below the upper limit 0 (row 10)",
                () -> DATA.tobit().upper(Column.of(DATA.byRow(i -> 9 - i))).fit());
        refuses(
                "a limit that is missing (NaN)",
                () -> DATA.tobit().lower(Double.NaN).fit());
    }

    @Test
    void shapes() {
        refuses(
                "there are no rows",
                () -> Tobit.of(new double[0], new double[0][]).fit());
        refuses(
                "there are no rows",
                () -> DATA.tobit().where(Column.constant(0)).fit());
        refuses("more columns than rows", () -> DATA.filter(i -> i < 2).tobit().fit());
        refuses(
                "one has 2 rows and another 3000",
                () -> Tobit.of(new double[2], DATA.x()).fit());
        refuses("row 2 has 1 values, not 2", () -> Regressors.of(new double[][] {{1, 2}, {3}}));
        refuses(
                "no parameters to estimate",
                () -> Probit.of(
                                Column.of(new double[] {0, 1}),
                                Regressors.intercept().withoutIntercept())
                        .fit());
        refuses(
                "a condition that is missing (NaN)",
                () -> DATA.tobit().where(Column.constant(Double.NaN)).fit());
    }

    @Test
    void names() {
        refuses("1 names for 2 columns", () -> Regressors.of(DATA.x(), "a"));
        refuses("two regressors are named a", () -> Tobit.of(Column.of(DATA.y()), Regressors.of(DATA.x(), "a", "a")));
        refuses(
                "there is no parameter z; there are y~(Intercept), y~x1, y~x2",
                () -> DATA.probit().fit().parameter("z"));
    }

    @Test
    void options() {
        refuses("threads must be at least 1, but is 0", () -> Fitting.defaults().threads(0));
        refuses(
                "the iteration limit must be at least 1",
                () -> Fitting.defaults().maxIterations(0));
        refuses("draws must be at least 1", () -> Sampling.defaults().draws(0));
        refuses("chains must be at least 1", () -> Sampling.defaults().chains(0));
        refuses("warmup must be at least 0", () -> Sampling.defaults().warmup(-1));
    }

    private static void refuses(String words, Executable call) {
        String message = assertThrows(BadInputException.class, call).getMessage();
        assertTrue(message.contains(words), message);
    }
}
