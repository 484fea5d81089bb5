package io.ogive.bench;

import static io.ogive.bench.Simulated.ROWS;

import io.ogive.Column;
import io.ogive.Fitting;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.mixture.Mixtures;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.pass.PackedData;
import io.ogive.kernel.Kernel;
import java.util.Objects;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** The passes of a mixture of Tobits, on one thread. */
@SuppressWarnings("NullAway.Init") // JMH calls the set-up method first.
public class MixturePasses extends Suite {
    @Param({"VECTOR", "SCALAR"})
    public Kernel kernel;

    @Param({"2", "4"})
    public int classes;

    @Param({"1", "10"})
    public int rowsInUnit;

    private PackedData data;
    private CompleteData steps;
    private Likelihood likelihood;
    private double[] theta;

    @Setup
    public void pack() {
        ModelSpec spec = new Simulated(Simulated.Family.TOBIT).spec();
        double[] units = IntStream.range(0, ROWS)
                .map(row -> row / rowsInUnit)
                .asDoubleStream()
                .toArray();
        data = PackedData.open(rowsInUnit == 1 ? spec : spec.withPanel(Column.of(units)), kernel, 1, 1);
        Problem problem = Mixtures.problem(data, classes, Fitting.defaults());
        steps = Objects.requireNonNull(problem.completeData());
        likelihood = Objects.requireNonNull(problem.likelihood());
        theta = problem.start();
    }

    @TearDown
    public void free() {
        data.close();
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public double[] emStep() {
        return steps.maximize(steps.expect(theta, Imputation.EXACT), theta);
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public double[] score() {
        return likelihood.evaluate(theta, Curvature.NONE).score;
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public Matrix hessian() {
        return likelihood.evaluate(theta, Curvature.OBSERVED).information();
    }
}
