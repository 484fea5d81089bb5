package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.ogive.workflow.FittedModel;
import io.ogive.workflow.Specification;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --missing-responses keep}. */
class MissingResponsesTest {
    private static final String KEEP = "--missing-responses=keep";

    @TempDir
    Path folder;

    /** Of every ten rows, one lacks a, two lack b, one lacks both, one lacks x, and one lacks b and its regressor z. */
    private Path survey() {
        SplittableRandom random = new SplittableRandom(3);
        String[] lines = new String[201];
        lines[0] = "a,b,c,x,z";
        for (int row = 1; row < lines.length; row++) {
            double x = random.nextGaussian();
            double shared = random.nextGaussian();
            int kind = row % 10;
            lines[row] = String.join(
                    ",",
                    kind == 0 || kind == 3 ? "" : x + shared + random.nextGaussian() > 0 ? "1" : "0",
                    (kind >= 1 && kind <= 3) || kind == 5 ? "" : Double.toString(shared + random.nextGaussian()),
                    Double.toString(random.nextGaussian()),
                    kind == 4 ? "" : Double.toString(x),
                    kind == 5 ? "" : Double.toString(random.nextGaussian()));
        }
        return Data.csv(folder, lines);
    }

    /** Anderson (1957): the mean of b is its regression on a in the complete rows, at the mean of all of a. */
    @Test
    void aMeanIsAndersonsWhereMissingnessDependsOnTheOtherResponse() {
        SplittableRandom random = new SplittableRandom(1);
        double[][] rows = new double[300][];
        String[] lines = new String[rows.length + 1];
        lines[0] = "a,b";
        for (int i = 0; i < rows.length; i++) {
            double a = random.nextGaussian();
            rows[i] = new double[] {a, a + random.nextGaussian()};
            lines[i + 1] = a + "," + (a > 0.3 ? "" : rows[i][1]);
        }
        double[][] complete = Arrays.stream(rows).filter(row -> row[0] <= 0.3).toArray(double[][]::new);
        double a = mean(complete, 0);
        double slope = Arrays.stream(complete)
                        .mapToDouble(row -> (row[0] - a) * row[1])
                        .sum()
                / Arrays.stream(complete)
                        .mapToDouble(row -> (row[0] - a) * row[0])
                        .sum();
        double expected = mean(complete, 1) + slope * (mean(rows, 0) - a);

        Path file = Data.csv(folder, lines);
        Run run = ogive("fit", file, "cbind(a, b) ~ 1", KEEP, "--json").succeeds();
        assertEquals(expected, run.number("b~(Intercept)", "estimate"), 1e-6);
        FittedModel model = Specification.of("cbind(a, b) ~ 1")
                .keepMissingResponses()
                .clusters("a")
                .fit(io.ogive.workflow.Data.file(file));
        assertEquals(expected, model.fit().parameter("b~(Intercept)").estimate(), 1e-6);
    }

    private static double mean(double[][] rows, int column) {
        return Arrays.stream(rows).mapToDouble(row -> row[column]).average().orElseThrow();
    }

    @Test
    void itIsAConditionOnEachEquationAndTheRowsAreCounted() {
        Path file = survey();
        ogive("fit", file, "probit(a) ~ x", "b ~ x + z", KEEP, "--json")
                .agreesWith(ogive("fit", file, "probit(a) ~ x if !is.na(a)", "b ~ x + z if !is.na(b)", "--json"));
        ogive("fit", file, "probit(a) ~ x", "b ~ x + z", KEEP)
                .prints(
                        "Observations: 160",
                        "Dropped 20 of 200 rows: missing every response",
                        "Dropped 20 of 200 rows: missing x",
                        "Kept 80 rows with some responses missing",
                        "Equation a: probit, 140 rows",
                        "Equation b: linear, 100 rows");
        ogive("fit", file, "probit(a) ~ x", "b ~ x + z")
                .prints(
                        "Observations: 80",
                        "With --missing-responses keep, 80 rows dropped only for missing responses");
    }

    @Test
    void aRowThatNeedsTheResponseElsewhereIsStillDropped() {
        Path file = survey();
        for (String second : new String[] {"c ~ a", "c ~ 1 if a == 1", "c ~ offset(a)"}) {
            ogive("fit", file, "a ~ z", second, KEEP).prints("Observations: 140", "Dropped 40 of 200 rows: missing a");
            assertFalse(ogive("fit", file, "a ~ z", second).out().contains("--missing-responses"));
        }
    }

    @Test
    void anUndefinedResponseIsNotAMissingOne() {
        ogive("fit", survey(), "cbind(log(b), c) ~ x", KEEP).isRefused("log(b) is undefined");
    }

    @Test
    void responsesThatNoRowHasTogetherPointToTheOption() {
        ogive("fit", Data.csv(folder, "a,b", "1,", "2,", ",3", ",5"), "cbind(a, b) ~ 1")
                .isRefused("no rows are left", "--missing-responses keep would use the 4");
    }

    @Test
    void whatFollowsASavedFitUsesItsRows() {
        Path file = survey();
        Path kept = folder.resolve("kept.json");
        Path written = folder.resolve("written.json");
        ogive("fit", file, "cbind(probit(a), b) ~ x", KEEP, "--save", kept).succeeds();
        ogive("fit", file, "probit(a) ~ x if !is.na(a)", "b ~ x if !is.na(b)", "--save", written)
                .succeeds();
        assertEquals(
                ogive("test", written, file, "--omitted", "b ~ c").succeeds().out(),
                ogive("test", kept, file, "--omitted", "b ~ c").succeeds().out());
        assertEquals(
                ogive("effects", written, file, "--json").json().required("effects"),
                ogive("effects", kept, file, "--json").json().required("effects"));
        for (Path regressors :
                new Path[] {Data.csv(folder, "x", "0.5", "2"), Data.csv(folder, "x,a,b", "0.5,,", "2,,")}) {
            ogive("effects", kept, regressors).succeeds().prints("on a (over 2 rows)", "on b (over 2 rows)");
            assertEquals(
                    ogive("predict", written, regressors).out(),
                    ogive("predict", kept, regressors).succeeds().out());
        }
    }
}
