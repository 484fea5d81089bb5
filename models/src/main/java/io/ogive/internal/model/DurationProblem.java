package io.ogive.internal.model;

import io.ogive.internal.data.Design;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.CompleteData;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.NumericalExpectation;
import io.ogive.internal.optimize.Path;
import io.ogive.internal.optimize.Quadratic;
import io.ogive.internal.pass.DurationRows;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Predictor;
import io.ogive.internal.pass.RowModel;

/** Censored exponential durations. With regressors the M-step has no closed form, and is Newton's method on Q. */
final class DurationProblem extends PackedProblem implements CompleteData {
    private static final int M_STEP_LIMIT = 100;

    private final Likelihood likelihood;

    DurationProblem(PackedData data) {
        super(data);
        likelihood = likelihoodOn(data);
    }

    @Override
    public CompleteData completeDataOn(PackedData view) {
        return new DurationProblem(view);
    }

    @Override
    public Likelihood likelihoodOn(PackedData view) {
        return new RowLikelihood(view, 0, DurationRows::observed);
    }

    @Override
    public RowModel rows(double[] theta) {
        return DurationRows.observed(new Predictor(data.dataset, data.layout, theta));
    }

    @Override
    public double logJacobian() {
        return 0;
    }

    @Override
    public CompleteData completeData() {
        return this;
    }

    @Override
    public Likelihood likelihood() {
        return likelihood;
    }

    /** One rate for all rows, as if none were censored. */
    @Override
    public double[] start() {
        Design design = data.design(0);
        double logRate = design.meanBound() > 0 ? -StrictMath.log(design.meanBound()) : 0;
        return design.internalCoefficients(design.constantMean(logRate - design.meanOffset()));
    }

    @Override
    public Expectation expect(double[] theta, Imputation imputation) {
        Predictor origin = new Predictor(data.dataset, data.layout, theta);
        Likelihood q = new RowLikelihood(data, 0, predictor -> DurationRows.completed(predictor, origin, imputation));
        double logLikelihood = imputation instanceof Imputation.Exact
                ? likelihood.evaluate(theta, Curvature.NONE).logLikelihood
                : Double.NaN;
        return new NumericalExpectation(
                logLikelihood,
                q.evaluate(theta, Curvature.OBSERVED),
                from -> Quadratic.polish(q, from, new Path(M_STEP_LIMIT, _ -> false)));
    }

    @Override
    public int steps() {
        return 1;
    }

    @Override
    public Matrix directions(int step) {
        return Matrix.identity(data.layout.size);
    }

    @Override
    public boolean offers(Class<? extends Imputation> imputation) {
        return imputation != Imputation.Shared.class;
    }

    @Override
    public boolean noiseIsMissingInformation() {
        return !data.dataset.isWeighted();
    }
}
