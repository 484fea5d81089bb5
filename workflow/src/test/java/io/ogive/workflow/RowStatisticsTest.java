package io.ogive.workflow;

import static io.ogive.workflow.RowStatistic.INTERVALS;
import static io.ogive.workflow.RowStatistic.JOINT;
import static io.ogive.workflow.RowStatistic.LEVELS;
import static io.ogive.workflow.RowStatistic.MILLS;
import static io.ogive.workflow.RowStatistic.RESIDUALS;
import static io.ogive.workflow.RowStatistic.SCORES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Fit;
import io.ogive.Group;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Normal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The further columns of predictions, against R, quadrature and finite differences. */
class RowStatisticsTest {
    private static final int ROWS = 600;

    private final Random random = new Random(5);
    private final double[] x = column(_ -> random.nextGaussian());
    private final double[] z = column(_ -> random.nextGaussian());
    private final double[] u = column(_ -> random.nextGaussian());
    private final double[] effects = column(_ -> random.nextGaussian());
    private final double[] d = column(i -> 0.3 + z[i] + u[i] > 0 ? 1 : 0);
    private final double[] y =
            column(i -> Math.exp(1 + 0.5 * x[i] + 0.4 * u[i] + 0.3 * effects[i / 6] + 0.5 * random.nextGaussian()));
    private final Data data = Data.columns(Map.of(
            "x",
            x,
            "z",
            z,
            "d",
            d,
            "y",
            y,
            "b",
            column(i -> x[i] - 0.6 * u[i] + random.nextGaussian() > 0 ? 1 : 0),
            "k",
            column(i -> Math.clamp(Math.round(1 + 0.5 * x[i] + 0.5 * u[i] + random.nextGaussian()), 0, 2)),
            "id",
            column(i -> Math.floorDiv(i, 6)),
            "w",
            column(i -> 1 + i % 3)));

    private static double[] column(IntToDoubleFunction value) {
        return IntStream.range(0, ROWS).mapToDouble(value).toArray();
    }

    private static Data example(String name) {
        Path folder = Files.isDirectory(Path.of("examples")) ? Path.of("examples") : Path.of("..", "examples");
        return Data.file(folder.resolve(name + ".csv"));
    }

