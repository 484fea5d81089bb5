package io.ogive;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Draws;
import io.ogive.testing.Panels;
import io.ogive.testing.Panels.Shown;
import io.ogive.testing.Panels.Structure;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** Whole runs of the sampler with random effects. */
class GroupedPosteriorTest {
    private static final Sampling OPTIONS =
            Sampling.defaults().kernel(Kernel.SCALAR).chains(2).warmup(100).draws(500);

    /** Under flat priors, the posterior is the likelihood that {@link Panels} writes out, here summed on a grid. */
    @Test
    void aProbitsPosteriorIsItsLikelihoodOnAGrid() {
        Panels data = new Panels(Shown.PROBIT, Structure.INTERCEPT, true, true);
        Posterior posterior = data.model().sample(OPTIONS.prior(Prior.flat()).draws(2_000));
        ToDoubleFunction<double[]> logLikelihood = data.logLikelihood(posterior.names());
        double[] centre = posterior.coefficients();
        double[] sds = posterior.standardErrors();
        double top = logLikelihood.applyAsDouble(centre);
        double mass = 0;
        double[] means = new double[3];
        for (int node = 0; node < 7 * 7 * 9; node++) {
            double[] at = {
                centre[0] + 1.2 * (node % 7 - 3) * sds[0],
                centre[1] + 1.2 * (node / 7 % 7 - 3) * sds[1],
                centre[2] + (node / 49 - 3) * sds[2]
            };
            double height = at[2] > 0 ? Math.exp(logLikelihood.applyAsDouble(at) - top) : 0;
            mass += height;
            means = Vectors.plus(means, height, at);
        }
        for (int p = 0; p < 3; p++) {
            assertEquals(
                    means[p] / mass, centre[p], 0.08 * sds[p], posterior.names().get(p));
        }
    }

    @Test
    void theLevelsSummariesAreCloseToThoseAtTheMaximum() {
        Model model = new Panels(Shown.TOBIT, Structure.SLOPE, false, false).model();
        List<LevelEffects> fitted = model.fit().levelEffects();
        List<LevelEffects> sampled = model.sample(OPTIONS).levelEffects();
        for (int c = 0; c < 2; c++) {
            assertEquals(fitted.get(c).term(), sampled.get(c).term());
            for (int level = 0; level < 16; level++) {
                double error = fitted.get(c).standardError(level);
                assertEquals(fitted.get(c).estimate(level), sampled.get(c).estimate(level), 0.6 * error);
                // The posterior also has the uncertainty of the parameters.
                assertEquals(1.25, sampled.get(c).standardError(level) / error, 0.35);
            }
        }
    }

    @Test
    void aPriorByNameIsThatForAllOfItsKind() {
        Model model = new Panels(Shown.PROBIT, Structure.CROSSED, false, false).model();
        Prior named = Prior.weak().halfCauchy("sd(y~(Intercept)|a)", 0.1).halfCauchy("sd(y~(Intercept)|b)", 0.1);
        Draws.assertSameBits(
                model.sample(OPTIONS.draws(20).prior(Prior.weak().halfCauchy("*", 0.1))),
                model.sample(OPTIONS.draws(20).prior(named)));
    }

    /** Floats would round the response by several times σ. */
    @Test
    void aTinySigmaIsSampledInDoubles() {
        Panels data = new Panels(Shown.LINEAR, Structure.INTERCEPT, false, false);
        double[] y = new double[Panels.ROWS];
        Arrays.setAll(y, i -> Math.sin(data.a[i]) + 1e-8 * data.latent[i]);
        Equation equation = Linear.of(Column.of(y), data.regressors());
        Marginal sigma = equation.sample(OPTIONS).parameter("sigma(y)");
        assertEquals(data.model().fit().parameter("sigma(y)").estimate() * 1e-8, sigma.mean(), sigma.sd());
    }
}
