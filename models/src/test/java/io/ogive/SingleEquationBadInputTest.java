package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.ogive.kernel.BadInputException;
import io.ogive.testing.Data;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

class SingleEquationBadInputTest {
    private static final Data DATA = Data.simulate(1, 3_000, 1, 0.3, 1);
    private static final Model TOBIT = Model.of(DATA.tobit());
    private static final Regressors X = Regressors.of(DATA.x());

    @Test
    void negativeWeights() {
        Column weights = column(i -> i == 2_500 ? -2 : 1);
        refuses("a weight is negative: -2 (row 2501)", TOBIT.frequencyWeights(weights)::fit);
        refuses("a weight is negative: -2 (row 2501)", TOBIT.samplingWeights(weights)::fit);
    }

    @Test
    void reversedIntervals() {
        refuses(
                "y has an interval whose ends are reversed: the lower end 7 is above the upper end 5 (row 8)",
                IntervalRegression.of(column(i -> i), column(i -> i == 7 ? 5 : i + 1), X)::fit);
    }

    @Test
    void aResponseOutsideItsTruncationLimits() {
        refuses(
                "y is 2999, at or outside its truncation limits -1 and 2999 (row 3000)",
                TruncatedRegression.of(column(i -> i), X).lower(-1).upper(2_999)::fit);
    }

    @Test
    void aSingleCluster() {
        refuses(
                "every row is in a single cluster, but clustered errors need two or more",
                TOBIT.clusters(column(i -> i % 2)).frequencyWeights(column(i -> i % 2))::fit);
    }

    @Test
    void anOrderedResponseWithOneLevel() {
        refuses(
                "y has one level, with every row at 3, but an ordered response needs two or more",
                OrderedProbit.of(column(_ -> 3), X)::fit);
    }

    @Test
    void durationsAndEvents() {
        refuses(
                "y is a duration, but is negative: -1 (row 4)",
                ExponentialDuration.of(column(i -> 2 - i), column(_ -> 1), X)::fit);
        refuses(
                "y has an event that is not 0 or 1, but 2 (row 3)",
                ExponentialDuration.of(column(_ -> 1), column(i -> i), X)::fit);
    }

    @Test
    void errorsThatDoNotApply() {
        Fitting expected = Fitting.defaults().errors(Errors.EXPECTED);
        refuses(
                "expected standard errors do not apply to this model; these do: oim, opg, louis, secm, robust",
                () -> IntervalRegression.of(column(i -> i), column(i -> i + 1), X)
                        .fit(expected));
        refuses(
                "expected standard errors do not apply to this model with sampling weights; these do: robust",
                () -> TOBIT.samplingWeights(column(_ -> 2)).fit(expected));
    }

    private static Column column(IntToDoubleFunction value) {
        return Column.of(DATA.byRow(value));
    }

    private static void refuses(String message, Executable fit) {
        assertEquals(message, assertThrows(BadInputException.class, fit).getMessage());
    }
}
