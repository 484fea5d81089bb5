package io.ogive.internal.absorbed;

import io.ogive.EquationSummary;
import io.ogive.Fitting;
import io.ogive.Warning;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.model.Problem;
import io.ogive.internal.optimize.Chart;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.ConstrainedLikelihood;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.plan.Warnings;
import io.ogive.kernel.Backend;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One equation with an ordinary factor of many levels, whose likelihood gathers and sums by level. */
final class DummyProblem implements Problem {
    private final DummyColumns columns;
    private final PackedProblem pooled;
    private final DummyParameters parameters;

    /** Takes all the regressors' names, in order. */
    DummyProblem(DummyColumns columns, List<String> terms) {
        this.columns = columns;
        pooled = PackedProblem.of(columns.data, Fitting.defaults());
        parameters = new DummyParameters(columns, pooled.parameterization(), terms);
    }

    @Override
    public @Nullable CompleteData completeData() {
        return null;
    }

    @Override
    public Likelihood likelihood() {
        return new Likelihood.Derived() {
            @Override
            public Likelihood inner() {
                return pooled.likelihood();
            }

            @Override
            public Evaluation evaluate(double[] phi, Curvature curvature) {
                return ConstrainedLikelihood.restrict(
                        columns.evaluate(parameters.map.full(phi), curvature, pooled.logJacobian()), parameters.map);
            }

            @Override
            public boolean offers(Curvature curvature) {
                return curvature != Curvature.EXPECTED;
            }

            @Override
            public double rounding(double[] phi) {
                return inner().rounding(parameters.theta(phi));
            }

            @Override
            public Chart bestChart() {
                return inner().bestChart();
            }
        };
    }

    @Override
    public Parameterization parameterization() {
        return parameters;
    }

    @Override
    public double[] start() {
        return parameters.map.free(parameters.padded(pooled.start()));
    }

    @Override
    public double[] startAt(double[] values) {
        return parameters.internal(values, pooled::startAt);
    }

    @Override
    public boolean isFeasible(double[] phi) {
        return Vectors.isFinite(phi) && pooled.isFeasible(parameters.theta(phi));
    }

    @Override
    public double[] towardInterior(double[] phi, double margin) {
        double[] theta = parameters.theta(phi);
        double[] change = parameters.padded(Vectors.minus(pooled.towardInterior(theta, margin), theta));
        return Vectors.plus(phi, 1, parameters.map.free(change));
    }

    @Override
    public SampleDesign sampleDesign() {
        return pooled.sampleDesign();
    }

    @Override
    public List<EquationSummary> equations() {
        return pooled.equations();
    }

    @Override
    public List<Warning> warnings() {
        return Stream.concat(
                        parameters.aliases().keySet().stream().map(Warnings::collinear),
                        pooled.warnings().stream().filter(warning -> warning.code() != Warning.Code.COLLINEAR))
                .toList();
    }

    @Override
    public Backend backend() {
        return pooled.backend();
    }
}
