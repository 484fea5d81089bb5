package io.ogive;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.testing.Data;
import io.ogive.testing.Latents;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Predictions as a service uses them: from many threads, a row at a time, and from whatever fit it was given. */
class SharedPredictionsTest {
    private static final int ROWS = 4_000;

    @Test
    void eightThreadsReadWhatOneDoes() throws InterruptedException, ExecutionException {
        Model model = Latents.simulate(1, ROWS).selection();
        Predictions predictions = model.predict(model.fit());
        List<Column> columns = new ArrayList<>(predictions.columns().values());
        columns.addAll(predictions.given("y", "y0", 1).values());
        columns.add(predictions.draw("y", 3));
        try (ExecutorService pool = Executors.newFixedThreadPool(8)) {
            for (Column column : columns) {
                double[] expected = byRow(column);
                List<Callable<double[]>> readers = IntStream.range(0, 8)
                        .<Callable<double[]>>mapToObj(_ -> () -> byRow(column))
                        .toList();
                for (Future<double[]> read : pool.invokeAll(readers)) {
                    assertArrayEquals(expected, read.get());
                }
            }
        }
    }

    @Test
    void scoringRowsOneByOneTakesNoMoreDirectMemory() throws ReflectiveOperationException {
        Fit fit = Data.simulate(2, 200, 1, 0.3, 1).tobit().fit();
        Runnable score = () -> byRow(Tobit.of(new double[] {0}, new double[][] {{0.5}})
                .lower(0)
                .predict(fit)
                .columns()
                .get("mean(y)"));
        for (int row = 0; row < 100; row++) {
            score.run();
        }
        long before = directBytes();
        for (int row = 0; row < 100; row++) {
            score.run();
        }
        assertTrue(directBytes() <= before, "it grew by " + (directBytes() - before) + " bytes");
    }

    @Test
    void anUntrustworthyFitIsNamedInTheWarnings() {
        Equation model = Data.simulate(2, 200, 1, 0.3, 1).tobit();
        assertEquals(List.of(), model.predict(model.fit()).warnings());
        Fit unfinished = model.fit(Fitting.defaults().method(Method.EM).maxIterations(1));
        assertEquals(
                List.of("these predictions cannot be trusted: "
                        + unfinished.problem().orElseThrow()),
                model.predict(unfinished).warnings());
    }

    private static double[] byRow(Column column) {
        double[] values = new double[(int) column.size()];
        double[] one = new double[1];
        for (int row = 0; row < values.length; row++) {
            column.read(row, 1, one);
            values[row] = one[0];
        }
        return values;
    }

    /** By reflection, because the module under test does not read the management modules. */
    private static long directBytes() throws ReflectiveOperationException {
        Class<?> kind = Class.forName("java.lang.management.BufferPoolMXBean");
        long bytes = 0;
        for (Object pool : (List<?>) Class.forName("java.lang.management.ManagementFactory")
                .getMethod("getPlatformMXBeans", Class.class)
                .invoke(null, kind)) {
            bytes += (Long) kind.getMethod("getMemoryUsed").invoke(pool);
        }
        return bytes;
    }
}
