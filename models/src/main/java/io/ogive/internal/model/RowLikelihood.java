package io.ogive.internal.model;

import io.ogive.internal.algorithm.Chart;
import io.ogive.internal.algorithm.Curvature;
import io.ogive.internal.algorithm.Evaluation;
import io.ogive.internal.algorithm.Likelihood;
import io.ogive.internal.algorithm.OlsenChart;
import io.ogive.internal.data.Response;
import io.ogive.internal.pass.CategoricalRows;
import io.ogive.internal.pass.DerivativePass;
import io.ogive.internal.pass.MeasuredRows;
import io.ogive.internal.pass.Predictor;
import io.ogive.internal.pass.RowModel;

/** The log-likelihood of a lone equation, with analytic derivatives summed over its rows. */
final class RowLikelihood implements Likelihood {
    private final PackedData data;
    private final Response response;
    private final double logJacobian;
    private final double weight;
    private final double unit;

    RowLikelihood(PackedData data, double logJacobian) {
        this.data = data;
        this.logJacobian = logJacobian;
        response = data.design(0).response();
        weight = data.dataset.weight();
        unit = data.unitWeight();
    }

    @Override
    public Evaluation evaluate(double[] theta, Curvature curvature) {
        if (!data.layout.cutsAreOrdered(theta)) {
            return Evaluation.INFEASIBLE;
        }
        return new DerivativePass(rows(theta), curvature).evaluate(data.runner, logJacobian);
    }

    private RowModel rows(double[] theta) {
        Predictor predictor = new Predictor(data.dataset, data.layout, theta);
        return response.scale() == Response.Scale.MEASURED
                ? new MeasuredRows(predictor)
                : new CategoricalRows(predictor);
    }

    @Override
    public boolean offers(Curvature curvature) {
        return curvature != Curvature.EXPECTED || response.knowsEveryOutcome();
    }

    @Override
    public double unit() {
        return unit;
    }

    @Override
    public double weight() {
        return weight;
    }

    @Override
    public Chart bestChart() {
        return response.scale() == Response.Scale.MEASURED ? new OlsenChart() : Chart.FLAT;
    }
}
