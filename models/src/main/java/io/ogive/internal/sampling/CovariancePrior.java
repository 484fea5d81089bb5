package io.ogive.internal.sampling;

import io.ogive.internal.covariance.Correlations;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.ModelPlan;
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

    /** The coefficients γ of the log scales, which come before the covariance's parameters. */
    private final int scaleCoefficients;

    /** For each free σ, the weights of γ in its log. A stated prior is on σ at z = 0, and the default on σ at the mean z. */
    private final double[][] byScale;

    CovariancePrior(PriorSpec spec, ModelPlan model) {
        lkj = spec.lkj();
        correlations = model.data().layout.covarianceMap.correlations;
        Parameterization names = model.unconstrained().parameterization();
        double[] units = names.values(new double[names.entries().size()]);
        logScales = new double[model.freeSds().length];
        scaleCoefficients = model.firstCovariance() - model.linear();
        byScale = new double[logScales.length][scaleCoefficients];
        for (int k = 0; k < logScales.length; k++) {
            int entry = model.firstCovariance() + k;
            Double scale = spec.halfCauchyScales()
                    .getOrDefault(
                            names.entries().get(entry).name(),
                            spec.halfCauchyScales().get(PriorSpec.EVERY));
            double weak = spec.weak() ? model.data().design(model.freeSds()[k]).responseSd() : Double.NaN;
            logScales[k] = StrictMath.log(scale == null ? weak : scale / units[entry]);
            if (scale != null && scaleCoefficients > 0) {
                double[] slopes = names.jacobian(new double[units.length]).toRows()[entry];
                byScale[k] = Vectors.times(
                        1 / units[entry], Arrays.copyOfRange(slopes, model.linear(), model.firstCovariance()));
            }
        }
    }

    /** The number of parameters that {@link #logDensity} takes. */
    int size() {
        return scaleCoefficients + logScales.length + correlations.pairs().size();
    }

    boolean isProper(int sd) {
        return !Double.isNaN(logScales[sd]);
    }

    /** The log density of one τ = log σ. */
    double ofLogSd(int sd, double tau) {
        return isProper(sd) ? logHalfCauchy(tau - logScales[sd]) : 0;
    }

    /** The log density of the log of a half-Cauchy variable whose scale is 1. */
    static double logHalfCauchy(double log) {
        return -StrictMath.log(StrictMath.cosh(log));
    }

    double slopeOfLogSd(int sd, double tau) {
        return isProper(sd) ? -StrictMath.tanh(tau - logScales[sd]) : 0;
    }

    /** The log density of the parameters after the linear ones: any γ, each log σ, and then the unbounded ones of the correlations. */
    double logDensity(double[] parameters) {
        double sum = 0;
        for (int k = 0; k < logScales.length; k++) {
            sum += ofLogSd(k, parameters[scaleCoefficients + k] + Vectors.dot(byScale[k], parameters));
        }
        double[] z = Arrays.copyOfRange(parameters, scaleCoefficients + logScales.length, parameters.length);
        return sum + logLkj(correlations, z, lkj);
    }

    /** The log density of the unbounded parameters of some correlations. */
    static double logLkj(Correlations correlations, double[] z, double shape) {
        if (z.length == 0) {
            return 0;
        }
        Cholesky factor = Cholesky.of(correlations.matrix(z, 0));
        return factor == null
                ? Double.NEGATIVE_INFINITY
                : (shape - 1) * factor.logDeterminant() + correlations.logJacobian(z);
    }
}
