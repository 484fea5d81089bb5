package io.ogive.bench;

import static io.ogive.bench.Simulated.ROWS;

import io.ogive.Equation;
import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Status;
import io.ogive.bench.Simulated.Family;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Whole fits with the default options, from arrays on the heap to standard errors. */
@SuppressWarnings("NullAway.Init") // JMH calls the set-up method first.
public class Fits extends Suite {
    @Param
    public Family family;

    @Param({"1", "2"})
    public int threads;

    private Equation equation;

    @Setup
    public void simulate() {
        equation = new Simulated(family).equation();
    }

    @Benchmark
    @OperationsPerInvocation(ROWS)
    public Fit fit() {
        Fit fit = equation.fit(Fitting.defaults().threads(threads));
        if (fit.status() != Status.OK) {
            throw new IllegalStateException("the fit ended as " + fit.status() + ", so its time means nothing");
        }
        return fit;
    }
}
