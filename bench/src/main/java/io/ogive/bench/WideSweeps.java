package io.ogive.bench;

import io.ogive.Column;
import io.ogive.Fitting;
import io.ogive.MemoryBudget;
import io.ogive.RowSource;
import io.ogive.internal.data.EquationSpec;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.data.Packing;
import io.ogive.internal.family.CensoredResponse;
import io.ogive.internal.model.LatentRegression;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.pass.ChainSweep;
import io.ogive.internal.pass.PackedData;
import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.scalar.Counters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * The pass of a Gibbs sweep on twenty Tobits that share an intercept and two regressors, in floats on one thread. Half of their
 * values are censored, and a score is for one censored value of one chain.
 */
@SuppressWarnings("NullAway.Init") // JMH calls the set-up method first.
public class WideSweeps extends Suite {
    private static final int EQUATIONS = 20;
    private static final int CHAINS = 4;
    private static final int MOST_ROWS = 1_000_000;
    private static final int CENSORED = MOST_ROWS * EQUATIONS / 2;
    private static final double CORRELATION = 0.4;
    private static final double[] SLOPES = {0.3, -0.2};

    /** Fewer rows are swept as many times more. */
    @Param({"100000", "1000000"})
    public int rows;

    private PackedData data;
    private LatentRegression.Sweeper sweeper;
    private double[] theta;
    private long iteration;

    @Setup
    public void pack() {
        data = PackedData.open(
                simulate(), Kernel.VECTOR, 1, MemoryBudget.defaults(), 1_000, new Packing(true, true), _ -> {});
        double[] truth = new double[data.layout.size];
        for (int j = 0; j < EQUATIONS; j++) {
            System.arraycopy(SLOPES, 0, truth, data.layout.firstCoefficient(j) + 1, SLOPES.length);
        }
        Arrays.fill(truth, data.layout.linear, data.layout.linear + EQUATIONS, 1);
        Arrays.fill(truth, data.layout.linear + EQUATIONS, truth.length, CORRELATION);
        theta = PackedProblem.of(data, Fitting.defaults()).startAt(truth);
        sweeper = new LatentRegression(data).sweeper(data.newLatentState(CHAINS, true), theta);
        sweep(CHAINS, new double[0]);
    }

    @TearDown
    public void free() {
        data.close();
    }

    @Benchmark
    @OperationsPerInvocation(CENSORED)
    public Object oneChain() {
        return sweepAll(1);
    }

    @Benchmark
    @OperationsPerInvocation(CHAINS * CENSORED)
    public Object fourChains() {
        return sweepAll(CHAINS);
    }

    private Object sweepAll(int chains) {
        double[] scales = new double[EQUATIONS];
        Arrays.fill(scales, 1);
        List<Object> results = new ArrayList<>();
        for (int swept = 0; swept < MOST_ROWS; swept += rows) {
            results.add(sweep(chains, scales));
        }
        return results;
    }

    private Object sweep(int chains, double[] scales) {
        List<ChainSweep> parts = new ArrayList<>();
        for (int chain = 0; chain < chains; chain++) {
            parts.add(new ChainSweep(chain, theta, Counters.key(chain, iteration++), scales));
        }
        return sweeper.sweep(parts);
    }

    private ModelSpec simulate() {
        SplittableRandom random = new SplittableRandom(7);
        double[][] x = new double[2][rows];
        double[][] y = new double[EQUATIONS][rows];
        for (int row = 0; row < rows; row++) {
            x[0][row] = random.nextGaussian();
            x[1][row] = random.nextGaussian();
            double common =
                    SLOPES[0] * x[0][row] + SLOPES[1] * x[1][row] + Math.sqrt(CORRELATION) * random.nextGaussian();
            for (double[] response : y) {
                response[row] = Math.max(0, common + Math.sqrt(1 - CORRELATION) * random.nextGaussian());
            }
        }
        Column one = Column.constant(1);
        List<EquationSpec> equations = new ArrayList<>();
        for (double[] response : y) {
            equations.add(new EquationSpec(
                    "y" + equations.size(),
                    new CensoredResponse("tobit", Column.of(response))
                            .censoredAt(Column.constant(0), Column.constant(Double.POSITIVE_INFINITY)),
                    List.of(EquationSpec.INTERCEPT, "x1", "x2"),
                    List.of(one, Column.of(x[0]), Column.of(x[1])),
                    null,
                    one));
        }
        return new ModelSpec(equations, null, false, null, new RowSource() {});
    }
}
