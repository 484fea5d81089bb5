package io.ogive;

import static io.ogive.testing.Checks.assertSameFit;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.testing.Choices;
import io.ogive.testing.Choices.Row;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class MultinomialProbitBadInputTest {
    private static final Choices GOOD = Choices.simulate(1, 400, 3, 0.4);
    private static final int NEXT = GOOD.rows().size() + 1;
    private static final String FIRST = " in case 999 (row " + NEXT + ")";
    private static final String BOTH = " in case 999 (row " + NEXT + " and row " + (NEXT + 1) + ")";
    private static final Row CHOSEN = new Row(999, 0, 1, 0, 0);
    private static final Row OTHER = new Row(999, 1, 0, 0, 0);

    @Test
    void aCaseMakesOneChoice() {
        assertRefused(
                "no alternative is chosen" + FIRST,
                plus(new Row(999, 0, 0, 0, 0), OTHER).model());
        assertRefused(
                "more than one alternative is chosen" + BOTH,
                plus(CHOSEN, new Row(999, 1, 1, 0, 0)).model());
        assertRefused(
                "choice must be 0 or 1, but is 2" + FIRST,
                plus(new Row(999, 0, 2, 0, 0), OTHER).model());
    }

    @Test
    void alternativesAreKnownDistinctAndChosen() {
        assertRefused(
                "the alternative a is repeated" + BOTH,
                plus(CHOSEN, new Row(999, 0, 0, 0, 0)).model());
        assertRefused(
                "from 0 to 2, but is 3" + FIRST,
                plus(new Row(999, 3, 1, 0, 0), OTHER).model());
        assertRefused(
                "two or more alternatives", GOOD.model().where(GOOD.column(row -> row.alternative() == 1 ? 1 : 0)));
        assertRefused(
                "d of choice is never chosen",
                new Choices(4, plus(CHOSEN, new Row(999, 3, 0, 0, 0)).rows()).model());
    }

    @Test
    void whatBelongsToACaseDoesNotVary() {
        Choices data = plus(CHOSEN, new Row(999, 1, 0, 0, 1));
        Column varying = data.column(row -> row.id() == 999 ? 1 + row.alternative() : 1);
        String fault = " must not vary within a case, but is ";
        assertRefused("z" + fault + "0 and 1" + BOTH, data.model());
        MultinomialProbit plain = data.model().byCase(Regressors.intercept());
        assertRefused("the weight" + fault + "1 and 2" + BOTH, plain.frequencyWeights(varying));
        assertRefused("the cluster" + fault + "1 and 2" + BOTH, plain.clusters(varying));
    }

    @Test
    void unusableValuesAreLocated() {
        assertRefused(
                "x is missing (NaN)" + FIRST,
                plus(new Row(999, 0, 1, Double.NaN, 0), OTHER).model());
        Choices data = plus(CHOSEN, OTHER);
        assertRefused(
                "a weight is negative: -1 (row " + NEXT + ")",
                data.model().frequencyWeights(data.column(row -> row.id() == 999 ? -1 : 1)));
        assertRefused("differ in length", data.model().generic(GOOD.x()));
    }

    @Test
    void whatSaysNothingIsDroppedWithAWarning() {
        Choices data = plus(CHOSEN);
        Fit fit = data.model()
                .generic(data.x().with("same", data.column(Row::id)))
                .fit();
        assertSameFit(GOOD.model().fit(), fit);
        assertEquals(400, fit.observations());
        assertEquals(
                List.of(
                        "1 case has only one alternative, and was dropped: case 999 (row " + NEXT + ")",
                        "choice~same is collinear with other columns, and was dropped"),
                fit.warnings());
    }

    @Test
    void aRegressorThatGivesTheChoiceAwayIsSeparation() {
        Column giveaway = GOOD.column(row -> row.id() % 10 == 0 ? row.chosen() : 0);
        Fit fit = GOOD.model().generic(GOOD.x().with("giveaway", giveaway)).fit();
        assertEquals(Status.SEPARATION, fit.status(), fit.problem().orElse(""));
        assertTrue(fit.problem().orElseThrow().contains("choice~giveaway"));
    }

    private static Choices plus(Row... more) {
        List<Row> rows = new ArrayList<>(GOOD.rows());
        rows.addAll(List.of(more));
        return new Choices(3, rows);
    }

    private static void assertRefused(String words, MultinomialProbit model) {
        String message =
                String.valueOf(assertThrows(BadInputException.class, model::fit).getMessage());
        assertTrue(message.contains(words), message);
    }
}