    /** The expected values come from row_statistics.R. R's ordered probit has a numerical Hessian. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            probit; mroz; 1e-5; probit(lfp) ~ education * city + log(fincome) + age + I(age^2)
            tobit; mroz; 1e-5; tobit(hours, lower=0) ~ education * city + log(fincome) + age + I(age^2)
            ordered; fair; 1e-4; ordered(rating) ~ gender * religiousness + log(yearsmarried)
            """)
    void agreesWithMarginaleffectsAndSandwich(String model, String file, double tolerance, String equation)
            throws IOException {
        PredictedColumns columns =
                Specification.of(equation).fit(example(file)).predict(example(file), INTERVALS, RESIDUALS, SCORES);
        List<String[]> expected;
        try (InputStream in = Objects.requireNonNull(getClass().getResourceAsStream("row_statistics.csv"))) {
            expected = new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .map(line -> line.split(",", -1))
                    .filter(cells -> cells[0].equals(model))
                    .toList();
        }
        assertTrue(expected.size() >= 50);
        for (String[] cells : expected) {
            double value = Double.parseDouble(cells[3]);
            double actual = columns.column(cells[1])[Integer.parseInt(cells[2]) - 1];
            // An end of an interval can lie near zero, with the error of the larger numbers that made it.
            assertEquals(value, actual, tolerance * Math.max(0.01, Math.abs(value)), String.join(" ", cells));
        }
    }

    @Test
    void aProbitsIntervalIsThatOfItsIndexFarIntoBothTails() {
        Data far = Data.columns(Map.of("z", new double[] {-25, -9, 0, Double.NaN, 9, 25, 500}));
        PredictedColumns columns = Specification.of("probit(d) ~ z").fit(data).predict(far, INTERVALS, MILLS);
        for (int row : new int[] {0, 1, 2, 4, 5}) {
            double index = columns.column("linear(d)")[row];
            double error = density(index) * columns.column("se(linear(d))")[row];
            assertEquals(1, columns.column("se(prob(d=1))")[row] / error, 1e-6);
            assertEquals(
                    1, columns.column("lower(prob(d=1))")[row] / cdf(columns.column("lower(linear(d))")[row]), 1e-4);
            assertEquals(1, columns.column("mills(d=1)")[row] * cdf(index) / density(index), 1e-9);
            assertEquals(1, columns.column("mills(d=0)")[row] * cdf(-index) / density(index), 1e-9);
        }
        assertTrue(columns.names().stream().allMatch(name -> Double.isNaN(columns.column(name)[3])));
        assertEquals(Double.NaN, columns.column("lower(prob(d=1))")[6]);
        assertTrue(columns.warnings().getLast().contains("prob(d=1) in 1 row"), columns.warnings()::toString);
    }

    @Test
    void aSelectedAndCensoredLogHasTheLevelAndResidualsOfQuadrature() {
        FittedModel model = Specification.of("probit(d) ~ z", "tobit(log(y), lower=0.5, upper=2) ~ x if d == 1")
                .fit(data);
        PredictedColumns columns = model.predict(data, INTERVALS, LEVELS, RESIDUALS, MILLS);
        Fit fit = model.fit();
        for (int row = 0; row < 12; row++) {
            int i = row;
            ToDoubleFunction<double[]> level =
                    theta -> selectedMean(theta, i, -9, 9, v -> Math.exp(Math.clamp(v, 0.5, 2)));
            assertEquals(level.applyAsDouble(fit.coefficients()), columns.column("level(y|d=1)")[i], 1e-5);
            assertEquals(1, columns.column("se(level(y|d=1))")[i] / deltaMethod(fit, level), 1e-3);
            double log = Math.log(y[i]);
            double shown = log < 0.5
                    ? selectedMean(fit.coefficients(), i, -9, 0.5, v -> v)
                    : log > 2 ? selectedMean(fit.coefficients(), i, 2, 9, v -> v) : log;
            double generalised = shown - selectedMean(fit.coefficients(), i, -9, 9, v -> v);
            assertEquals(d[i] == 1 ? generalised : Double.NaN, columns.column("generalised(y|d=1)")[i], 1e-5);
            double plain = Math.clamp(log, 0.5, 2) - columns.column("mean(y|d=1)")[i];
            assertEquals(d[i] == 1 ? plain : Double.NaN, columns.column("residual(y|d=1)")[i], 1e-12);
            assertEquals(
                    columns.column("mean(y|uncensored)")[i],
                    columns.column("linear(y)")[i] + fit.coefficients()[4] * columns.column("mills(y)")[i],
                    1e-12);
        }
        assertInside(columns, "mean(y|d=1)", 0.5, 2);
        assertInside(columns, "level(y)", Math.exp(0.5), Math.exp(2));
        assertInside(columns, "prob(y uncensored|d=1)", 0, 1);
    }

    /** By the midpoint rule, the mean of a function of the latent variable in a range, given selection. */
    private double selectedMean(double[] theta, int row, double from, double to, DoubleUnaryOperator function) {
        double rho = theta[5];
        double sum = 0;
        double total = 0;
        for (int step = 0; step < 9_000; step++) {
            double latent = from + (to - from) * (step + 0.5) / 9_000;
            double e = (latent - theta[2] - theta[3] * x[row]) / theta[4];
            double weight = density(e) * cdf((theta[0] + theta[1] * z[row] + rho * e) / Math.sqrt(1 - rho * rho));
            sum += weight * function.applyAsDouble(latent);
            total += weight;
        }
        return sum / total;
    }

    @Test
    void anAverageGroupsLevelHasBothVariances() {
        FittedModel model = Specification.of("log10(y) ~ x + (1 | id)").fit(data);
        PredictedColumns columns = model.predict(data, Group.AVERAGE, Set.of(LEVELS, INTERVALS));
        ToDoubleFunction<double[]> level =
                t -> Math.pow(10, t[0] + t[1] * x[0] + Math.log(10) * (t[2] * t[2] + t[3] * t[3]) / 2);
        assertEquals(level.applyAsDouble(model.fit().coefficients()), columns.column("level(y)")[0], 1e-10);
        assertEquals(deltaMethod(model.fit(), level), columns.column("se(level(y))")[0], 1e-7);
        assertRefused("known random effects", model, INTERVALS);
        assertRefused("random or absorbed effects", model, SCORES);
    }

