package io.ogive.internal.sampling;

import io.ogive.internal.covariance.CovarianceMap;
import io.ogive.internal.covariance.PartialCorrelations;
import io.ogive.internal.data.Design;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.grouped.RandomFactor;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ParameterId;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The prior on the covariance of one term's random effects. Each standard deviation is half-Cauchy or uniform (Gelman 2006), since
 * 1/sd would leave no posterior, and the correlation matrix is that of Lewandowski, Kurowicka and Joe (2009). Its parameters are each
 * log sd, and then the unbounded ones of the correlations.
 */
final class EffectsPrior {
    /** The default scale beside an error of variance 1, at which the median intraclass correlation is 0.86. */
    private static final double LATENT_SCALE = 2.5;

    final RandomFactor factor;
    final RandomFactor.Term term;
    final CovarianceMap map;

    /** The log of each half-Cauchy scale in internal units, or NaN for a uniform prior. */
    private final double[] logScales;

    private final double lkj;

    EffectsPrior(PriorSpec spec, PackedData data, RandomFactor factor, RandomFactor.Term term) {
        this.factor = factor;
        this.term = term;
        lkj = spec.lkj();
        map = new CovarianceMap(
                new boolean[term.size()], new PartialCorrelations(term.size(), List.of(Vectors.range(0, term.size()))));
        logScales = new double[term.size()];
        for (int a = 0; a < logScales.length; a++) {
            RandomFactor.Component component = factor.components.get(term.from() + a);
            Design design = data.design(component.equation());
            Double stated = spec.halfCauchyScales()
                    .getOrDefault(
                            new ParameterId.GroupSd(component.id(), factor.grouping.name).name(),
                            spec.halfCauchyScales().get(PriorSpec.EVERY));
            double weak = design.response().hasUnits() ? design.responseSd() : LATENT_SCALE;
            logScales[a] = StrictMath.log(
                    stated != null ? stated / factor.unit(term.from() + a) : spec.weak() ? weak : Double.NaN);
        }
    }

    /** Whether all random effects have the default prior, which is on the effects at the mean of their slopes' regressors. */
    static boolean isDefault(PriorSpec spec, ModelSpec model) {
        Set<String> others = model.equations().stream()
                .map(equation -> new ParameterId.Sigma(equation.name()).name())
                .collect(Collectors.toSet());
        return spec.weak()
                && spec.lkj() == 1
                && others.containsAll(spec.halfCauchyScales().keySet());
    }

    /** The term's block of Λ. */
    Matrix root(double[] theta) {
        int[] own = Vectors.range(term.from(), term.from() + term.size());
        return factor.root(theta).select(own, own);
    }

    /** Its parameters at a θ. */
    double[] parameters(double[] theta) {
        Matrix root = root(theta);
        return map.with(new double[map.size], root.times(root.transpose()));
    }

    boolean isProper(int sd) {
        return !Double.isNaN(logScales[sd]);
    }

    double ofLogSd(int sd, double tau) {
        return isProper(sd) ? CovariancePrior.logHalfCauchy(tau - logScales[sd]) : tau;
    }

    double logDensity(double[] parameters) {
        double sum = 0;
        for (int a = 0; a < logScales.length; a++) {
            sum += ofLogSd(a, parameters[a]);
        }
        return sum
                + CovariancePrior.logLkj(
                        map.correlations, Arrays.copyOfRange(parameters, logScales.length, parameters.length), lkj);
    }
}
