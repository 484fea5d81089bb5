package io.ogive.internal.model;

import io.ogive.EmModel;
import io.ogive.internal.inference.IdentityParameterization;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.SampleDesign;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.kernel.Backend;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.Kernel;
import io.ogive.kernel.internal.simd.Machine;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A user's own model. Its methods get copies, and what they return is checked. */
public final class UserProblem<S> implements Problem, CompleteData {
    private final EmModel<S> model;
    private final int size;
    private final Parameterization parameters;

    public UserProblem(EmModel<S> model) {
        this.model = model;
        List<String> names = model.names();
        size = names.size();
        if (size == 0 || model.steps() < 1) {
            throw new BadInputException("a model needs one parameter and one CM-step at least");
        }
        double[] start = start();
        if (!isFeasible(start)) {
            throw new BadInputException("start() is not finite, or lies outside the parameter space");
        }
        double[] information = expect(start, Imputation.EXACT).information().diagonal();
        parameters = IdentityParameterization.named(
                names,
                Arrays.stream(information)
                        .map(x -> x > 0 ? 1 / Math.sqrt(x) : 1)
                        .toArray());
    }

    @Override
    public CompleteData completeData() {
        return this;
    }

    @Override
    public @Nullable Likelihood likelihood() {
        return null;
    }

    @Override
    public Parameterization parameterization() {
        return parameters;
    }

    @Override
    public double[] start() {
        return sized("start()", model.start());
    }

    @Override
    public double[] startAt(double[] values) {
        return Vectors.zeroForNaN(values);
    }

    @Override
    public SampleDesign sampleDesign() {
        return SampleDesign.of(Double.NaN);
    }

    @Override
    public Backend backend() {
        return Machine.of(Kernel.SCALAR, false).describe();
    }

    @Override
    public Expectation expect(double[] theta, Imputation imputation) {
        return new Statistics(theta, model.expect(theta.clone()), model.logLikelihood(theta.clone()));
    }

    @Override
    public int steps() {
        return model.steps();
    }

    @Override
    public @Nullable Matrix directions(int step) {
        int[] updated = steps() == 1 ? Vectors.range(0, size) : indices("updatedBy", model.updatedBy(step));
        return updated.length == 0 ? null : Matrix.identity(size).select(Vectors.range(0, size), updated);
    }

    @Override
    public boolean isFeasible(double[] theta) {
        return Vectors.isFinite(theta) && model.isFeasible(theta.clone());
    }

    @Override
    public int[] fullyObserved() {
        return indices("fullyObserved", model.fullyObserved());
    }

    private int[] indices(String method, int[] indices) {
        for (int index : indices) {
            if (index < 0 || index >= size) {
                throw new BadInputException(method + "() gives the index " + index + " among " + size + " parameters");
            }
        }
        return indices;
    }

    private double[] sized(String source, double[] values) {
        if (values.length != size) {
            throw new BadInputException(source + " gives " + values.length + " values for " + size + " parameters");
        }
        return values.clone();
    }

    private final class Statistics implements Expectation {
        private final double[] origin;
        private final S statistics;
        private final double logLikelihood;

        Statistics(double[] origin, S statistics, double logLikelihood) {
            this.origin = origin;
            this.statistics = statistics;
            this.logLikelihood = logLikelihood;
        }

        @Override
        public double logLikelihood() {
            return logLikelihood;
        }

        @Override
        public double[] maximize(int step, double[] theta) {
            return sized("maximize()", model.maximize(step, statistics, theta.clone()));
        }

        /** The user gives no score. To first order EM's step is the score over the information (Ruud 1991, 4.10). */
        @Override
        public double[] score() {
            return information().times(Vectors.minus(UserProblem.this.maximize(this, origin), origin));
        }

        @Override
        public Matrix information() {
            double[][] rows = model.completeInformation(statistics, origin.clone());
            if (rows.length != size) {
                throw new BadInputException(
                        "completeInformation() gives " + rows.length + " rows for " + size + " parameters");
            }
            for (double[] row : rows) {
                sized("a row of completeInformation()", row);
            }
            return Matrix.ofRows(rows).symmetrized();
        }
    }
}
