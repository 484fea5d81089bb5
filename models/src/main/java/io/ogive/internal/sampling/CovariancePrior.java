package io.ogive.internal.sampling;

import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.model.Sampled;
import java.util.Arrays;

/**
 * The prior on the errors' covariance: each free σ is half-Cauchy (Gelman 2006) or has the density 1/σ, and the
 * correlation matrix has the density det(R)^(η - 1) of Lewandowski, Kurowicka and Joe (2009).
 */
final class CovariancePrior {
    final double lkj;
    private final Correlations correlations;

    /** For each free σ, the log of its half-Cauchy scale in internal units, or NaN for 1/σ. */
    private final double[] logScales;

    CovariancePrior(PriorSpec spec, Sampled model) {
        lkj = spec.lkj();
        correlations = model.data().layout.covarianceMap.correlations;
        Parameterization names = model.problem().parameterization();
        double[] units = names.values(new double[names.entries().size()]);
        logScales = new double[model.freeSds().length];
        for (int k = 0; k < logScales.length; k++) {
            int entry = model.linear() + k;
            Double scale = spec.halfCauchyScales()
                    .getOrDefault(
                            names.entries().get(entry).name(),
                            spec.halfCauchyScales().get(PriorSpec.EVERY));
            double weak = spec.weak() ? model.data().design(model.freeSds()[k]).responseSpread() : Double.NaN;
            logScales[k] = StrictMath.log(scale == null ? weak : scale / units[entry]);
        }
    }

    boolean isProper(int sd) {
        return !Double.isNaN(logScales[sd]);
    }

    /** The log density of one τ = log σ. */
    double ofLogSd(int sd, double tau) {
        return isProper(sd) ? -StrictMath.log(StrictMath.cosh(tau - logScales[sd])) : 0;
    }

    double slopeOfLogSd(int sd, double tau) {
        return isProper(sd) ? -StrictMath.tanh(tau - logScales[sd]) : 0;
    }

    /** The log density of the last parameters of θ: each log σ, and then the unbounded ones of the correlations. */
    double logDensity(double[] parameters) {
        double sum = 0;
        for (int k = 0; k < logScales.length; k++) {
            sum += ofLogSd(k, parameters[k]);
        }
        double[] z = Arrays.copyOfRange(parameters, logScales.length, parameters.length);
        if (z.length == 0) {
            return sum;
        }
        Cholesky factor = Cholesky.of(correlations.matrix(z, 0));
        return factor == null
                ? Double.NEGATIVE_INFINITY
                : sum + (lkj - 1) * factor.logDeterminant() + correlations.logJacobian(z);
    }
}
