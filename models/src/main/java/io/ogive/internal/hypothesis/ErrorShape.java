package io.ogive.internal.hypothesis;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Hypotheses.ChiSquare;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.model.PackedProblem;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.pass.HermitePass;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.pass.Predictor;
import io.ogive.kernel.BadInputException;
import java.util.List;

/** Score tests of the error's distribution, with the expected information, since the outer product rejects far too often. */
public final class ErrorShape {
    private static final List<String> KINDS = List.of("tobit", "probit", "linear");

    private ErrorShape() {}

    public static ChiSquare normality(Fit fit, ModelSpec spec, Fitting options) {
        return test("normality", false, fit, spec, options);
    }

    public static ChiSquare constantVariance(Fit fit, ModelSpec spec, Fitting options) {
        return test("constant variance", true, fit, spec, options);
    }

    private static ChiSquare test(String subject, boolean ofVariance, Fit fit, ModelSpec spec, Fitting options) {
        Fits.requireScoreTestable(fit);
        String kind = spec.equations().size() > 1
                ? "a system"
                : spec.equations().getFirst().response().kind();
        if (!KINDS.contains(kind)) {
            throw new BadInputException("the test of " + subject
                    + " is for one tobit, probit or linear equation, but this model is " + kind);
        }
        if (spec.isHeteroskedastic()) {
            throw new BadInputException(
                    "the test of " + subject
                            + " is for a model without het(); a Wald or likelihood-ratio test of its terms tests for constant variance");
        }
        if (spec.samplingWeights() || spec.clusters() != null) {
            throw new BadInputException("the test of " + subject
                    + " needs independent rows from the model itself, so it does not hold with "
                    + (spec.samplingWeights() ? "sampling weights" : "clusters"));
        }
        try (PackedData data = PackedData.open(spec, options, Fits.SCORE_TEST_PASSES)) {
            PackedProblem problem = PackedProblem.of(data, options);
            double[] theta = Fits.point(fit, problem);
            if (theta.length != fit.names().size()) {
                throw new BadInputException("the model has regressors that the fit does not");
            }
            Fits.requireSameData(
                    fit, problem, theta, problem.likelihood().evaluate(theta, Curvature.NONE).logLikelihood);
            HermitePass pass = new HermitePass(new Predictor(data.dataset, data.layout, theta), ofVariance);
            double[] sums = data.runner.run(pass);
            // Scores that repeat others drop out: a probit's scale, and the intercept of the variance.
            Whitening form = Whitening.of(pass.score(sums), pass.information(sums), pass.untested());
            if (form.rank() == 0) {
                throw new BadInputException(subject
                        + " cannot be tested here: the regressors take too few values to show a departure from it");
            }
            return new ChiSquare(form.sumOfSquares(), form.rank(), List.of());
        }
    }
}
