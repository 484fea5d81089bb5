package io.ogive.input.prepare;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Fitting;
import io.ogive.input.ReadOptions;
import io.ogive.input.RowDesign;
import io.ogive.input.prepare.FittedRows.Series;
import io.ogive.input.source.DataSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Under a true model, what is observed averages to what is fitted, among low and high fitted values alike. */
class FittedRowsTest {
    private static final int ROWS = 6_000;

    @TempDir
    static Path folder;

    private static Path file;

    @BeforeAll
    static void simulate() throws IOException {
        SplittableRandom random = new SplittableRandom(3);
        StringBuilder csv = new StringBuilder("x,z,d,y,treated,grade,time,event,wave\n");
        for (int row = 0; row < ROWS; row++) {
            double x = random.nextGaussian();
            double z = random.nextGaussian();
            double u = random.nextGaussian();
            int d = z + u > 0 ? 1 : 0;
            double y = x + 0.8 * u + 0.6 * random.nextGaussian();
            double time = random.nextExponential() / Math.exp(0.5 * x);
            String grade = y < -0.5 ? "low" : y < 1 ? "mid" : "high";
            csv.append(x + "," + z + "," + d + "," + y + "," + (y + d) + "," + grade + "," + Math.min(time, 1) + ","
                    + (time < 1 ? 1 : 0) + "," + row % 2 + "\n");
        }
        file = Files.writeString(folder.resolve("data.csv"), csv);
    }

    private static Series last(int most, String... equations) {
        try (ModelFrame data =
                Formulas.of(List.of(equations)).read(DataSource.of(file, ReadOptions.onThreads(1)), RowDesign.PLAIN)) {
            FittedRows rows = data.keepRows();
            return rows.compare(data.fit(Fitting.defaults()), most).getLast();
        }
    }

    private static void assertCalibrated(Series series) {
        double[] fitted = series.fitted();
        double median = Arrays.stream(fitted).sorted().toArray()[fitted.length / 2];
        for (boolean high : List.of(false, true)) {
            double[] residuals = IntStream.range(0, fitted.length)
                    .filter(i -> (fitted[i] > median) == high)
                    .mapToDouble(i -> series.weights()[i] * (series.observed()[i] - fitted[i]))
                    .toArray();
            double z = Arrays.stream(residuals).sum()
                    / Math.sqrt(Arrays.stream(residuals).map(r -> r * r).sum());
            assertTrue(Math.abs(z) < 3, series.equation() + " has z = " + z);
        }
    }

    @Test
    void loneEquationsAreCalibrated() {
        for (String equation : List.of(
                "tobit(y, lower=0, upper=1.5) ~ x",
                "probit(d) ~ z",
                "ordered(grade, levels=c(\"low\", \"mid\", \"high\")) ~ x",
                "truncated(tobit(y, upper=2), lower=0) ~ x if y > 0",
                "exponential(time, event) ~ x")) {
            assertCalibrated(last(ROWS, equation));
        }
    }

    @Test
    void selectedAndTreatedRowsAreFittedGivenTheirProbit() {
        for (String outcome : List.of("y ~ x if d == 1", "treated ~ x + d")) {
            Series series = last(ROWS, "probit(d) ~ z", outcome);
            assertEquals("d", series.given());
            assertCalibrated(series);
        }
    }

    @Test
    void anEndogenousValueIsNamedAsIgnored() {
        assertEquals(List.of("y"), last(100, "y ~ x", "z ~ y").ignored());
    }

    @Test
    void aSampleIsBoundedAndDoesNotFallInStepWithTheFile() {
        Series series = last(ROWS / 10, "probit(wave) ~ x");
        assertEquals(ROWS, series.rows());
        assertEquals(ROWS / 10, series.observed().length);
        assertEquals(0.5, Arrays.stream(series.observed()).average().orElseThrow(), 0.08);
    }
}
