package io.ogive.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.DrawListener;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.kernel.BadInputException;
import io.ogive.workflow.internal.store.ModelFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/** Column types, refusals, failures and interrupts. None leaves anything cached. */
class EdgeCasesTest {
    @TempDir
    static Path folder;

    private static SparkSession spark;
    private static Dataset<Row> data;
    private static volatile Thread caller;

    @BeforeAll
    static void start() {
        spark = Sample.session("local[2]", folder).getOrCreate();
        data = spark.range(0, 200, 1, 2).selectExpr("id", "sin(id) AS y", "cos(3 * id) AS x");
    }

    @AfterAll
    static void stop() {
        spark.stop();
    }

    @AfterEach
    void nothingIsCached() {
        List<Object> cached = List.copyOf(JavaSparkContext.fromSparkContext(spark.sparkContext())
                .getPersistentRDDs()
                .keySet());
        cached.forEach(id -> spark.sparkContext().unpersistRDD((Integer) id, true));
        assertEquals(List.of(), cached);
    }

    private static OgiveEstimator of(String equation) {
        return new OgiveEstimator().setEquations(equation);
    }

    private static void refused(String words, Executable call) {
        String message = assertThrows(BadInputException.class, call).getMessage();
        assertTrue(message.contains(words), message);
    }

    @Test
    void aFloatIsItsShortDecimalOrElseExact() {
        // The last needs eight digits, and so stands for no short decimal.
        Dataset<Row> floats = spark.sql("SELECT * FROM VALUES (0.1F), (1234.567F), (0.33333334F) AS t(x)");
        OgiveModel line = of("y ~ 0 + x").fit(data);
        double slope = line.coefficients()[0];
        assertArrayEquals(
                new double[] {0.1, 1234.567, 0.33333334F},
                line.transform(floats).collectAsList().stream()
                        .mapToDouble(row -> row.getDouble(1) / slope)
                        .toArray(),
                1e-12);
    }

    @Test
    void truthValuesAreNamedAsInAParquetFile() {
        assertEquals(
                List.of("y~(Intercept)", "y~bTRUE", "sigma(y)"),
                of("y ~ b").fit(data.selectExpr("y", "x > 0 AS b")).names());
    }

    @Test
    void aTimestampIsNoFactor() {
        refused("timestamp", () -> of("y ~ t").fit(data.selectExpr("y", "timestamp_seconds(id % 3) AS t")));
    }

    @Test
    void anEmptyColumnNameMeansNoneAsInMLlib() {
        assertEquals(
                200, of("y ~ x").setWeightCol("").setClusterCol("").fit(data).observations());
    }

    @Test
    void whatNeedsOneMachineSaysSo() {
        refused("one machine", () -> of("multinomial(y, id=id, alt=x) ~ 1").fit(data));
        refused("one machine", () -> of("y ~ x").setMethod("sequential").fit(data));
    }

    @Test
    void anUnseenLevelIsNamedWithItsRowInAnyBatch() {
        OgiveModel model = of("y ~ g").fit(data.selectExpr("y", "if(x > 0, 'east', 'west') AS g"));
        Dataset<Row> others = spark.range(0, 9_000, 1, 1).selectExpr("if(id = 8499, 'south', 'east') AS g");
        String message = assertThrows(
                        SparkException.class, () -> model.transform(others).collectAsList())
                .getMessage();
        assertTrue(
                message.contains("row 8500 of partition 0"),
                message.lines().findFirst().orElseThrow());
    }

    @Test
    void aSavedModelThatLacksAnEstimateIsRefused() throws IOException {
        String saved = Files.readString(Path.of("src/test/resources/model-v1/data/part-00000.txt"));
        refused("damaged", () -> ModelFile.parse(saved.replaceFirst("\"estimate\"", "\"other\"")));
        refused("damaged", () -> ModelFile.parse(saved.replaceFirst("\"estimate\":[^,]*", "\"estimate\":null")));
        refused("format version 3", () -> ModelFile.parse(saved.replace("\"format\":1", "\"format\":3")));
    }

    @Test
    void aSourceThatFailsEndsTheFit() {
        spark.udf()
                .register(
                        "unreadable",
                        (UDF1<Long, Double>) _ -> {
                            throw new IOException("unreadable");
                        },
                        DataTypes.DoubleType);
        assertThrows(SparkException.class, () -> of("y ~ x").fit(data.selectExpr("y", "unreadable(id) AS x")));
    }

    @Test
    void anInterruptBetweenJobsEndsTheCall() {
        Sampling options = Sampling.defaults().sampler(Sampler.GIBBS).warmup(0).listener(new DrawListener() {
            @Override
            public void draw(int chain, int draw, double[] values) {
                Thread.currentThread().interrupt();
            }
        });
        assertThrows(CancellationException.class, () -> of("probit(y > 0) ~ x").sample(data, options));
        assertTrue(Thread.interrupted());
    }

    @Test
    void anInterruptDuringAJobEndsTheCall() {
        caller = Thread.currentThread();
        spark.udf()
                .register(
                        "interrupting",
                        (UDF1<Long, Double>) id -> {
                            if (id == 0) {
                                caller.interrupt();
                            }
                            return (double) id;
                        },
                        DataTypes.DoubleType);
        assertThrows(CancellationException.class, () -> of("y ~ x").fit(data.selectExpr("y", "interrupting(id) AS x")));
        assertTrue(Thread.interrupted());
    }

    @Test
    void theProgramRefusesItsPathsBeforeItFits() {
        PrintStream unread = new PrintStream(new ByteArrayOutputStream(), true, UTF_8);
        String absent = folder.resolve("absent").toString();
        refused("absent", () -> FitParquet.run(spark, List.of(absent, "y ~ x"), unread, unread));
        refused(
                "exists",
                () -> FitParquet.run(spark, List.of(absent, "y ~ x", "--save", folder.toString()), unread, unread));
    }
}
