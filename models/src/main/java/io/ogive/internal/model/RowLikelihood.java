package io.ogive.internal.model;

import io.ogive.internal.family.Response;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.optimize.Chart;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.optimize.ScaledChart;
import io.ogive.internal.pass.ClusterPass;
import io.ogive.internal.pass.DerivativePass;
import io.ogive.internal.pass.LogLikelihoodsPass;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Predictor;
import io.ogive.internal.pass.RowModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A log-likelihood with analytic derivatives, summed over the rows: all of a single equation's, and part of a system's. */
public final class RowLikelihood implements Likelihood {
    private final PackedData data;
    private final Response response;
    private final Function<Predictor, RowModel> rows;
    private final double logJacobian;
    private final double weight;
    private final double unit;

    public RowLikelihood(PackedData data, double logJacobian, Function<Predictor, RowModel> rows) {
        this.rows = rows;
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
        RowModel model = rows.apply(new Predictor(data.dataset, data.layout, theta));
        if (curvature != Curvature.CLUSTERED) {
            return new DerivativePass(model, curvature).evaluate(data.runner, logJacobian);
        }
        Evaluation at = evaluate(theta, Curvature.NONE);
        return new Evaluation(
                at.logLikelihood, at.score, new ClusterPass(model, data.dataset.clusters()).filling(data.runner));
    }

    @Override
    public double[] logLikelihoods(List<double[]> points) {
        List<RowModel> models = new ArrayList<>();
        int[] indices = new int[points.size()];
        for (int p = 0; p < indices.length; p++) {
            RowModel model = rowsIfFeasible(points.get(p));
            indices[p] = model == null ? -1 : models.size();
            if (model != null) {
                models.add(model);
            }
        }
        double[] sums;
        try {
            sums = models.isEmpty() ? new double[0] : data.runner.run(new LogLikelihoodsPass(models));
        } catch (SingularMatrixException singular) {
            // Only a pattern's own covariance showed it, so each point must answer for itself.
            return points.size() == 1
                    ? new double[] {Double.NEGATIVE_INFINITY}
                    : points.stream()
                            .mapToDouble(theta -> logLikelihoods(List.of(theta))[0])
                            .toArray();
        }
        return Arrays.stream(indices)
                .mapToDouble(p -> p >= 0 && Double.isFinite(sums[p]) ? sums[p] + logJacobian : Double.NEGATIVE_INFINITY)
                .toArray();
    }

    private @Nullable RowModel rowsIfFeasible(double[] theta) {
        try {
            return data.layout.isFeasible(theta) ? rows.apply(new Predictor(data.dataset, data.layout, theta)) : null;
        } catch (SingularMatrixException singular) {
            return null;
        }
    }

    @Override
    public boolean offers(Curvature curvature) {
        return curvature != Curvature.EXPECTED || response.outcomes() > 0;
    }

    @Override
    public double unit() {
        return unit;
    }

    @Override
    public double weight() {
        return weight;
    }

    /** A residual is rounded on the scale of the response, and then divided by σ. */
    @Override
    public double rounding(double[] theta) {
        double rounding = weight;
        for (int j = 0; j < data.layout.equations; j++) {
            rounding += 0.1 * Math.sqrt(weight * unit) / data.layout.sd(theta, j);
        }
        return rounding;
    }

    @Override
    public double drawWeight() {
        return data.dataset.weights().sumOfSquares() / weight / unit;
    }

    @Override
    public Chart bestChart() {
        if (!response.hasUnits()) {
            return Chart.FLAT;
        }
        return data.design(0).isTruncated() ? ScaledChart.NATURAL : ScaledChart.OLSEN;
    }
}
