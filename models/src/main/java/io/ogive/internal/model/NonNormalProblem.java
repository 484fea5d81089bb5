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
import io.ogive.internal.pass.CompletedRows;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Predictor;

/** A single equation whose family has an E-step of its own. The M-step is Newton's method on Q. */
final class NonNormalProblem extends PackedProblem implements CompleteData {
    private static final int M_STEP_LIMIT = 100;

    NonNormalProblem(PackedData data) {
        super(data);
    }

    @Override
    public CompleteData completeDataOn(PackedData view) {
        return new NonNormalProblem(view);
    }

    @Override
    public CompleteData emSteps() {
        return this;
    }

    @Override
    public double[] start() {
        Design design = data.design(0);
        double index = design.response().typicalIndex(design.meanBound());
        return design.mean.internalCoefficients(design.mean.constantMean(index - design.meanOffset()));
    }

    @Override
    public Expectation expect(double[] theta, Imputation imputation) {
        Predictor origin = new Predictor(data.dataset, data.layout, theta);
        Likelihood q = new RowLikelihood(data, 0, predictor -> new CompletedRows(predictor, origin, imputation));
        double logLikelihood = imputation instanceof Imputation.Exact
                ? likelihood().evaluate(theta, Curvature.NONE).logLikelihood
                : Double.NaN;
        return new NumericalExpectation(
                logLikelihood,
                q.evaluate(theta, Curvature.OBSERVED),
                from -> Quadratic.polish(q, from, new Path(M_STEP_LIMIT, _ -> false)),
                q);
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
