package io.ogive.internal.optimize;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.Status;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocalMaximaTest {
    @ParameterizedTest
    @CsvSource({"-98.1, 1, interior", "-97.9, 1, boundary", "-97.9, 10, interior"})
    void aBoundaryWinsOnlyBeyondTheMargin(double atBoundary, double unit, String winner) {
        LocalMaxima<String> maxima = new LocalMaxima<>(
                unit, LocalMaxima.BOUNDARY_MARGIN, (known, end) -> known.hasLogLikelihood(end.logLikelihood(), unit));
        maxima.add(end("failed", Double.NaN, Status.NOT_CONVERGED, false));
        maxima.add(end("interior", -100, Status.OK, false));
        maxima.add(end("negligible", -400, Status.OK, false));
        maxima.add(end("boundary", atBoundary, Status.BOUNDARY, false));
        maxima.add(end("degenerate", 0, Status.BOUNDARY, true));
        maxima.add(end("interior again", -100.00001, Status.OK, false));

        assertEquals(List.of("degenerate", "boundary", "interior", "negligible", "failed"), names(maxima.all()));
        assertEquals(2, maxima.all().get(2).starts());
        assertEquals(
                List.of(winner, "degenerate", winner.equals("interior") ? "boundary" : "interior"),
                names(maxima.contenders()));
    }

    private static LocalMaximum<String> end(String name, double logLikelihood, Status status, boolean degenerate) {
        return new LocalMaximum<>(
                name, new Stop(Stop.Reason.CONVERGED, new double[0], logLikelihood), status, degenerate, 1);
    }

    private static List<String> names(List<LocalMaximum<String>> maxima) {
        return maxima.stream().map(LocalMaximum::search).toList();
    }
}
