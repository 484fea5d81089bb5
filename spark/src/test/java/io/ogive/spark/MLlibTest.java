package io.ogive.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Normal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.SparkException;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.feature.StringIndexer;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.functions;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** What MLlib's other stages expect of an estimator and its model. */
class MLlibTest {
    @TempDir
    static Path folder;

    private static SparkSession spark;
    private static Dataset<Row> data;
    private static OgiveModel probit;

    @BeforeAll
    static void start() {
        spark = Sample.session("local[2]", folder)
                .config("spark.sql.shuffle.partitions", "2")
                .getOrCreate();
        data = spark.range(0, 200, 1, 2)
                .selectExpr(
                        "id",
                        "double(sin(id) + cos(3 * id) > 0) AS label",
                        "cos(3 * id) AS x",
                        "sin(7 * id) AS z",
                        "concat('g', id % 3) AS g");
        probit = of("probit(label) ~ x + z").fit(data);
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    private static OgiveEstimator of(String equation) {
        return new OgiveEstimator().setEquations(equation);
    }

    private static OgiveModel model() {
        return probit.copy(ParamMap.empty());
    }

    private static void fails(Class<? extends Exception> kind, String words, Executable call) {
        String message = assertThrows(kind, call).getMessage();
        assertTrue(message.contains(words), message);
    }

    private static double[] predictions(Dataset<Row> scored) {
        return scored.select("prediction").collectAsList().stream()
                .mapToDouble(row -> row.getDouble(0))
                .toArray();
    }

    @Test
    void inputColumnsKeepTheirMetadataAndIdentity() {
        Dataset<Row> indexed = new StringIndexer()
                .setInputCol("g")
                .setOutputCol("code")
                .fit(data)
                .transform(data)
                .as("t");
        Dataset<Row> scored = probit.transform(indexed);
        assertTrue(indexed.schema().apply("code").metadata().contains("ml_attr"));
        assertEquals(indexed.schema().apply("code"), scored.schema().apply("code"));
        assertEquals(probit.transformSchema(indexed.schema()), scored.schema());
        assertEquals(
                indexed.where("id < 5").select("x", "g").collectAsList(),
                scored.where(indexed.col("id").lt(5))
                        .select(indexed.col("x"), scored.col("t.g"))
                        .collectAsList());
        Dataset<Row> twice = model().setPredictionCol("again").transform(scored);
        assertEquals(
                200,
                twice.where(scored.col("prediction").equalTo(twice.col("again")))
                        .count());
        Dataset<Row> next = data.selectExpr("id + 1 AS id", "x AS previous");
        assertEquals(
                199,
                scored.join(next, "id")
                        .where("abs(previous - cos(3 * (id - 1))) < 1e-12")
                        .count());
        assertEquals(200, data.join(scored, "id").count());
        assertEquals(200, twice.select(indexed.col("code")).count());
        Dataset<Row> plain = probit.transform(data);
        assertEquals(200, data.join(plain, "id").count());
        assertEquals(200, plain.join(data, "id").count());
        assertEquals(400, plain.union(plain).count());
    }

    @Test
    void aCachedInputIsNotComputedAgain() {
        Dataset<Row> random = data.selectExpr("double(reflect('java.lang.Math', 'random')) AS x", "z")
                .cache();
        assertEquals(
                random.collectAsList(),
                probit.transform(random).drop("prediction").collectAsList());
        random.unpersist();
    }

    @Test
    void aQueryWithACommonTableAndAStreamAreScored() {
        Dataset<Row> query = spark.sql("WITH c AS (SELECT 0D AS x, 0D AS z) SELECT * FROM c UNION ALL SELECT * FROM c");
        double p = Normal.CDF.at(probit.coefficients()[0]);
        assertArrayEquals(new double[] {p, p}, predictions(probit.transform(query)), 1e-12);
        Dataset<Row> stream = spark.readStream().format("rate").load().selectExpr("sin(value) AS x", "value AS z");
        assertTrue(probit.transform(stream).select(stream.col("x")).isStreaming());
    }

    @Test
    void everyParamButTheEquationsHasADefaultThatChangesNothing() {
        OgiveEstimator estimator = of("probit(label) ~ x + z");
        assertEquals(
                List.of("equations"),
                Arrays.stream(estimator.params())
                        .filter(param -> !estimator.hasDefault(param))
                        .map(Param::name)
                        .toList());
        OgiveModel explicit = estimator.fit(data, estimator.extractParamMap());
        assertArrayEquals(probit.standardErrors(), explicit.standardErrors());
        assertEquals(
                List.of("id", "label", "x", "z", "g", "prediction"),
                List.of(explicit.transform(data).columns()));
        OgiveModel old = OgiveModel.load("src/test/resources/model-v1");
        assertEquals("prediction", old.getOrDefault(old.predictionCol()));
    }

    @Test
    void anEmptyNameSwitchesAColumnOff() {
        OgiveModel silent = model().setPredictionCol("").setDetailsCol("");
        assertEquals(data.schema(), silent.transform(data).schema());
        Row row = silent.setDetailsCol("all").transform(data).first();
        assertEquals(6, row.length());
        assertEquals(
                predictions(probit.transform(data))[0],
                row.<String, Double>getJavaMap(5).get("prob(label=1)"));
    }

    @Test
    void theClassificationEvaluatorsScoreAProbit() {
        OgiveModel model = model().setRawPredictionCol("rawPrediction")
                .setProbabilityCol("probability")
                .setPredictedLabelCol("guess");
        Dataset<Row> scored = model.transform(data);
        assertEquals(model.transformSchema(data.schema()), scored.schema());
        double[] b = probit.coefficients();
        List<Row> rows = scored.collectAsList();
        double[] index = rows.stream()
                .mapToDouble(row -> b[0] + b[1] * row.getDouble(2) + b[2] * row.getDouble(3))
                .toArray();
        double right = 0;
        double pairs = 0;
        double concordant = 0;
        for (int i = 0; i < index.length; i++) {
            double label = rows.get(i).getDouble(1);
            assertArrayEquals(
                    new double[] {-index[i], index[i]},
                    rows.get(i).<Vector>getAs("rawPrediction").toArray(),
                    1e-12);
            right += (index[i] > 0) == (label == 1) ? 1 : 0;
            for (int j = 0; j < index.length; j++) {
                if (label > rows.get(j).getDouble(1)) {
                    pairs++;
                    concordant += index[i] > index[j] ? 1 : 0;
                }
            }
        }
        assertEquals(concordant / pairs, new BinaryClassificationEvaluator().evaluate(scored), 1e-12);
        var classes = new MulticlassClassificationEvaluator().setPredictionCol("guess");
        assertEquals(right / 200, classes.setMetricName("accuracy").evaluate(scored), 1e-12);
        assertEquals(
                -probit.logLikelihood() / 200, classes.setMetricName("logLoss").evaluate(scored), 1e-9);
        Row gap =
                model.transform(spark.sql("SELECT double(NULL) AS x, 1D AS z")).first();
        List.of("rawPrediction", "probability", "guess").forEach(name -> assertNull(gap.getAs(name)));
        fails(
                BadInputException.class,
                "probabilityCol needs a probit",
                () -> of("x ~ z").setProbabilityCol("p").fit(data));
    }

    @Test
    void aRawPredictionIsDividedByTheRowsStandardDeviation() {
        OgiveModel model =
                of("probit(label) ~ x + het(z)").setRawPredictionCol("raw").fit(data);
        double[] b = model.coefficients();
        Row row = model.transform(data).where("id = 3").first();
        double index = (b[0] + b[1] * row.getDouble(2)) / Math.exp(b[2] * row.getDouble(3));
        assertEquals(index, row.<Vector>getAs("raw").apply(1), 1e-12);
        assertEquals(Normal.CDF.at(index), row.<Double>getAs("prediction"), 1e-12);
    }

    @Test
    void aVectorStandsForItsElements() throws IOException {
        VectorAssembler assembler =
                new VectorAssembler().setInputCols(new String[] {"x", "z"}).setOutputCol("features");
        var pipeline = new Pipeline()
                .setStages(new PipelineStage[] {assembler, of("probit(label) ~ features")})
                .fit(data);
        OgiveModel model = (OgiveModel) pipeline.stages()[1];
        assertEquals(List.of("label~(Intercept)", "label~features_0", "label~features_1"), model.names());
        assertArrayEquals(probit.coefficients(), model.coefficients(), 1e-12);
        model.save(folder.resolve("vector").toString());
        OgiveModel loaded = OgiveModel.load(folder.resolve("vector").toString());
        Dataset<Row> bare = vectors("array(x, z)");
        assertArrayEquals(predictions(probit.transform(data)), predictions(loaded.transform(bare)), 1e-12);
        assertArrayEquals(
                probit.coefficients(), of("probit(label) ~ .").fit(bare).coefficients(), 1e-12);
        assertArrayEquals(
                probit.coefficients(),
                of("probit(label) ~ features - features_1")
                        .fit(vectors("array(x, id, z)"))
                        .coefficients(),
                1e-12);
        fails(
                SparkException.class,
                "takes one of size 2",
                () -> loaded.transform(vectors("array(x, id, z)")).collectAsList());
        fails(
                BadInputException.class,
                "cannot stand in exp(features)",
                () -> of("probit(label) ~ exp(features)").fit(bare));
        fails(
                BadInputException.class,
                "features_0",
                () -> of("probit(label) ~ features").fit(bare.selectExpr("*", "1 AS features_0")));
    }

    @Test
    void aRowOfAnEmptyCellHasNoPrediction() {
        Dataset<Row> cells = data.selectExpr("x", "g", "if(id < 100, 'u', 'v') AS h");
        OgiveModel model = of("x ~ g*h").fit(cells.where("g != 'g0' OR h != 'u'"));
        assertEquals(
                List.of("[g0,u]"),
                model.transform(cells).where("prediction IS NULL").select("g", "h").collectAsList().stream()
                        .map(Row::toString)
                        .distinct()
                        .toList());
    }

    /** With no size in the metadata. */
    private static Dataset<Row> vectors(String array) {
        Dataset<Row> arrays = data.selectExpr("label", array + " AS a");
        return arrays.withColumn("features", functions.array_to_vector(arrays.col("a")))
                .drop("a");
    }
}
