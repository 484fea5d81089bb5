package io.ogive.tests;

import static io.ogive.tests.Run.ogive;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is typed and read for a wide system. Linear equations without regressors have Pearson's correlations. */
class ManyEquationsTest {
    private static final int RESPONSES = 14;
    private static final int ROWS = 150;

    @TempDir
    Path folder;

    private final double[][] y = new double[RESPONSES + 1][ROWS];
    private Path file = Path.of("");

    /** The columns y1 to y14, and total, which is y2 + y4. */
    @BeforeEach
    void draw() {
        SplittableRandom random = new SplittableRandom(2);
        String[] lines = new String[ROWS + 1];
        lines[0] =
                IntStream.rangeClosed(1, RESPONSES).mapToObj(j -> "y" + j + ",").collect(Collectors.joining())
                        + "total";
        for (int i = 0; i < ROWS; i++) {
            double shared = random.nextGaussian();
            lines[i + 1] = "";
            for (int j = 1; j <= RESPONSES; j++) {
                y[j][i] = Math.cos(j) * shared + random.nextGaussian();
                lines[i + 1] += y[j][i] + ",";
            }
            lines[i + 1] += y[2][i] + y[4][i];
        }
        file = Data.csv(folder, lines);
    }

    private double covariance(int a, int b) {
        double mean = Arrays.stream(y[a]).sum() / ROWS;
        return IntStream.range(0, ROWS)
                        .mapToDouble(i -> (y[a][i] - mean) * y[b][i])
                        .sum()
                / ROWS;
    }

    /** Pearson's r, with its asymptotic standard error (1 - r²)/√n. */
    private String pearson(int a, int b) {
        double r = covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
        return String.format(Locale.ROOT, "%.3f (%.3f)", r, (1 - r * r) / Math.sqrt(ROWS));
    }

    /** Reads the panels of a printed matrix, by "column, row". */
    private static Map<String, String> matrix(String out) {
        Map<String, String> cells = new HashMap<>();
        for (String panel : out.substring(out.indexOf("in parentheses."), out.lastIndexOf("\n\n"))
                .split("\n\n", -1)) {
            List<String[]> lines =
                    panel.lines().map(line -> line.strip().split(" +", -1)).toList();
            for (int row = 1; row < lines.size(); row += 2) {
                for (int c = 1; c < lines.get(row).length; c++) {
                    cells.put(
                            lines.getFirst()[c - 1] + ", " + lines.get(row)[0],
                            lines.get(row)[c] + " " + lines.get(row + 1)[c - 1]);
                }
            }
        }
        return cells;
    }

    @Test
    void theTextAndTheHeatMapHoldEachCorrelationInItsPlace() throws IOException {
        Path report = folder.resolve("report.html");
        String out = ogive("fit", file, "cbind(y1:y14) ~ 1", "--report", report)
                .succeeds()
                .out();
        Map<String, String> expected = new HashMap<>();
        for (int b = 1; b <= RESPONSES; b++) {
            for (int a = 1; a < b; a++) {
                expected.put("y" + a + ", y" + b, pearson(a, b));
            }
        }
        assertEquals(expected, matrix(out));
        assertFalse(out.contains("rho("), out);
        assertTrue(out.lines().allMatch(line -> line.length() <= 100), out);

        Map<String, String> drawn = new HashMap<>();
        Pattern.compile("fill='#(..)..(..)'><title>([^:]*): ([^<]*)<")
                .matcher(Files.readString(report))
                .results()
                .forEach(square -> {
                    drawn.put(square.group(3), square.group(4));
                    int redness = Integer.parseInt(square.group(1), 16) - Integer.parseInt(square.group(2), 16);
                    double r = Double.parseDouble(square.group(4).split(" ", -1)[0]);
                    assertTrue(Math.abs(r) < 0.05 || redness * r > 0, square.group());
                });
        assertEquals(expected, drawn);
    }