    @Test
    void aMixturesLevelAveragesItsClasses() {
        FittedModel model =
                Specification.of("log1p(y) ~ x").classes(2).starts(2).fit(data);
        List<String> names = model.fit().names();
        ToDoubleFunction<double[]> level = t -> IntStream.of(1, 2)
                        .mapToDouble(k -> t[names.indexOf("share[" + k + "]")]
                                * Math.exp(t[names.indexOf("y~(Intercept)[" + k + "]")]
                                        + t[names.indexOf("y~x[" + k + "]")] * x[0]
                                        + Math.pow(t[names.indexOf("sigma(y)[" + k + "]")], 2) / 2))
                        .sum()
                - 1;
        PredictedColumns columns = model.predict(data, LEVELS, INTERVALS);
        assertEquals(level.applyAsDouble(model.fit().coefficients()), columns.column("level(y)")[0], 1e-10);
        assertEquals(deltaMethod(model.fit(), level), columns.column("se(level(y))")[0], 1e-7);
        assertRefused("a mixture", model, MILLS);
    }

    @Test
    void jointProbabilitiesAreTheLikelihoodAndAddUpToTheMargins() {
        FittedModel model = Specification.of("probit(d) ~ z", "probit(b) ~ x", "ordered(k) ~ x")
                .fit(data);
        Data few = Data.columns(Map.of("x", new double[] {0.4, Double.NaN}, "z", new double[] {-0.7, 1}));
        PredictedColumns columns = model.predict(few, JOINT, INTERVALS);
        List<String> names = model.fit().names();
        ToDoubleFunction<double[]> given = t -> {
            double rho = t[names.indexOf("rho(d,b)")];
            double start = -(t[0] - 0.7 * t[1]);
            return IntStream.range(0, 9_000)
                            .mapToDouble(step -> start + (step + 0.5) / 1_000)
                            .map(e ->
                                    density(e) * cdf((t[2] + 0.4 * t[3] + rho * e) / Math.sqrt(1 - rho * rho)) / 1_000)
                            .sum()
                    / cdf(-start);
        };
        assertEquals(given.applyAsDouble(model.fit().coefficients()), columns.column("prob(b=1|d=1)")[0], 1e-7);
        assertEquals(deltaMethod(model.fit(), given), columns.column("se(prob(b=1|d=1))")[0], 1e-7);
        ToDoubleFunction<String> p = event -> columns.column("prob(" + event + ")")[0];
        assertEquals(p.applyAsDouble("k=1"), p.applyAsDouble("d=0 & k=1") + p.applyAsDouble("d=1 & k=1"), 1e-12);
        assertEquals(p.applyAsDouble("d=1 & k=2") / p.applyAsDouble("k=2"), p.applyAsDouble("d=1|k=2"), 1e-12);
        assertEquals(Double.NaN, columns.column("prob(d=1 & b=1)")[1]);

        PredictedColumns all = model.predict(data, Group.KNOWN, Set.of(JOINT), "d", "b", "k");
        double sum = IntStream.range(0, ROWS)
                .mapToDouble(i -> Math.log(all.column(Stream.of("d", "b", "k")
                        .map(name -> name + "=" + all.kept(name).get(i))
                        .collect(Collectors.joining(" & ", "prob(", ")")))[i]))
                .sum();
        assertEquals(model.fit().logLikelihood(), sum, 1e-7);
    }

