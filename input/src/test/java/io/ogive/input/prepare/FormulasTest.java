package io.ogive.input.prepare;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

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

    @ParameterizedTest
    @ValueSource(strings = {"log(y)", "log(y, base=exp(1))", "log10(y) * log(10)", "log1p(y - 1)"})
    void logOfZeroIsCensoredOrAnOpenEnd(String log) {
        Column logs = Column.of(new double[] {0, Math.log(2), 0, Math.log(5), Math.log(3), 0, Math.log(7)});
        Fit expected = Tobit.of(logs, X).lower(0).fit();
        for (String response : List.of("tobit(" + log + ", lower=0)", "interval(" + log + ", pmax(" + log + ", 0))")) {
            assertEquals(
                    expected.logLikelihood(), fit(DATA, response + " ~ rating").logLikelihood(), 1e-9);
        }
    }

    @Test
    void ifelseNeedsOnlyTheBranchThatARowTakes() {
        String csv = "y,x,g\n1,,a\n3,2,\n2,0,b\n7,4,a\n4,1,\n5,,b\n";
        assertSameFit(
                fit("y,x,g\n1,0,0\n3,2,1\n2,0,0\n7,4,0\n4,1,1\n5,0,0\n", "y ~ x + g"),
                fit(csv, "y ~ ifelse(is.na(x), 0, x) + is.na(g)"));
        assertEquals(4, fit(csv, "y ~ ifelse(x > 0, log(x), 0)").observations());
        assertEquals(4, fit(csv, "y ~ 1 if !g %in% 'a'").observations());
    }

    @Test
    void cutGivesAnOrderedResponseItsOrder() {
        assertSameFit(
                fit(DATA, "ordered((y > 0) + (y > 3)) ~ rating"),
                fit(DATA, "ordered(cut(y, c(-1, 0, 3, 9), labels=c('z', 'a', 'm'))) ~ rating"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            -1 1 -1; y == 1
            2 1 2; y == 2
            0 1 -9; y == 1
            0 3 1 7; y > 0
            -2 0.5 4 -1; y > 0
            N Y N; y == "Y"
            nonsmoker daily daily; y == "daily"
            maybe no Yes; y == "Yes"
            """)
    void theHintForABinaryResponseKeepsItsDirection(String values, String hint) {
        assertRefused("y\n" + values.replace(' ', '\n') + "\n", "probit(y) ~ 1", "such as " + hint + ",");
    }

    @Test
    void aForgottenConditionIsNamed() {
        String csv = "s,w,x\n1,2,1\n0,,2\n0,,3\n1,5,4\n1,0,5\n";
        try (ModelFrame prepared = prepare(csv, "probit(s) ~ x", "w ~ x")) {
            assertRefused(prepared::model, "s is 1 in every row in use", "missing w: 2", "'if s == 1'");
        }
        for (String selector : List.of("probit(s) ~ x", "tobit(s, lower=0) ~ x")) {
            try (ModelFrame prepared = prepare(csv + "0,1,6\n", selector, "w ~ x")) {
                var _ = prepared.model();
                String warning = String.join("", prepared.warnings());
                assertTrue(warning.startsWith("2 of the 3 rows where") && warning.contains("'if s "), warning);
            }
        }
        try (ModelFrame prepared = prepare(csv + "0,1,6\n0,2,7\n", "probit(s) ~ x", "w ~ x")) {
            var _ = prepared.model();
            assertEquals(List.of(), prepared.warnings());
        }
    }

    @Test
    void aSplinesKnotMovesOffAHeapAtTheBoundary() {
        assertSameFit(fit(DATA, "rating ~ ns(y, knots=c(3/8, 3))"), fit(DATA, "rating ~ ns(y, 3)"));
    }

    @Test
    void theDotNamesTheRowLabelsThatItLeavesOut() {
        try (ModelFrame prepared = prepare("Unnamed: 0,y,x\n0,1,1\n1,3,2\n2,2,4\n", "y ~ .")) {
            assertEquals(
                    List.of("the dot leaves out the labels of the rows (Unnamed: 0); name one to make it a regressor"),
                    prepared.warnings());
        }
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
    @CsvSource(delimiter = ';', quoteCharacter = '#', commentCharacter = '\\', textBlock = """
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
            y ~ rating if sex != "NA"; --not-missing
            logit(d) ~ rating; logit() is not supported
            logit(d) ~ rating; write probit(y)
            y ~ lag(rating); no order in time
            y ~ L2.rating; write lag(rating, id, time, 2)
            y ~ i.sex; write factor(sex)
            y ~ ib2.rating; write relevel(factor(rating), ref="2")
            y ~ c.rating##i.d; a * b for a##b
            y ~ 1.d; write I(d == 1)
            y ~ bs(rating); write ns(x, 3)
            y ~ splines::ns(rating); leave out the package
            y ~ I(rating**2); written ^
            y ~ rating if d && y > 0; a single &
            y ~ rating if d != NA; is.na(x)
            Surv(y, d) ~ rating; exponential(time, event)
            y ~ het(rating, d); write het(rating + d)
            y ~ offset(rating, d); write offset(rating + d)
            y ~ poly(d, 2); needs 3 distinct values of d, which has 2
            y ~ poly(rating, d); a whole number from 1 to 20 as its degree
            y ~ log(poly(rating, 2)); makes several columns
            y ~ scale(0 * d); needs 2 distinct values
            y ~ ns(rating, knots=9); strictly between
            y ~ d if scale(rating) > 0; cannot stand in a condition
            y ~ cut(rating, c(1, 4, 8)); add include.lowest=TRUE (line 2)
            y ~ cut(rating, c(0, 4, 6)); rating is 8, outside its breaks
            y ~ cut(rating, c(0, 4, 8), labels="a"); needs 2 labels
            y ~ relevel(sex, "mal"); did you mean male?
            y ~ relevel(factor(rating), 8); quote it: ref="8"
            y ~ factor(rating, levels=1:6); does not list the level rating = 8
            y ~ sex %in% c("male"); write I(sex %in% c("male"))
            y ~ d if sex %in% c("male", "femal"); did you mean "female"?
            y ~ ifelse(d, 1, log(y)); log(y) is undefined where y is 0 (line 2)
            tobit(log(y), upper=1) ~ rating; no finite lower limit censors it (line 2)
            tobit(log(y - 1), lower=0) ~ rating; undefined where y - 1 is -1
            interval(log(y - 1), cap) ~ rating; undefined where y - 1 is -1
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
