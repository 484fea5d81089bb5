package io.ogive.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Errors;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.LevelEffects;
import io.ogive.Marginal;
import io.ogive.Method;
import io.ogive.Posterior;
import io.ogive.Precision;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.Status;
import io.ogive.input.ReadOptions;
import io.ogive.input.RowDesign;
import io.ogive.input.prepare.Formulas;
import io.ogive.input.prepare.ModelFrame;
import io.ogive.input.source.DataSource;
import io.ogive.internal.shard.Distributed;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Normal;
import io.ogive.workflow.Data;
import io.ogive.workflow.FittedModel;
import io.ogive.workflow.Specification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LocalSparkTest {
    @TempDir
    static Path folder;

    private static SparkSession spark;
    private static Sample sample;

    @BeforeAll
    static void start() throws IOException {
        spark = Sample.session("local[2]", folder)
                .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .getOrCreate();
        sample = new Sample(1_500, folder);
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            tobit(y, lower=0) ~ x + z + g; 1; oim;;
            tobit(y, lower=0) ~ x + z + g; 3; robust; n;
            tobit(y, lower=0) ~ x + z + g; 11; cluster;; firm
            ordered(level) ~ x + z + g; 2; oim;;
            ordered(level) ~ x + z + g; 7; cluster; n; firm
            probit(d) ~ x + z & w ~ x + g if d; 3; robust;;
            """)
    void aFitIsThatOfOneMachine(String system, int partitions, String errors, String weights, String clusters) {
        String[] equations = system.split(" & ", -1);
        Fitting options = Fitting.defaults().errors(Errors.valueOf(errors.toUpperCase(Locale.ROOT)));
        Fit expected = sample.onOneMachine(
                new RowDesign(weights, false, clusters, null, false), data -> data.fit(options), equations);
        OgiveEstimator estimator = new OgiveEstimator().setEquations(equations).setErrors(errors);
        if (weights != null) {
            estimator.setWeightCol(weights);
        }
        if (clusters != null) {
            estimator.setClusterCol(clusters);
        }
        OgiveModel model = estimator.fit(sample.frame(spark, partitions));
        Sample.assertSame(expected, model);
        assertTrue(
                model.warnings().toString().contains("missing x"),
                model.warnings().toString());
        assertTrue(spark.sparkContext().getPersistentRDDs().isEmpty());
    }

    @Test
    void aListWithMissingResponsesIsThatOfOneMachine() {
        String system = "cbind(w:x) ~ z + g";
        Fit expected = sample.onOneMachine(
                RowDesign.PLAIN.keepingIncomplete(true), data -> data.fit(Fitting.defaults()), system);
        OgiveModel model = new OgiveEstimator()
                .setEquations(system)
                .setMissingResponses("keep")
                .fit(sample.frame(spark, 3));
        Sample.assertSame(expected, model);
        assertTrue(model.table().contains("Kept 16 rows"), model.table());
    }

    @Test
    void aPairwiseFitWithAFactorIsThatOfOneMachine() {
        String[] system = {"ordered(level) ~ x", "tobit(w, lower=0) ~ x", "e: probit(w + z + 2 * n > 3) ~ x"};
        Fitting options = Fitting.defaults().method(Method.PAIRWISE).factors(1);
        Fit expected =
                sample.onOneMachine(new RowDesign(null, false, "firm", null, false), data -> data.fit(options), system);
        OgiveEstimator estimator = new OgiveEstimator()
                .setEquations(system)
                .setMethod("pairwise")
                .setFactors(1)
                .setClusterCol("firm");
        Dataset<Row> data = sample.frame(spark, 2);
        Sample.assertSame(expected, estimator.fit(data));
        assertFails(
                BadInputException.class,
                "in its condition",
                () -> estimator.setEquations("y ~ x", "w ~ x if y > 0").fit(data));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tobit(w, lower=0) ~ x + (1 | level)",
                "w ~ x + (1 + x | level)",
                "e: probit(w + 0.5 * y > 0) ~ x + (1 | g/level)"
            })
    void randomEffectsAreThoseOfOneMachine(String system) {
        Fit expected = sample.onOneMachine(RowDesign.PLAIN, data -> data.fit(Fitting.defaults()), system);
        Dataset<Row> data = sample.frame(spark, 3);
        OgiveModel model = new OgiveEstimator()
                .setEquations(system)
                .setKeepUntrustworthy(true)
                .fit(data);
        assertEquals(expected.names(), model.names());
        assertArrayEquals(expected.coefficients(), model.coefficients(), 1e-5);
        assertArrayEquals(expected.standardErrors(), model.standardErrors(), 1e-5);
    }

    @Test
    void aRandomInterceptIsPredictedAndSampled() {
        Dataset<Row> data = sample.frame(spark, 2).na().drop();
        OgiveEstimator estimator = new OgiveEstimator().setEquations("y ~ x + (1 | g)");
        Fit expected = sample.onOneMachine(RowDesign.PLAIN, rows -> rows.fit(Fitting.defaults()), "y ~ x + (1 | g)");
        LevelEffects levels = expected.levelEffects().getFirst();
        double[] b = expected.coefficients();
        double[] effects = estimator.fit(data).transform(data).collectAsList().stream()
                .mapToDouble(row -> row.<Double>getAs("prediction") - b[0] - b[1] * row.<Double>getAs("x"))
                .sorted()
                .toArray();
        DoubleSummaryStatistics range =
                IntStream.range(0, 3).mapToDouble(levels::estimate).summaryStatistics();
        assertEquals(range.getMin(), effects[0], 1e-5);
        assertEquals(range.getMax(), effects[effects.length - 1], 1e-5);
        Marginal slope = estimator
                .sample(data, Sampling.defaults().chains(2).warmup(16).draws(64))
                .parameter("y~x");
        assertEquals(b[1], slope.mean(), slope.sd());
        assertFails(
                BadInputException.class,
                "crossed effects",
                () -> estimator.setEquations("y ~ (1 | g) + (1 | level)").fit(data));
        assertFails(
                BadInputException.class,
                "absorb()",
                () -> estimator.setEquations("y ~ x + absorb(g)").fit(data));
    }

    @Test
    void twentyEquationsAreThoseOfOneMachine() throws IOException {
        Random random = new Random(20);
        List<String> lines = new ArrayList<>(List.of(
                IntStream.rangeClosed(1, 20).mapToObj(j -> "y" + j).collect(Collectors.joining(",", "x,", ""))));
        for (int row = 0; row < 900; row++) {
            double x = random.nextGaussian();
            double common = 0.5 * x + 0.6 * random.nextGaussian();
            lines.add(IntStream.range(0, 20)
                    .mapToObj(_ -> Double.toString(Math.max(0, common + 0.8 * random.nextGaussian())))
                    .collect(Collectors.joining(",", x + ",", "")));
        }
        Path file = Files.write(folder.resolve("wide.csv"), lines);
        String system = "tobit(y1:y16, lower=0) + probit(cbind(y17:y20) > 0) ~ x";
        Fit expected;
        try (ModelFrame data =
                Formulas.of(List.of(system)).read(DataSource.of(file, ReadOptions.onThreads(1)), RowDesign.PLAIN)) {
            expected = data.fit(Fitting.defaults());
        }
        OgiveModel model = new OgiveEstimator()
                .setEquations(system)
                .fit(spark.read()
                        .option("header", true)
                        .option("inferSchema", true)
                        .csv(file.toString())
                        .repartition(3));
        assertEquals(expected.names(), model.names());
        // The rows are shuffled, so the check of the bias has other random numbers.
        for (int p = 0; p < expected.names().size(); p++) {
            double error = expected.standardErrors()[p];
            assertEquals(expected.coefficients()[p], model.coefficients()[p], 0.05 * error);
            assertEquals(error, model.standardErrors()[p], 0.01 * error);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aChainIsThatOfOneMachine(int equations) {
        String[] system = List.of(Sample.BIVARIATE).subList(0, equations).toArray(String[]::new);
        Sampling options = Sampling.defaults()
                .sampler(Sampler.GIBBS)
                .precision(Precision.DOUBLE)
                .chains(1)
                .warmup(10)
                .draws(20);
        Posterior expected = sample.onOneMachine(RowDesign.PLAIN, data -> data.sample(options), system);
        Posterior posterior = new OgiveEstimator().setEquations(system).sample(sample.frame(spark, 2), options);
        for (String name : expected.names()) {
            assertArrayEquals(expected.draws(name)[0], posterior.draws(name)[0], 1e-9, name);
        }
    }

    @Test
    void aPipelineIsSavedBeforeAndAfterItsFit() throws IOException {
        PipelineStage[] stages = {
            new SQLTransformer().setStatement("SELECT *, 2 * z AS twice FROM __THIS__"),
            new OgiveEstimator().setEquations("probit(d) ~ x + twice").setDetailsCol("all")
        };
        new Pipeline().setStages(stages).save(folder.resolve("pipeline").toString());
        Dataset<Row> data = sample.frame(spark, 2);
        Pipeline.load(folder.resolve("pipeline").toString())
                .fit(data)
                .save(folder.resolve("fitted").toString());
        PipelineModel fitted = PipelineModel.load(folder.resolve("fitted").toString());
        double[] b = sample.onOneMachine(RowDesign.PLAIN, rows -> rows.fit(Fitting.defaults()), "probit(d) ~ x + z")
                .coefficients();
        List<Row> rows = fitted.transform(data.drop("d")).collectAsList();
        assertEquals(1_500, rows.size());
        for (Row row : rows) {
            if (row.getAs("x") == null) {
                assertNull(row.getAs("prediction"));
            } else {
                double linear = b[0] + b[1] * row.<Double>getAs("x") + b[2] * row.<Double>getAs("z");
                assertEquals(Normal.CDF.at(linear), row.<Double>getAs("prediction"), 1e-9);
                assertEquals(
                        linear,
                        row.<String, Double>getJavaMap(row.fieldIndex("all")).get("linear(d)"),
                        1e-9);
            }
        }
    }

    @Test
    void aModelOfTheFirstFormatOpens() {
        OgiveModel model = OgiveModel.load("src/test/resources/model-v1");
        Sample.assertSame(
                sample.onOneMachine(RowDesign.PLAIN, data -> data.fit(Fitting.defaults()), "tobit(y, lower=0) ~ x + g"),
                model);
        assertEquals(
                1_484,
                model.transform(sample.frame(spark, 1)).where("prediction > 0").count());
    }

    @Test
    void whatCannotBeTrustedOrUsedIsRefused() {
        Dataset<Row> data = sample.frame(spark, 2);
        OgiveEstimator separated = new OgiveEstimator().setEquations("probit(d) ~ y");
        assertFails(IllegalStateException.class, "separation", () -> separated.fit(data));
        assertEquals(
                Status.SEPARATION,
                separated.setKeepUntrustworthy(true).fit(data).status());
        for (String[] refusal :
                new String[][] {{"log(y) ~ x", "partition 0"}, {"counts(n) ~ g", "one machine"}, {"y ~ frim", "firm"}
                }) {
            assertFails(
                    BadInputException.class,
                    refusal[1],
                    () -> new OgiveEstimator().setEquations(refusal[0]).fit(data));
        }
    }

    @Test
    void aPartitionThatIsReadAgainMustHaveTheSameRows() {
        Dataset<Row> unstable = spark.range(0, 50, 1, 2).selectExpr("double(reflect('java.lang.Math', 'random')) AS y");
        try (SparkTable table = new SparkTable(
                unstable, new Settings(new OgiveEstimator().setEquations("y ~ 1")).request(unstable.schema()))) {
            spark.sparkContext().getPersistentRDDs().values().foreach(rdd -> rdd.unpersist(true));
            assertFails(
                    BadInputException.class,
                    "other rows",
                    () -> table.estimate(model -> Distributed.fit(model, 50, table, Fitting.defaults())));
        }
    }

    private static void assertFails(Class<? extends RuntimeException> kind, String words, Executable call) {
        String message = assertThrows(kind, call).toString();
        assertTrue(message.contains(words), message);
    }

    @Test
    void hetAndConstraintsAreThoseOfOneMachineAndTheSavedModelIsAModelFile() throws IOException {
        String equation = "tobit(y, lower=0) ~ x + g + het(g)";
        OgiveModel model = new OgiveEstimator()
                .setEquations(equation)
                .setConstraints("y~gb + y~gc = 0")
                .fit(sample.frame(spark, 3));
        Sample.assertSame(
                Specification.of(equation)
                        .constrain("y~gb + y~gc = 0")
                        .fit(Data.file(sample.file))
                        .fit(),
                model);
        model.save(folder.resolve("constrained").toString());
        try (Stream<Path> parts = Files.list(folder.resolve("constrained/data"))) {
            Fit loaded = FittedModel.load(
                            parts.filter(part -> part.getFileName().toString().startsWith("part-"))
                                    .findFirst()
                                    .orElseThrow())
                    .fit();
            assertArrayEquals(model.coefficients(), loaded.coefficients());
            assertEquals(List.of("y~gb + y~gc = 0"), loaded.constraints());
        }
    }
}
