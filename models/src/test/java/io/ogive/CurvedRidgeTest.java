package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.testing.Data;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Two adjacent intervals determine only β/σ, and their likelihood rises to a probit's as σ falls to zero. */
class CurvedRidgeTest {
    private static final Data DATA = Data.simulate(1, 200, 1, 0.3, 1);

    @ParameterizedTest
    @EnumSource(names = {"AUTO", "NEWTON", "OLSEN", "ITERATED_NEWTON", "BHHH", "SQUAREM"})
    void endsAtTheBoundaryOfSigma(Method method) {
        for (int rows = 20; rows <= 200; rows += 9) {
            Data data = DATA.select(IntStream.range(0, rows).toArray());
            double[] lower = data.byRow(i -> data.y()[i] > 0 ? 0 : -1);
            Fit fit = IntervalRegression.of(lower, data.byRow(i -> lower[i] + 1), data.x())
                    .fit(Fitting.defaults().method(method).maxIterations(200));
            assertEquals(Status.BOUNDARY, fit.status(), rows + " rows");
        }
    }
}
