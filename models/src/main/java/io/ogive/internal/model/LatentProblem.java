package io.ogive.internal.model;

import io.ogive.Method;
import io.ogive.internal.algorithm.FixedPoint;
import io.ogive.internal.algorithm.Imputation;
import io.ogive.internal.algorithm.Likelihood;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.Response;
import io.ogive.internal.pass.CategoricalRows;
import io.ogive.internal.pass.Layout;
import io.ogive.internal.pass.MeasuredRows;
import io.ogive.kernel.internal.Gauss;
import java.util.Arrays;
import java.util.Map;

/** A latent normal model on packed data. */
public final class LatentProblem extends PackedProblem {
    private final LatentRegression regression;
    private final Likelihood likelihood;

    public LatentProblem(PackedData data) {
        super(data);
        regression = new LatentRegression(data);
        boolean measured = data.design(0).response().scale() == Response.Scale.MEASURED;
        likelihood =
                new RowLikelihood(data, regression.logJacobian(), measured ? MeasuredRows::new : CategoricalRows::new);
    }

    @Override
    public LatentRegression completeData() {
        return regression;
    }

    @Override
    public Likelihood likelihood() {
        return likelihood;
    }

    /** No slopes: a measured response has its own mean and spread, and a categorical one its own shares. */
    @Override
    public double[] start() {
        Layout layout = data.layout;
        double[] theta = new double[layout.size];
        for (int j = 0; j < layout.equations; j++) {
            Design design = data.design(j);
            if (design.response().scale() == Response.Scale.CATEGORICAL) {
                double[] cuts = marginalCuts(j);
                double[] beta = design.internalCoefficients(design.constantMean(-cuts[0] - design.meanOffset()));
                System.arraycopy(beta, 0, theta, layout.firstCoefficient(j), beta.length);
                for (int level = 1; level < cuts.length; level++) {
                    theta[layout.cutPosition(j, level)] = cuts[level] - cuts[0];
                }
            }
        }
        return theta;
    }

    private double[] marginalCuts(int equation) {
        double[] weights = data.dataset.levelWeights(equation);
        double total = Arrays.stream(weights).sum();
        double[] cuts = new double[weights.length - 1];
        double below = 0;
        for (int level = 0; level < cuts.length; level++) {
            below += weights[level];
            cuts[level] = Gauss.quantile(Math.min(below / total, 1 - 1e-15));
        }
        return cuts;
    }

    @Override
    public Map<Method, Route> ownRoutes() {
        Design design = data.design(0);
        if (design.isTruncated() || !(design.censorsBelow() || design.censorsAbove())) {
            return Map.of();
        }
        FixedPoint em = new FixedPoint(regression, likelihood, Imputation.EXACT);
        return Map.of(Method.FAIR, (start, _, path) -> em.run(new FairStep(this, em), start, path));
    }
}
