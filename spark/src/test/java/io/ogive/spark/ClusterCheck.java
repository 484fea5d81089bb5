package io.ogive.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Posterior;
import io.ogive.Sampler;
import io.ogive.Sampling;
import io.ogive.input.RowDesign;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Run by the profile {@code cluster}, after the jar is built. */
class ClusterCheck {
    private static final String JAR =
            Path.of("target", "ogive-spark-all.jar").toAbsolutePath().toString();
    private static final String FLAGS = "--add-modules=jdk.incubator.vector --enable-native-access=ALL-UNNAMED";
    private static final String TOBIT = "tobit(y, lower=0) ~ x + z + g";

    @Test
    @Timeout(value = 6, unit = TimeUnit.MINUTES)
    void fitsAndChainsOutliveAnExecutor(@TempDir Path folder) throws Exception {
        Sample sample = new Sample(1_500, folder);
        String parquet = folder.resolve("data.parquet").toString();
        Fit expected = sample.onOneMachine(RowDesign.PLAIN, data -> data.fit(Fitting.defaults()), TOBIT);
        try (Cluster cluster = new Cluster(folder.resolve("spark"))) {
            try (SparkSession spark = Sample.session(cluster.url, folder)
                    .config("spark.jars", JAR)
                    .config("spark.executor.memory", "600m")
                    .config("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")
                    .config("spark.sql.files.minPartitionNum", "4")
                    .getOrCreate()) {
                sample.frame(spark, 4).write().parquet(parquet);
                Dataset<Row> data = spark.read().parquet(parquet);

                OgiveEstimator tobit = new OgiveEstimator().setEquations(TOBIT);
                OgiveModel unbroken = tobit.fit(data);
                Sample.assertSame(expected, unbroken);
                OgiveModel broken = withKill(spark, cluster, 1, 6, 0, () -> tobit.fit(data));
                assertArrayEquals(unbroken.coefficients(), broken.coefficients());
                assertArrayEquals(unbroken.covariance(), broken.covariance());

                // Most of these jobs are sweeps, and the kill comes among the last of them.
                Sampling options = Sampling.defaults()
                        .sampler(Sampler.GIBBS)
                        .chains(2)
                        .warmup(20)
                        .draws(60);
                OgiveEstimator system = new OgiveEstimator().setEquations(Sample.BIVARIATE);
                Jobs count = new Jobs(Integer.MAX_VALUE, () -> {});
                Posterior steady = count.during(spark, () -> system.sample(data, options));
                Posterior shaken =
                        withKill(spark, cluster, 2, count.ended.get() - 40, 20, () -> system.sample(data, options));
                assertArrayEquals(steady.coefficients(), shaken.coefficients());
                assertArrayEquals(steady.covariance(), shaken.covariance());
            }
            Process submit = cluster.start(
                    "submit",
                    "org.apache.spark.deploy.SparkSubmit",
                    "--master",
                    cluster.url,
                    "--conf",
                    "spark.ui.enabled=false",
                    "--conf",
                    "spark.driver.host=127.0.0.1",
                    "--conf",
                    "spark.executor.memory=600m",
                    "--driver-java-options",
                    FLAGS,
                    "--conf",
                    "spark.executor.extraJavaOptions=" + FLAGS,
                    JAR,
                    parquet,
                    TOBIT,
                    "--se",
                    "robust");
            assertEquals(0, submit.waitFor(), cluster.log("submit"));
            assertTrue(
                    cluster.log("submit")
                            .contains(String.format(Locale.ROOT, "Log-likelihood: %.3f", expected.logLikelihood())),
                    cluster.log("submit"));
        }
    }

    /** Kills a worker's executor after so many jobs, and checks that over so many more came after it. */
    private static <R> R withKill(SparkSession spark, Cluster cluster, int worker, int after, int more, Supplier<R> run)
            throws Exception {
        List<ProcessHandle> executors = cluster.executors(worker);
        assertFalse(executors.isEmpty(), "the worker has no executor");
        Jobs jobs = new Jobs(after, () -> executors.forEach(ProcessHandle::destroyForcibly));
        R result = jobs.during(spark, run);
        assertTrue(
                executors.stream().noneMatch(ProcessHandle::isAlive) && jobs.ended.get() > after + more,
                "the kill came too late");
        return result;
    }

    private static final class Jobs extends SparkListener {
        final AtomicInteger ended = new AtomicInteger();

        private final int signal;
        private final Runnable action;

        Jobs(int signal, Runnable action) {
            this.signal = signal;
            this.action = action;
        }

        <R> R during(SparkSession spark, Supplier<R> run) throws Exception {
            spark.sparkContext().listenerBus().waitUntilEmpty();
            spark.sparkContext().addSparkListener(this);
            R result = run.get();
            spark.sparkContext().listenerBus().waitUntilEmpty();
            spark.sparkContext().removeSparkListener(this);
            return result;
        }

        @Override
        public void onJobEnd(SparkListenerJobEnd end) {
            if (ended.incrementAndGet() == signal) {
                action.run();
            }
        }
    }
}
