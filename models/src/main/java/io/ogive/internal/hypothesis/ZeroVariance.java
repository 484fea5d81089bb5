package io.ogive.internal.hypothesis;

import io.ogive.Fit;
import io.ogive.Fitting;
import io.ogive.Hypotheses.ChiSquare;
import io.ogive.RowSource;
import io.ogive.Status;
import io.ogive.internal.data.ModelSpec;
import io.ogive.kernel.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** The likelihood-ratio test that a factor has no random effects, by fitting a model with them and without. */
public final class ZeroVariance {
    /** Two searches by quadrature, whose nodes may differ, agree on a maximum at least so well. */
    private static final double AGREEMENT = 1e-3;

    private ZeroVariance() {}

    public static ChiSquare test(
            Fit fit, ModelSpec spec, String factor, Fitting options, BiFunction<ModelSpec, Fitting, Fit> estimator) {
        Fits.requireMaximum(fit, true);
        List<String> factors = Fits.randomFactors(fit);
        if (!factors.contains(factor)) {
            throw new BadInputException("the fit has no random effects of " + factor
                    + (factors.isEmpty()
                            ? ", nor of any other factor"
                            : "; it has those of " + String.join(", ", factors)));
        }
        if (spec.samplingWeights()) {
            throw new BadInputException(
                    "with sampling weights there is only a pseudo-likelihood, whose ratio is not chi-square");
        }
        Map<String, Double> estimates = new HashMap<>();
        fit.parameters().forEach(parameter -> estimates.put(parameter.name(), parameter.estimate()));
        // Only the log-likelihood shows that the regressors are the fit's, so the model is fitted as it stands too.
        Fit wide = estimator.apply(retaining(spec), fit.status() == Status.OK ? options.start(estimates) : options);
        if (!(Math.abs(wide.logLikelihood() - fit.logLikelihood())
                <= AGREEMENT + Fits.tolerance(fit, wide.logLikelihoodError()))) {
            throw new BadInputException("these are not the data and model of the fit: their log-likelihood is "
                    + Fits.show(wide.logLikelihood()) + ", not " + Fits.show(fit.logLikelihood()));
        }
        Fit narrow = estimator.apply(
                spec.withEquations(spec.equations().stream()
                        .map(equation -> equation.withoutRandom(factor))
                        .toList()),
                options);
        if (narrow.status() != Status.OK) {
            throw new BadInputException("no test holds, since the fit without the effects of " + factor
                    + " cannot be trusted: " + narrow.problem().orElseThrow());
        }
        return LikelihoodRatio.between(narrow, wide);
    }

    /** The same model, but a fit frees none of its rows. */
    private static ModelSpec retaining(ModelSpec spec) {
        return spec.withRows(spec.weights(), spec.samplingWeights(), spec.clusters(), new RowSource() {
            @Override
            public String locate(long row) {
                return spec.source().locate(row);
            }
        });
    }
}
