package io.ogive.internal.model;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Parameter;
import io.ogive.Status;
import io.ogive.internal.algorithm.Curvature;
import io.ogive.internal.algorithm.Evaluation;
import io.ogive.internal.algorithm.Likelihood;
import io.ogive.internal.algorithm.Stop;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.inference.Intervals;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.inference.Verdict;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import java.util.ArrayList;
import java.util.List;

/** Maximum likelihood from end to end: search, judge, find the covariance and report in the user's units. */
public final class Estimation {
    private static final int TYPICAL_PASSES = 10;

    private Estimation() {}

    public static Fit fit(ModelSpec spec, Fitting options) {
        try (PackedData data = PackedData.open(spec, options.kernel(), options.threads(), TYPICAL_PASSES)) {
            return fit(new LatentProblem(data), options);
        }
    }

    public static Fit fit(Problem problem, Fitting options) {
        Search search = Search.run(problem, options);
        Stop stop = search.stop();
        Verdict verdict = search.verdict();
        Parameterization names = problem.parameterization();
        Matrix covariance = names.jacobian(stop.theta()).sandwich(covariance(problem, stop));
        double[] values = names.values(stop.theta());
        for (int i = 0; i < values.length; i++) {
            for (int j = 0; j < values.length; j++) {
                if (verdict.status() == Status.NOT_IDENTIFIED
                        || verdict.involved().contains(i)) {
                    covariance.setSymmetric(i, j, Double.NaN);
                }
            }
        }
        List<Parameter> parameters = new ArrayList<>();
        for (int i = 0; i < values.length; i++) {
            parameters.add(Intervals.of(names.entries().get(i), values[i], Math.sqrt(covariance.get(i, i))));
        }
        return new FitResult(
                List.copyOf(parameters),
                covariance,
                stop.logLikelihood(),
                problem.observations(),
                stop.reason() == Stop.Reason.CONVERGED,
                verdict,
                options.method(),
                search.path().points(),
                List.copyOf(problem.equations()),
                List.copyOf(problem.warnings()),
                problem.backend());
    }

    private static Matrix covariance(Problem problem, Stop stop) {
        Evaluation at = stop.observed();
        Likelihood likelihood = problem.likelihood();
        if (at == null && likelihood != null) {
            at = likelihood.evaluate(stop.theta(), Curvature.OBSERVED);
        }
        Cholesky factor = at == null || !at.isFinite() ? null : Cholesky.of(at.information());
        return factor == null ? Matrix.filled(stop.theta().length, Double.NaN) : factor.inverse();
    }
}
