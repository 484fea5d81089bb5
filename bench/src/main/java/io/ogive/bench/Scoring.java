package io.ogive.bench;

import io.ogive.workflow.Data;
import io.ogive.workflow.FittedModel;
import io.ogive.workflow.FormulaScorer;
import io.ogive.workflow.Specification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** One row of ten columns through a loaded model's scorer. {@code -prof gc} shows that it allocates nothing. */
@SuppressWarnings("NullAway.Init") // JMH calls the set-up method first.
public class Scoring extends Suite {
    private static final int ROWS = 1_024;
    private static final int COLUMNS = 10;

    @Param({"tobit(y, lower=0) ~ .", "probit(y > 0) ~ .", "tobit(y, lower=0) ~ . + I(x1^2) + x2:x3 + I(x4 > 0)"})
    public String equation;

    private FormulaScorer scorer;
    private double[][] rows;
    private double[] predictions;
    private int next;

    @Setup
    public void load() throws IOException {
        Random random = new Random(1);
        rows = new double[ROWS][];
        Arrays.setAll(
                rows,
                _ -> DoubleStream.generate(random::nextGaussian).limit(COLUMNS).toArray());
        Map<String, double[]> columns = new LinkedHashMap<>();
        for (int c = 0; c < COLUMNS; c++) {
            int column = c;
            columns.put(
                    "x" + c, Arrays.stream(rows).mapToDouble(row -> row[column]).toArray());
        }
        columns.put(
                "y",
                Arrays.stream(rows)
                        .mapToDouble(row -> 0.3 * Arrays.stream(row).sum() + random.nextGaussian())
                        .toArray());
        Path file = Files.createTempFile("ogive-", ".json");
        try {
            Specification.of(equation).fit(Data.columns(columns)).save(file);
            scorer = FittedModel.load(file).scorer();
        } finally {
            Files.delete(file);
        }
        predictions = new double[scorer.names().size()];
    }

    @Benchmark
    public double[] row() {
        next = (next + 1) % ROWS;
        scorer.score(rows[next], predictions);
        return predictions;
    }
}