    /** Wald's statistic on atanh ρ, from the JSON by Gaussian elimination. */
    @Test
    void theTestOfIndependenceTakesEveryCorrelation() {
        Path model = folder.resolve("model.json");
        JsonNode fit = ogive("fit", file, "cbind(y1:y14) ~ 1", "--json", "--save", model)
                .json();
        int first = 2 * RESPONSES;
        int pairs = RESPONSES * (RESPONSES - 1) / 2;
        double[][] rows = new double[pairs][pairs + 1];
        double statistic = 0;
        for (int i = 0; i < pairs; i++) {
            double r = fit.required("parameters")
                    .get(first + i)
                    .required("estimate")
                    .doubleValue();
            for (int j = 0; j < pairs; j++) {
                rows[i][j] = fit.required("vcov").get(first + i).get(first + j).doubleValue();
            }
            rows[i][pairs] = (1 - r * r) * Math.log((1 + r) / (1 - r)) / 2;
            for (int k = 0; k < i; k++) {
                double share = rows[i][k] / rows[k][k];
                for (int j = k; j <= pairs; j++) {
                    rows[i][j] -= share * rows[k][j];
                }
            }
            statistic += rows[i][pairs] * rows[i][pairs] / rows[i][i];
        }
        JsonNode test = ogive("test", model, "--independence", "--json")
                .json()
                .required("tests")
                .get(0);
        assertEquals(pairs, test.required("df").intValue());
        assertEquals(statistic, test.required("statistic").doubleValue(), 1e-8 * statistic);
    }

    @Test
    void sixEquationsKeepTheirRowsAndTheJsonAlwaysDoes() {
        ogive("fit", file, "cbind(y1:y6) ~ 1").prints("rho(y5,y6)");
        assertEquals(
                covariance(6, 7) / Math.sqrt(covariance(6, 6) * covariance(7, 7)),
                ogive("fit", file, "cbind(y1:y7) ~ 1", "--json").number("rho(y6,y7)", "estimate"),
                1e-8);
    }

    @Test
    void aPosteriorsMatrixHasItsMeansAndItsWorstDiagnostics() {
        List<Object> command = new ArrayList<>(
                List.of("sample", file, "cbind(y1:y7) ~ 1", "--sampler=gibbs", "--warmup=20", "--draws=50"));
        Run text = ogive(command.toArray())
                .succeeds()
                .prints("Smallest bulk ESS of a correlation", "Largest R-hat of a correlation");
        command.add("--json");
        assertEquals(
                ogive(command.toArray()).number("rho(y2,y6)", "estimate"),
                Double.parseDouble(matrix(text.out()).getOrDefault("y2, y6", "").split(" ", -1)[0]),
                5e-4);
    }

    @Test
    void aSavedModelHasTheEquationsWrittenOutAndADotOmitsEveryResponse() throws IOException {
        Path model = folder.resolve("model.json");
        Path three = Data.csv(folder, "a,b,x", "1,2,0", "3,1,1", "2,5,2", "7,3,3", "4,4,5");
        assertEquals(
                "",
                ogive("fit", three, "cbind(a:b) ~ .", "--save", model)
                        .succeeds()
                        .err());
        String json = Files.readString(model);
        assertTrue(json.contains("\"a ~ x\"") && json.contains("\"b ~ x\""), json);
    }

    @Test
    void aSingularMatrixIsNamedByItsEquations() {
        ogive("fit", file, "cbind(y1:y4, total) ~ 1")
                .exits(3, "correlation matrix is singular", "errors of y2, y4 and total become");
        ogive("fit", file, "cbind(y1:y2) ~ 1", "twice: I(2 * y1) ~ 1").exits(3, "the boundary of rho(y1,twice)");
    }

    @Test
    void soIsAnIndefiniteOne() throws IOException {
        String blame = "the matrix of y1, y3 and y4 is singular or indefinite";
        String system = "cbind(y1:y5) ~ 1";
        ogive("fit", file, system, "--constrain", "rho(y1,y3) = rho(y1,y4) = 0.9", "--constrain", "rho(y3,y4) = 0")
                .isRefused(blame);
        Path start = Files.writeString(folder.resolve("start.json"), """
                {"parameters": [{"name": "rho(y1,y3)", "estimate": 0.9}, {"name": "rho(y1,y4)", "estimate": 0.9}]}""");
        ogive("fit", file, system, "--start", start).isRefused(blame);
        ogive(
                        "simulate",
                        "probit(cbind(y1, y2, y3, y4)) ~ 1",
                        "--rows=3",
                        "--set=rho(y1,y3)=0.9",
                        "--set=rho(y1,y4)=0.9",
                        "--set=rho(y3,y4)=0")
                .isRefused(blame);
    }
}
