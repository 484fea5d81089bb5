package io.ogive.internal.model;

import io.ogive.EquationSummary;
import io.ogive.internal.algorithm.Likelihood;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.Response;
import io.ogive.internal.pass.Layout;
import io.ogive.kernel.Backend;
import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.Gauss;
import java.util.Arrays;
import java.util.List;

/** A latent normal model on packed data. */
public final class LatentProblem implements Problem {
    public final PackedData data;
    private final LatentRegression regression;
    private final Likelihood likelihood;
    private final LatentParameters parameters;

    public LatentProblem(PackedData data) {
        if (data.layout.size == 0) {
            throw new BadInputException(data.design(0).name() + " has no parameters to estimate");
        }
        this.data = data;
        regression = new LatentRegression(data);
        likelihood = new RowLikelihood(data, regression.logJacobian());
        parameters = new LatentParameters(data);
    }

    @Override
    public LatentRegression completeData() {
        return regression;
    }

    @Override
    public Likelihood likelihood() {
        return likelihood;
    }

    @Override
    public LatentParameters parameterization() {
        return parameters;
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
                double[] beta = design.internalCoefficients(design.constantMean(-cuts[0]));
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
    public double observations() {
        return data.observations();
    }

    @Override
    public List<EquationSummary> equations() {
        return data.summaries();
    }

    @Override
    public List<String> warnings() {
        return data.warnings();
    }

    @Override
    public Backend backend() {
        return data.backend();
    }
}
