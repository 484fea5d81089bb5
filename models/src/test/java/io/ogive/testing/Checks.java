package io.ogive.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.Fit;
import io.ogive.Status;
import java.util.function.ToDoubleFunction;

/** Assertions about whole fits. */
public final class Checks {
    private Checks() {}

    public static void assertOk(Fit fit) {
        assertEquals(Status.OK, fit.status(), fit.problem().orElse(""));
        assertTrue(fit.converged());
    }

    /** The fit has a status, and its message ends by naming exactly these parameters. */
    public static void assertProblem(Status status, String names, Fit fit) {
        String problem = fit.problem().orElseGet(() -> fit.parameters().toString());
        assertEquals(status, fit.status(), problem);
        assertTrue(problem.endsWith(" of " + names), problem);
    }

    /** Estimates and standard errors are each within 1e-5 standard errors, ten times the stopping rule of EM. */
    public static void assertClose(double[] estimates, double[] errors, Fit fit) {
        assertOk(fit);
        assertEquals(estimates.length, fit.names().size(), fit.warnings().toString());
        for (int p = 0; p < estimates.length; p++) {
            assertEquals(
                    estimates[p],
                    fit.coefficients()[p],
                    1e-5 * errors[p],
                    fit.names().get(p));
            assertEquals(
                    errors[p],
                    fit.standardErrors()[p],
                    1e-5 * errors[p],
                    "error of " + fit.names().get(p));
        }
    }

    public static void assertSameFit(Fit expected, Fit actual) {
        assertOk(expected);
        assertClose(expected.coefficients(), expected.standardErrors(), actual);
        assertEquals(expected.logLikelihood(), actual.logLikelihood(), 1e-6);
    }
    /**
     * The fit is the maximum of a log-likelihood, and its covariance V inverts minus the Hessian: along the columns of a square root of V the slopes are zero and the Hessian is minus the identity.
     */
    public static void assertMaximum(ToDoubleFunction<double[]> logLikelihood, Fit fit) {
        assertOk(fit);
        double[] at = fit.coefficients();
        assertEquals(logLikelihood.applyAsDouble(at), fit.logLikelihood(), 1e-10 * (1 + Math.abs(fit.logLikelihood())));
        double[][] axes = choleskyColumns(fit.covariance());
        for (int a = 0; a < at.length; a++) {
            assertEquals(Math.sqrt(fit.covariance()[a][a]), fit.standardErrors()[a]);
            assertEquals(0, FiniteDifferences.slope(logLikelihood, at, axes[a]), 1e-5, "slope " + a);
            for (int b = 0; b <= a; b++) {
                assertEquals(
                        a == b ? -1 : 0,
                        FiniteDifferences.curvature(logLikelihood, at, axes[a], axes[b]),
                        1e-4,
                        "curvature " + a + ", " + b);
            }
        }
    }

    public static double[][] choleskyColumns(double[][] matrix) {
        double[][] columns = new double[matrix.length][matrix.length];
        for (int j = 0; j < matrix.length; j++) {
            for (int i = j; i < matrix.length; i++) {
                double rest = matrix[i][j];
                for (int earlier = 0; earlier < j; earlier++) {
                    rest -= columns[earlier][i] * columns[earlier][j];
                }
                columns[j][i] = i == j ? Math.sqrt(rest) : rest / columns[j][j];
            }
        }
        return columns;
    }
}
