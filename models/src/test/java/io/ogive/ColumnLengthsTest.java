package io.ogive;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Predictions and effects refuse a column of the wrong length. A longer one would give numbers from the wrong rows. */
class ColumnLengthsTest {
    private static final int ROWS = 4;
    private static final Column UNREAD = Column.constant(Double.NaN);
    private static final Effects OF_CHOICE = Effects.of(List.of("choice~x"), new double[][] {{1}});

    @Test
    void aChoicesRegressorsAndOffsetHaveItsRows() {
        assertRefused(rows -> choice(x(rows)).columns());
        assertRefused(rows -> choice(x(ROWS).offset(column(rows))).columns());
    }

    @Test
    void aChoicesWeightsAreByRowAndNotByCase() {
        Outcomes probabilities = Outcomes.of(choice(x(ROWS)), "choice");
        assertRefused(rows -> OF_CHOICE.weights(column(rows)).change("x", probabilities, probabilities));
    }

    @Test
    void aShiftHasADistanceForEachRow() {
        Outcomes means = Outcomes.of(Probit.of(UNREAD, x(ROWS)).predict(Map.of("y~x", 1.0)), "y");
        Effects effects = Effects.of(List.of("y~x"), new double[][] {{1}});
        assertRefused(rows -> effects.slopes(means, List.of(new Effects.Shift("x", means, means, column(rows)))));
    }

    @Test
    void theTreatedAndTheUntreatedAreTheSameRows() {
        Map<String, Double> values = Map.of("y~x", 1.0, "y~d", 1.0, "sigma(y)", 1.0, "rho(d,y)", 0.5);
        Effects effects = Effects.of(List.copyOf(values.keySet()), new double[4][4]);
        Predictions treated = treatment(ROWS, 1).predict(values);
        assertRefused(rows -> Outcomes.through(treatment(rows, 0).predict(values), treated, "y", "d"));
        assertRefused(rows -> effects.expectedTreatment(treatment(rows, 0).predict(values), treated, "y", "d"));
    }

    private static Predictions choice(Regressors x) {
        Column cases = Column.of(new double[] {1, 1, 2, 2});
        Column alternatives = Column.of(new double[] {0, 1, 0, 1});
        return MultinomialProbit.of(UNREAD, cases, alternatives, List.of("a", "b"))
                .generic(x)
                .predict(Map.of("choice~x", 1.0));
    }

    private static Model treatment(int rows, int d) {
        return Model.of(
                Probit.of(UNREAD, x(rows)).named("d"), Linear.of(UNREAD, x(rows).with("d", Column.constant(d))));
    }

    private static Regressors x(int rows) {
        return Regressors.intercept().with("x", column(rows));
    }

    private static Column column(int rows) {
        return Column.of(IntStream.rangeClosed(1, rows).asDoubleStream().toArray());
    }

    /** Runs a call with the right length, and then with a longer and a shorter one. */
    private static void assertRefused(IntConsumer call) {
        call.accept(ROWS);
        for (int rows : new int[] {ROWS + 2, ROWS - 2}) {
            String message = String.valueOf(assertThrows(BadInputException.class, () -> call.accept(rows))
                    .getMessage());
            assertTrue(message.contains(" " + rows + " ") && message.contains(" " + ROWS), message);
        }
    }
}
