package io.ogive.bench;

import io.ogive.Column;
import io.ogive.Model;
import io.ogive.Probit;
import io.ogive.RandomEffects;
import io.ogive.Regressors;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.grouped.RandomSource;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.sampling.GroupedSampling;
import io.ogive.internal.shard.SpecAccess;
import io.ogive.kernel.Kernel;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * Whole Gibbs sweeps of a probit with an intercept, four regressors and two crossed factors, whose levels have 10 and 1,000 rows on
 * average. It runs one chain on one thread, with all the moves of the levels, and a score is for one row.
 */
@SuppressWarnings("NullAway.Init") // JMH calls the set-up method first.
@Fork(value = 3, jvmArgsAppend = "-Xmx3g")
public class CrossedSweeps extends Suite {
    private static final int MOST_ROWS = 10_000_000;
    private static final double[] SLOPES = {-0.4, -0.2, 0.2, 0.4};

    /** Fewer rows are swept as many times more. */
    @Param({"100000", "10000000"})
    public int rows;

    private PackedData data;
    private LongFunction<double[]> sweeper;
    private long iteration;

    @Setup
    public void pack() {
        SplittableRandom random = new SplittableRandom(7);
        double[] y = new double[rows];
        Arrays.setAll(y, _ -> random.nextGaussian());
        Regressors x = Regressors.intercept();
        for (double slope : SLOPES) {
            double[] column = new double[rows];
            Arrays.setAll(column, _ -> random.nextGaussian());
            Arrays.setAll(y, row -> y[row] + slope * column[row]);
            x = x.with("x" + slope, Column.of(column));
        }
        for (int size : new int[] {10, 1_000}) {
            double[] effects = new double[rows / size];
            Arrays.setAll(effects, _ -> (size == 10 ? 1 : 0.5) * random.nextGaussian());
            double[] levels =
                    random.ints(rows, 0, effects.length).asDoubleStream().toArray();
            Arrays.setAll(y, row -> y[row] + effects[(int) levels[row]]);
            x = x.random(RandomEffects.of("g" + size, Column.of(levels)));
        }
        Arrays.setAll(y, row -> y[row] > 0 ? 1 : 0);
        ModelSpec spec = SpecAccess.of(Model.of(Probit.of(Column.of(y), x)));
        RandomSource source = new RandomSource(spec);
        data = PackedData.open(spec, Kernel.VECTOR, 1, 1);
        sweeper = GroupedSampling.sweeper(source, data);
    }

    @TearDown
    public void free() {
        data.close();
    }

    @Benchmark
    @OperationsPerInvocation(MOST_ROWS)
    public double[] oneChain() {
        double[] theta = new double[0];
        for (int swept = 0; swept < MOST_ROWS; swept += rows) {
            theta = sweeper.apply(iteration++);
        }
        return theta;
    }
}
