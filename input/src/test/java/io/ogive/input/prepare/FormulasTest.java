package io.ogive.input.prepare;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.ogive.Column;
import io.ogive.Fit;
import io.ogive.Linear;
import io.ogive.Probit;
import io.ogive.Regressors;
import io.ogive.Tobit;
import io.ogive.input.Fixture;
import io.ogive.input.bind.BoundEquation;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormulasTest extends Fixture {
    private static final String DATA = """
            y,rating,d,word,cap,sex
            0,1,0,no,9,male
            2,2,1,Yes,9,female
            0,3,0,FALSE,Inf,female
            5,4,1,true,4,male
            3,5,1,YES,9,male
            0,6,0,No,9,female
            7,8,1,yes,8,male
            """;
    private static final Column Y = Column.of(new double[] {0, 2, 0, 5, 3, 0, 7});
    private static final Column RATING = Column.of(new double[] {1, 2, 3, 4, 5, 6, 8});
    private static final Regressors X = Regressors.intercept().with("rating", RATING);

    private static void assertSameFit(Fit expected, Fit actual) {
        assertArrayEquals(expected.coefficients(), actual.coefficients(), 1e-10);
        assertEquals(expected.logLikelihood(), actual.logLikelihood(), 1e-10);
    }

    @Test
    void tobitLimitsAreNumbersExpressionsOrColumns() {
        assertSameFit(Tobit.of(Y, X).lower(0).fit(), fit(DATA, "tobit(y, lower=0) ~ rating"));
        assertSameFit(Tobit.of(Y, X).lower(0).upper(4).fit(), fit(DATA, "tobit(upper=2^2, y, log(1)) ~ rating"));
        Column cap = Column.of(new double[] {9, 9, Double.POSITIVE_INFINITY, 4, 9, 9, 8});
        assertSameFit(Tobit.of(Y, X).upper(cap).fit(), fit(DATA, "tobit(y, lower=-Inf, upper=cap) ~ rating"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"d", "word", "y > 0", "!(d == 0)", "word == TRUE"})
    void probitTakesAnySpellingOfTruth(String response) {
        Fit expected =
                Probit.of(Column.of(new double[] {0, 1, 0, 1, 1, 0, 1}), X).fit();
        assertSameFit(expected, fit(DATA, "probit(" + response + ") ~ rating"));
    }

    @Test
    void offsetsAddUp() {
        assertSameFit(
                Linear.of(Y, X.withoutIntercept().offset(RATING)).fit(),
                fit(DATA, "y ~ 0 + rating + offset(3 * rating) + offset(-2 * rating)"));
    }

    @Test
    void anEquationTakesItsLabelOrItsFirstColumn() {
        assertEquals(
                List.of("y~(Intercept)", "y~sexmale", "sigma(y)"),
                fit(DATA, "log(y + d + 1) ~ sex").names());
        assertEquals(
                List.of("any~(Intercept)"), fit(DATA, "any: probit(y > 0) ~ 1").names());
    }

    @Test
    void theDotLeavesOutTheResponseAndUnnamedColumns() {
        try (ModelFrame prepared =
                prepare(",y,low,x\n1,0,0,1\n2,3,0,2\n3,1,0,4\n4,5,0,7\n", "tobit(y, lower=low) ~ .")) {
            assertEquals(
                    List.of("y~(Intercept)", "y~x", "sigma(y)"),
                    prepared.model().fit().names());
            assertEquals(1, prepared.warnings().size());
            assertThrows(IllegalStateException.class, prepared::model);
        }
    }

    @Test
    void droppedRowsAreCountedOnceAndTakeNoPart() {
        String csv = "y,x,s\n1,1,a\n2,,a\n,,a\n0,0,b\n4,2,\n5,3,a\n4,7,a\n,,b\n0,NA,a\n";
        try (ModelFrame prepared = prepare(csv, "log(y) ~ x if s == 'a'")) {
            Fit fit = prepared.model().fit();
            assertEquals(9, prepared.rowsRead());
            assertEquals(
                    Map.of("missing s", 1L, "no equation applies", 2L, "missing y", 1L, "missing x", 2L),
                    prepared.dropped());
            assertSameFit(fit("y,x\n1,1\n5,3\n4,7\n", "log(y) ~ x"), fit);
        }
    }

    @Test
    void rowsAndLevelsLineUpAcrossChunks() {
        StringBuilder all = new StringBuilder("y,f,x,s\n");
        StringBuilder used = new StringBuilder(all);
        for (int i = 0; i < 70_000; i++) {
            String row = (i % 13 + i % 3) + ",f" + i % 3 + "," + (i % 11 == 0 ? "" : i % 17) + "," + i % 5 + "\n";
            all.append(row);
            used.append(i % 11 != 0 && i % 5 == 1 ? row : "");
        }
        assertArrayEquals(
                fit(used.toString(), "y ~ f * x").coefficients(),
                fit(all.toString(), "y ~ f * x if s == 1").coefficients(),
                1e-10);
    }

    @Test
    void equationsOfASystemShareTheirDroppedRows() {
        String csv = "s,w,x\n1,2,1\n0,,2\n1,,3\n1,5,\n1,0,5\n";
        try (ModelFrame prepared = prepare(csv, "probit(s) ~ x", "log(w) ~ 1 if s == 1 & w > 0")) {
            List<BoundEquation> equations = prepared.bind(prepared.claim());
            assertArrayEquals(new double[] {1, 1, 0, 0, 1}, values(equations.get(0).rows));
            assertArrayEquals(new double[] {1, 0, 0, 0, 0}, values(equations.get(1).rows));
            assertEquals(Map.of("missing w", 1L, "missing x", 1L), prepared.dropped());
        }
        assertRefused(() -> Formulas.of(List.of("y ~ a", "log(y) ~ b")), "two equations are named y");
    }

    @Test
    void aSyntaxErrorPointsAtThePlace() {
        assertRefused(() -> Formulas.of(List.of("y ~ a + * b")), "\n  y ~ a + * b\n          ^");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '#', textBlock = """
            y rating; expected ~
            y ~; the equation ends
            y ~ log(rating; closing bracket
            y ~ `rating; never closed
            y ~ rating$d; unexpected $
            y ~ rating if d = 1; written ==
            y ~ rating if 1 < d < 3; do not chain
            1 ~ rating; names no column
            tobit(y) ~ rating; has no limit
            tobit(lower=0) ~ rating; lacks its argument y
            tobit(y, lowr=0) ~ rating; did you mean lower?
            tobit(y, lower=0, lower=1) ~ rating; twice
            tobit(y, lower=log(0)) ~ rating; log(0) is undefined
            tobit(y, lower=cap, upper=5) ~ rating; (line 2)
            probit(d, y) ~ rating; too many arguments
            tobbit(y, lower=0) ~ rating; did you mean tobit?
            y ~ raiting; did you mean rating?
            y ~ . - raiting; unknown column raiting
            y ~ rating if sx == "male"; did you mean sex?
            y ~ rating^2; I(x^2)
            y ~ 2 * rating; I(2 * x)
            y ~ rating > 2; I(x > 0)
            y ~ "rating"; backticks
            y ~ d:offset(rating); interaction
            y ~ probit(d); the whole response
            tobit(y, lower=0) ~ y; its own regressors
            y ~ cap; cap is infinite: Inf (line 4)
            log(y) ~ rating; log(y) is undefined where y is 0 (line 2)
            y ~ I(1 + sqrt(5 - rating)); sqrt(5 - rating) is undefined where 5 - rating is -1 (line 7)
            y ~ I(exp(-1 / d)); where d is 0 (line 2)
            y ~ rating if log(y) > 0; log(y) is undefined
            probit(y) ~ rating; but it is 2 (line 3)
            probit(sex) ~ rating; sex is not binary
            y ~ d if rating; rating is not binary
            sex ~ rating; text cannot be used as a number
            y ~ I(2 * sex); column sex has "male" on line 2
            y ~ log(factor(d)); cannot be used as a number
            y ~ rating if sex == 1; not a number
            y ~ rating if sex > "f"; not a number
            y ~ rating if sex != "mal"; did you mean "male"?
            y ~ rating if sex == "yes"; no row has sex equal to "yes"
            y ~ rating if sex != "1"; no row has sex equal to "1"
            y ~ rating if d == "male"; no row has d
            y ~ rating if sex != "NA"; missing value
            y ~ rating if rating > 99; no rows are left for y where rating > 99
            """)
    void refusesWithTheCause(String equation, String mention) {
        assertRefused(DATA, equation, mention);
    }

    @Test
    void aSlipInANumericColumnDoesNotMakeAFactor() {
        String csv = "y,age\n1,20\n2,3O\n4,20\n5,3O\n3,40\n9,40\n";
        assertRefused(csv, "y ~ age", "column age", "\"3O\"", "line 3", "factor(age)");
        assertRefused(csv, "y ~ 1 if age == 20", "\"3O\"");
        assertEquals(
                List.of("y~factor(age)40", "y~factor(age)3O"),
                fit(csv, "y ~ factor(age)").names().subList(1, 3));
        assertEquals(4, fit(csv, "y ~ 1 if age != '3O'").observations());
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,2,3", "$5", "5%"})
    void formattedNumbersDoNotMakeAFactor(String cell) {
        assertRefused("y,x\n1,\"" + cell + "\"\n2,\"" + cell + "\"\n3,7\n", "y ~ x", cell, "line 2", "plainly");
    }

    @Test
    void anEmptyColumnLeavesNoRows() {
        assertRefused("y,x\n1,\n2,NA\n", "y ~ x", "no rows are left", "missing x: 2");
    }
}
