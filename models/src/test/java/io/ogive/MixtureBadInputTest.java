package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.testing.Family;
import io.ogive.testing.Family.Row;
import io.ogive.testing.Typed;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Mixtures that the data cannot carry. */
class MixtureBadInputTest {
    private static final double[][] ONE_CLASS = {{0, 1, 1}};

    @Test
    void tooManyClassesAreRefused() {
        assertRefused(
                "more than the data can carry",
                () -> Typed.simulate(Family.LINEAR, 20, 1).classes(8).fit());
        assertRefused(
                "3 at most",
                () -> Typed.simulate(Family.LINEAR, 3, 100).classes(4).fit());
        assertRefused("not 0", () -> Typed.simulate(Family.LINEAR, 20, 1).classes(0));
    }

    @Test
    void oneBinaryResponseWithAnInterceptIsNotIdentified() {
        Typed data = Typed.simulate(Family.PROBIT, 400, 1);
        MixtureFit fit = Probit.of(data.column(Row::y), Regressors.intercept())
                .classes(2)
                .fit();
        assertEquals(Status.NOT_IDENTIFIED, fit.status());
        assertTrue(
                fit.problem().orElseThrow().contains("cannot tell 2 classes apart"),
                fit.problem().toString());
    }

    @Test
    void aUnitHasOneWeightOneClusterAndAName() {
        Typed data = Typed.simulate(Family.LINEAR, 50, 4);
        Column varying = data.column(row -> row.x() > 0 ? 1 : 2);
        assertRefused(
                "one unit has the weights",
                () -> data.classes(data.model().frequencyWeights(varying), 2).fit());
        assertRefused(
                "one unit has the weights",
                () -> data.classes(data.model().samplingWeights(varying), 2).fit());
        assertRefused(
                "must lie in one cluster",
                () -> data.classes(data.model().clusters(varying), 2).fit());
        Column gap = data.column(row -> row.unit() == 9 ? Double.NaN : row.unit());
        assertRefused(
                "unit is missing", () -> data.model().classes(2).panel(gap).fit());
    }

    /** A class through a few outliers, or through tied responses, has an unbounded likelihood. */
    @ParameterizedTest
    @CsvSource({
        "1, 9, AUTO, OK",
        "2, 9, AUTO, OK",
        "2, 9, EM, OK",
        "3, 9, SEQUENTIAL, OK",
        "30, 0.5, AUTO, OK",
        "30, 0.5, EM, OK",
        "30, 9, AUTO, BOUNDARY",
        "30, 9, SEQUENTIAL, BOUNDARY",
        "30, 9, STEM, BOUNDARY"
    })
    void aSpikeIsNeverTheAnswer(int ties, double value, Method method, Status status) {
        List<Row> rows = Typed.simulate(Family.LINEAR, 100, 1, ONE_CLASS, 1).rows().stream()
                .map(row -> row.unit() < ties ? new Row(row.unit(), row.x(), 0, value, 0) : row)
                .toList();
        MixtureFit fit =
                new Typed(Family.LINEAR, rows).classes(2).fit(Fitting.defaults().method(method));
        assertEquals(status, fit.status(), fit.problem().toString());
        if (status == Status.OK) {
            for (String label : List.of("[1]", "[2]")) {
                assertTrue(
                        fit.parameter("sigma(y)" + label).estimate() > 0.01,
                        fit.parameters().toString());
                assertTrue(
                        fit.parameter("share" + label).estimate() * rows.size() > 3,
                        fit.parameters().toString());
            }
        } else {
            assertTrue(
                    fit.problem().orElseThrow().contains("degenerate class"),
                    fit.problem().toString());
        }
    }

    private static void assertRefused(String cause, Executable fit) {
        String message =
                String.valueOf(assertThrows(BadInputException.class, fit).getMessage());
        assertTrue(message.contains(cause), message);
    }
}
