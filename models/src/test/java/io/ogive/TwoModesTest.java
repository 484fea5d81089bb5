package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A selection model with no excluded regressor, whose likelihood has maxima of like height at ρ = 0.62 and ρ = -0.36. Weights
 * deepen the valley between them, so that no local move crosses it.
 */
class TwoModesTest {
    private static final String RHO = "rho(d,y)";
    private static final Model MODEL = model();
    private static final Sampling OPTIONS = Sampling.defaults().prior(Prior.flat());

    private static Model model() {
        Random random = new Random(110);
        int n = 400;
        double[] d = new double[n];
        double[] y = new double[n];
        double[][] x = new double[n][1];
        for (int i = 0; i < n; i++) {
            x[i][0] = random.nextGaussian();
            d[i] = 0.3 + x[i][0] + random.nextGaussian() > 0 ? 1 : 0;
            y[i] = x[i][0] + random.nextGaussian();
        }
        return Heckman.of(Probit.of(d, x).named("d"), Linear.of(Column.of(y), Regressors.of(x)))
                .frequencyWeights(Column.constant(45));
    }

    @ParameterizedTest
    @EnumSource(names = "GIBBS", mode = EnumSource.Mode.EXCLUDE)
    void eachModeGetsItsMass(Sampler sampler) {
        double odds = Math.exp(logMass(0.6) - logMass(-0.4));
        assertTrue(odds > 0.1 && odds < 10, "the odds are " + odds);
        Posterior posterior = MODEL.sample(OPTIONS.sampler(sampler).warmup(50));
        for (double[] chain : posterior.draws(RHO)) {
            assertEquals(
                    odds / (1 + odds),
                    Arrays.stream(chain).filter(rho -> rho > 0.1).count() / 1_000.0,
                    0.07);
        }
        assertTrue(posterior.parameter(RHO).rhat() < 1.01);
    }

    @Test
    void gibbsChainsStartAtBothSoThatTheirDisagreementShows() {
        Posterior posterior =
                MODEL.sample(OPTIONS.sampler(Sampler.GIBBS).warmup(0).draws(20));
        assertTrue(posterior.parameter(RHO).lower() < -0.1
                && posterior.parameter(RHO).upper() > 0.4);
        assertTrue(posterior.warnings().toString().contains("the chains disagree"));
    }

    /** By Laplace's method in the reported parameters, from a fit that starts near one maximum. The prior is 1/σ. */
    private static double logMass(double rho) {
        Fit fit = MODEL.fit(Fitting.defaults()
                .start(Map.of(
                        RHO, rho, "d~(Intercept)", 0.3, "d~x1", 1.0, "y~x1", 1 + rho / 2, "y~(Intercept)", -rho)));
        assertEquals(rho, fit.parameter(RHO).estimate(), 0.1);
        return fit.logLikelihood()
                + 0.5 * Cholesky.require(Matrix.ofRows(fit.covariance())).logDeterminant()
                - Math.log(fit.parameter("sigma(y)").estimate());
    }
}
