package io.ogive.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.Result;
import io.ogive.input.ReadOptions;
import io.ogive.input.RowDesign;
import io.ogive.input.prepare.Formulas;
import io.ogive.input.prepare.ModelFrame;
import io.ogive.input.source.DataSource;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** The same rows for Spark and in a file. They are sorted by the response, so partitions lack outcomes and levels. */
final class Sample {
    static final String[] BIVARIATE = {"probit(d) ~ x + z", "e: probit(w > 0) ~ x"};

    private static final StructType SCHEMA = StructType.fromDDL(
            "y double, d boolean, level int, w double, x double, z double, g string, firm long, n int");

    private final List<Row> rows = new ArrayList<>();
    final Path file;

    Sample(int count, Path folder) throws IOException {
        Random random = new Random(8);
        for (int i = 0; i < count; i++) {
            double x = random.nextGaussian();
            double z = random.nextGaussian();
            double e = random.nextGaussian();
            int group = random.nextInt(3);
            double y = 0.5 * x + z + group - 1 + e;
            rows.add(RowFactory.create(
                    y,
                    y > 0,
                    (int) Math.clamp(Math.rint(y), -2, 2),
                    x + 0.6 * e + 0.8 * random.nextGaussian(),
                    i % 97 == 0 ? null : x,
                    z,
                    List.of("b", "a", "c").get(group),
                    (1L << 60) + random.nextInt(40),
                    random.nextInt(3)));
        }
        rows.sort(Comparator.comparingDouble(row -> row.getDouble(0)));
        List<String> lines = new ArrayList<>(List.of(String.join(",", SCHEMA.fieldNames())));
        for (Row row : rows) {
            lines.add(IntStream.range(0, row.length())
                    .mapToObj(c -> row.isNullAt(c) ? "" : row.get(c).toString())
                    .collect(Collectors.joining(",")));
        }
        file = Files.write(folder.resolve("sample.csv"), lines);
    }

    static SparkSession.Builder session(String master, Path folder) {
        return SparkSession.builder()
                .master(master)
                .config("spark.ui.enabled", "false")
                .config("spark.driver.host", "127.0.0.1")
                .config("spark.driver.bindAddress", "127.0.0.1")
                .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString());
    }

    /** In even partitions, and then an empty one if there are several. */
    Dataset<Row> frame(SparkSession spark, int partitions) {
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        var even = context.parallelize(rows, partitions);
        return spark.createDataFrame(partitions == 1 ? even : even.union(context.parallelize(List.of(), 1)), SCHEMA);
    }

    <R> R onOneMachine(RowDesign design, Function<ModelFrame, R> estimator, String... equations) {
        try (ModelFrame data =
                Formulas.of(List.of(equations)).read(DataSource.of(file, ReadOptions.onThreads(1)), design)) {
            return estimator.apply(data);
        }
    }

    static void assertSame(Result expected, OgiveModel model) {
        assertEquals(expected.names(), model.names());
        assertEquals(expected.observations(), model.observations());
        double[] estimates = model.coefficients();
        double[] errors = model.standardErrors();
        for (int p = 0; p < errors.length; p++) {
            double error = expected.standardErrors()[p];
            assertEquals(
                    expected.coefficients()[p],
                    estimates[p],
                    1e-8 * error,
                    expected.names().get(p));
            assertEquals(error, errors[p], 1e-8 * error, expected.names().get(p));
        }
    }
}
