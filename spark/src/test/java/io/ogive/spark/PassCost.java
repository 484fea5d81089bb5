package io.ogive.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Iteration;
import io.ogive.Method;
import io.ogive.internal.shard.Distributed;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A benchmark, run only by name, that borrows the tests' class path. It prints what a probit's EM pass costs. */
class PassCost {
    private static final int PASSES = 20;

    @Test
    void measure(@TempDir Path folder) throws IOException {
        assertFalse(
                ManagementFactory.getRuntimeMXBean().getInputArguments().contains("-XX:TieredStopAtLevel=1"),
                "run it as -Dtest=PassCost, which turns the full compiler on");
        try (SparkSession spark = Sample.session("local[2]", folder).getOrCreate()) {
            System.out.println("| Rows | Partitions | Reading and packing (s) | Median pass (ms) |");
            // The first line warms the JVM up.
            for (int[] size :
                    new int[][] {{2_000_000, 2}, {100_000, 2}, {100_000, 100}, {10_000_000, 20}, {20_000_000, 20}}) {
                String[] columns = Stream.concat(
                                Stream.of("randn(0) AS e"),
                                IntStream.range(1, 10).mapToObj(c -> "randn(" + 1_000 * c + ") AS x" + c))
                        .toArray(String[]::new);
                Dataset<Row> data = spark.range(0, size[0], 1, size[1])
                        .selectExpr(columns)
                        .selectExpr("*", "int(e + 2 * x1 > 0) AS y")
                        .drop("e");
                OgiveEstimator estimator = new OgiveEstimator().setEquations("probit(y) ~ .");
                long start = System.nanoTime();
                try (SparkTable table = new SparkTable(data, new Settings(estimator).request(data.schema()))) {
                    long[] packed = new long[1];
                    Fitting options = Fitting.defaults()
                            .method(Method.EM)
                            .maxIterations(PASSES)
                            .listener(_ -> packed[0] = packed[0] == 0 ? System.nanoTime() : packed[0]);
                    Fit fit = table.estimate(model -> Distributed.fit(model, size[0], table, options));
                    List<Iteration> steps = fit.history();
                    assertEquals(PASSES, fit.iterations());
                    double[] times = IntStream.range(0, PASSES)
                            .mapToDouble(i ->
                                    steps.get(i + 1).seconds() - steps.get(i).seconds())
                            .sorted()
                            .toArray();
                    System.out.printf(
                            "| %,d | %d | %.1f | %.0f |%n",
                            size[0], size[1], (packed[0] - start) * 1e-9, 1e3 * times[PASSES / 2]);
                }
            }
        }
    }
}
