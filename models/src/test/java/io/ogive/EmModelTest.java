package io.ogive;

import static io.ogive.testing.Checks.assertClose;
import static io.ogive.testing.Checks.assertMaximum;
import static io.ogive.testing.Checks.assertOk;
import static io.ogive.testing.Checks.assertSameFit;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.kernel.BadInputException;
import java.util.List;
import org.junit.jupiter.api.Test;

class EmModelTest {
    private static final double RHO = 0.6;

    /**
     * The means of a standard bivariate normal with a known correlation. Ten pairs have the means (1, 2), some more
     * cases show x alone with mean 1.5, and some y alone with mean 1. The statistics are the completed means.
     */
    private static class Means implements EmModel<double[]> {
        int steps = 2;
        double onlyX = 30;
        double onlyY = 20;
        double pairs = 10;
        double rho = RHO;
        double prior;
        double slopeError;
        boolean declaresSteps;
        boolean declaresX;
        boolean givesLikelihood = true;

        private double weight() {
            return (pairs + onlyX + onlyY) / (1 - rho * rho);
        }

        @Override
        public List<String> names() {
            return List.of("x", "y");
        }

        @Override
        public double[] start() {
            return new double[2];
        }

        @Override
        public double[] expect(double[] t) {
            double n = pairs + onlyX + onlyY;
            return new double[] {
                (pairs + onlyX * 1.5 + onlyY * (t[0] + rho * (1 - t[1]))) / n,
                (pairs * 2 + onlyY + onlyX * (t[1] + (rho + slopeError) * (1.5 - t[0]))) / n
            };
        }

        @Override
        public int steps() {
            return steps;
        }

        @Override
        public double[] maximize(int step, double[] means, double[] t) {
            if (steps == 1) {
                return means;
            }
            t[step] = declaresX && step == 0
                    ? means[0]
                    : weight() * (means[step] + rho * (t[1 - step] - means[1 - step])) / (weight() + prior);
            return t;
        }

        @Override
        public double[][] completeInformation(double[] means, double[] t) {
            return new double[][] {{weight() + prior, -rho * weight()}, {-rho * weight(), weight() + prior}};
        }

        @Override
        public double logLikelihood(double[] t) {
            double x = t[0] - 1;
            double y = t[1] - 2;
            double squares = pairs * (x * x - 2 * rho * x * y + y * y) / (1 - rho * rho)
                    + onlyX * Math.pow(t[0] - 1.5, 2)
                    + onlyY * Math.pow(t[1] - 1, 2)
                    + prior * (t[0] * t[0] + t[1] * t[1]);
            return givesLikelihood ? -squares / 2 : Double.NaN;
        }

        @Override
        public int[] updatedBy(int step) {
            return declaresSteps ? new int[] {step} : new int[0];
        }

        @Override
        public int[] fullyObserved() {
            return declaresX ? new int[] {0} : new int[0];
        }
    }

    private final Means model = new Means();

    @Test
    void semAndBothCmRatesInvertTheHessian() {
        Fit numerical = model.fit();
        assertMaximum(model::logLikelihood, numerical);
        model.declaresSteps = true;
        for (Method method : List.of(Method.AUTO, Method.ECM, Method.PECM, Method.MULTICYCLE)) {
            assertSameFit(numerical, model.fit(Fitting.defaults().method(method)));
        }
        model.steps = 1;
        assertMaximum(model::logLikelihood, model.fit());
    }

    @Test
    void posteriorMode() {
        model.prior = 25;
        assertMaximum(model::logLikelihood, model.fit());
    }

    @Test
    void componentWithNoMissingInformation() {
        model.onlyY = 0;
        for (int variant = 0; variant < 8; variant++) {
            model.steps = 1 + variant % 2;
            model.declaresX = (variant & 2) > 0;
            model.declaresSteps = (variant & 4) > 0;
            Fit fit = model.fit();
            assertMaximum(model::logLikelihood, fit);
            MissingInformation missing = fit.missingInformation().orElseThrow();
            double variance = RHO * RHO / 40 + (1 - RHO * RHO) / 10;
            assertEquals(0, missing.fractions().getOrDefault("x", Double.NaN), 1e-8);
            assertEquals(1 - 1 / (40 * variance), missing.fractions().getOrDefault("y", Double.NaN), 1e-8);
            assertEquals(30.0 / 40, missing.largestFraction(), 1e-8);
        }
    }

    @Test
    void accelerationNeedsNoLikelihood() {
        model.onlyX = 300;
        Fit plain = model.fit(Fitting.defaults().method(Method.ECM));
        assertOk(plain);
        for (boolean given : new boolean[] {true, false}) {
            model.givesLikelihood = given;
            Fit fast = model.fit();
            assertClose(plain.coefficients(), plain.standardErrors(), fast);
            assertTrue(3 * fast.iterations() < plain.iterations());
        }
    }

    @Test
    void otherMethodsAreRefused() {
        assertEquals(
                "method newton does not apply to this model; these do: auto, em, ecm, multicycle, squarem",
                assertThrows(
                                BadInputException.class,
                                () -> model.fit(Fitting.defaults().method(Method.NEWTON)))
                        .getMessage());
    }

    @Test
    void meanThatIsNeverSeenIsNotIdentified() {
        model.pairs = 0;
        model.onlyY = 0;
        for (int variant = 0; variant < 8; variant++) {
            model.steps = 1 + variant % 2;
            model.rho = (variant & 2) > 0 ? 0 : RHO;
            model.declaresSteps = (variant & 4) > 0;
            Fit fit = model.fit();
            assertEquals(Status.NOT_IDENTIFIED, fit.status(), variant + " " + fit.problem());
            assertTrue(fit.problem().orElseThrow().endsWith("determine y"), variant + " " + fit.problem());
        }
    }

    /** The mistake of van Dyk, Meng and Rubin's section 4.1: an E-step that ignores the other outcome of its case. */
    @Test
    void asymmetryExposesAWrongEStep() {
        assertTrue(model.fit().missingInformation().orElseThrow().asymmetry() < 1e-8);
        model.slopeError = -RHO;
        model.givesLikelihood = false;
        Fit fit = model.fit();
        assertTrue(fit.converged());
        assertEquals(Status.INCONSISTENT, fit.status());
    }
}
