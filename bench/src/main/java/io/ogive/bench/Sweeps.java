package io.ogive.bench;

import static io.ogive.bench.Simulated.COLUMNS;
import static io.ogive.bench.Simulated.ROWS;

import io.ogive.Precision;
import io.ogive.bench.Simulated.Family;
import io.ogive.internal.model.LatentProblem;
import io.ogive.internal.model.LatentRegression;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.pass.ChainSweep;
import io.ogive.internal.pass.PackedData;
import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.scalar.Counters;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.TruncatedNormalDistribution;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The pass of one Gibbs sweep: the linear predictor, a draw for each unseen latent value, and X'z. */
public class Sweeps extends Suite {
    private static final int CHAINS = 4;

    @Param
    public Family family = Family.PROBIT;

    /** The packed rows on one kernel, at a point near the posterior's mode. */
    @State(Scope.Thread)
    @SuppressWarnings("NullAway.Init") // JMH calls the set-up method first.
    public static class Packed {
        private static final int EM_STEPS = 10;

        @Param({"VECTOR", "SCALAR"})
        public Kernel kernel;

        @Param({"1", "2"})
        public int threads;

        @Param
        public Precision precision;

        private PackedData data;
        private LatentRegression.Sweeper sweeper;
        private double[] theta;
        private long iteration;

        @Setup
        public void pack(Sweeps suite) {
            data = PackedData.open(new Simulated(suite.family).spec(), kernel, threads, 1_000);
            LatentProblem problem = new LatentProblem(data);
            LatentRegression regression = problem.emSteps();
            theta = problem.start();
            for (int step = 0; step < EM_STEPS; step++) {
                theta = regression.maximize(regression.expect(theta, Imputation.EXACT), theta);
            }
            sweeper = regression.sweeper(data.newLatentState(CHAINS, precision == Precision.AUTO), theta);
        }

        Object sweep(int chains) {
            List<ChainSweep> parts = new ArrayList<>();
            for (int chain = 0; chain < chains; chain++) {
                parts.add(new ChainSweep(chain, theta, Counters.key(chain, iteration++), new double[] {1}));
            }
            return sweeper.sweep(parts);
        }

        @TearDown
        public void free() {
            data.close();
        }
    }

    /** The same rows in arrays. */
    @State(Scope.Thread)
    @SuppressWarnings("NullAway.Init") // JMH calls the set-up method first.
    public static class Unpacked {
        private final UniformRandomProvider generator = new SplittableRandom(4)::nextLong;
        private Simulated data;

        @Setup
        public void simulate(Sweeps suite) {
            data = new Simulated(suite.family);
        }
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public Object oneChain(Packed packed) {
        return packed.sweep(1);
    }

    /** The score is for one row of one chain. */
    @Benchmark
    @OperationsPerInvocation(CHAINS * ROWS)
    public Object fourChains(Packed packed) {
        return packed.sweep(CHAINS);
    }

    /** The plain loop that a user of Commons Statistics would write, at the true coefficients. */
    @Benchmark
    @OperationsPerInvocation(ROWS)
    public double[] commons(Unpacked unpacked) {
        Simulated data = unpacked.data;
        double[] sums = new double[COLUMNS];
        for (int row = 0; row < ROWS; row++) {
            double z = data.y[row];
            if (family == Family.PROBIT || z == 0) {
                double mean = 0;
                for (int j = 0; j < COLUMNS; j++) {
                    mean += data.beta[j] * data.x[j][row];
                }
                double lower = z == 0 ? Double.NEGATIVE_INFINITY : 0;
                double upper = z == 0 ? 0 : Double.POSITIVE_INFINITY;
                z = TruncatedNormalDistribution.of(mean, 1, lower, upper)
                        .createSampler(unpacked.generator)
                        .sample();
            }
            for (int j = 0; j < COLUMNS; j++) {
                sums[j] += z * data.x[j][row];
            }
        }
        return sums;
    }
}