    /** Each is σ² times the score of the intercept. */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            y: probit(d) ~ x
            y: interval(floor(y), ceiling(y)) ~ x
            y: truncated(tobit(log(y), upper=2), lower=0.3) ~ x if log(y) > 0.3
            y: exponential(y, d) ~ x
            """)
    void generalisedResidualsAreScores(String equation) {
        FittedModel model = Specification.of(equation).fit(data);
        PredictedColumns columns = model.predict(data, RESIDUALS, SCORES);
        double sigma = model.fit().coefficients().length > 2 ? model.fit().coefficients()[2] : 1;
        double[] scores = columns.column("score(y~(Intercept))");
        assertArrayEquals(column(i -> sigma * sigma * scores[i]), columns.column("generalised(y)"), 1e-9);
    }

    @Test
    void scoresSumToZeroAndGiveTheRobustErrors() {
        Specification system = Specification.of("probit(d) ~ z + het(x)", "log(y) ~ x if d == 1");
        Fit robust = system.samplingWeights("w").fit(data).fit();
        FittedModel model = system.frequencyWeights("w").fit(data);
        PredictedColumns columns = system.samplingWeights("w").fit(data).predict(data, SCORES);
        double[][] scores = robust.names().stream()
                .map(name -> columns.column("score(" + name + ")"))
                .toArray(double[][]::new);
        for (int p = 0; p < scores.length; p++) {
            double[] bread = model.fit().covariance()[p];
            double[] influence = column(i -> IntStream.range(0, bread.length)
                    .mapToDouble(q -> bread[q] * scores[q][i])
                    .sum());
            double error = Math.sqrt(Arrays.stream(influence).map(v -> v * v).sum() * ROWS / (ROWS - 1));
            assertEquals(0, Arrays.stream(influence).sum() / error, 1e-5);
            assertEquals(1, error / robust.standardErrors()[p], 1e-5);
        }
    }

    @Test
    void aChoiceOfTwoHasAProbitsIntervals() {
        Data pairs = Data.columns(Map.of(
                "pick", Arrays.stream(d).mapToObj(v -> v == 1 ? "b" : "a").toList(), "z", z));
        PredictedColumns choice = Specification.of("multinomial(pick) ~ z")
                .fit(pairs)
                .predict(pairs, Group.KNOWN, Set.of(INTERVALS, SCORES), "pick");
        PredictedColumns probit = Specification.of("probit(d) ~ z").fit(data).predict(data, INTERVALS, SCORES);
        double[] lower = choice.column("lower(prob(pick))");
        assertArrayEquals(probit.column("lower(prob(d=1))"), column(i -> lower[2 * i + 1]), 1e-6);
        double[] scores = choice.column("score(pick~z[b])");
        assertArrayEquals(probit.column("score(d~z)"), column(i -> scores[2 * i]), 1e-6);
        assertArrayEquals(d, column(i -> choice.kept("pick").get(2 * i + 1).equals("b") ? 1 : 0));
    }

    @Test
    void keptColumnsAreSpelledAsInTheFile(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("new.csv"), "id,z,note\n007,1.50,\"a, b\"\n9007199254740993,,NA\n1e3,2,\n");
        PredictedColumns columns = Specification.of("probit(d) ~ z")
                .fit(data)
                .predict(Data.file(file), Group.KNOWN, Set.of(), "id", "z", "note");
        assertEquals(List.of("007", "9007199254740993", "1e3"), columns.kept("id"));
        assertEquals(List.of("1.50", "", "2"), columns.kept("z"));
        assertEquals(List.of("a, b", "NA", ""), columns.kept("note"));
    }

    @Test
    void whatDoesNotApplyIsRefusedByName() {
        FittedModel linear = Specification.of("y ~ x").fit(data);
        assertRefused("no Mills ratios", linear, MILLS);
        assertRefused("no levels", linear, LEVELS);
        assertRefused("no joint probabilities", linear, JOINT);
        assertRefused(
                "d is a regressor of b",
                Specification.of("probit(d) ~ z", "probit(b) ~ x + d").fit(data),
                JOINT);
        assertRefused("absorbed effects", Specification.of("y ~ x + absorb(id)").fit(data), INTERVALS);
        assertRefused(
                "the data that were fitted",
                Specification.of("y ~ x").fit(Data.columns(Map.of("y", y, "x", z))),
                SCORES);
        assertTrue(assertThrows(BadInputException.class, () -> linear.predict(Data.columns(Map.of("x", x)), RESIDUALS))
                .getMessage()
                .contains("no column y"));
    }

    private void assertRefused(String cause, FittedModel model, RowStatistic statistic) {
        String message = assertThrows(BadInputException.class, () -> model.predict(data, statistic))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    private static void assertInside(PredictedColumns columns, String name, double least, double most) {
        double[] lower = columns.column("lower(" + name + ")");
        double[] value = columns.column(name);
        double[] upper = columns.column("upper(" + name + ")");
        for (int i = 0; i < ROWS; i++) {
            assertTrue(least < lower[i] && lower[i] < value[i] && value[i] < upper[i] && upper[i] < most, name);
        }
    }

    private static double deltaMethod(Fit fit, ToDoubleFunction<double[]> function) {
        double[] gradient = new double[fit.names().size()];
        for (int p = 0; p < gradient.length; p++) {
            double[] theta = fit.coefficients();
            theta[p] += 1e-5;
            double up = function.applyAsDouble(theta);
            theta[p] -= 2e-5;
            gradient[p] = (up - function.applyAsDouble(theta)) / 2e-5;
        }
        double variance = 0;
        for (int p = 0; p < gradient.length; p++) {
            for (int q = 0; q < gradient.length; q++) {
                variance += gradient[p] * fit.covariance()[p][q] * gradient[q];
            }
        }
        return Math.sqrt(variance);
    }

    private static double density(double value) {
        return Math.exp(-value * value / 2) / Math.sqrt(2 * Math.PI);
    }

    private static double cdf(double value) {
        return Normal.CDF.at(value);
    }
}
