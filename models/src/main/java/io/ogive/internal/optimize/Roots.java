package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import java.util.function.UnaryOperator;

/**
 * Finds a root of estimating equations: their own iteration chooses it, and Newton's method finishes. The criterion is
 * Ψ'V⁻¹Ψ for the terms' outer product V, about the squared distance to the root in standard errors.
 */
public final class Roots {
    private static final double TOLERANCE = 1e-12;

    /** Above this criterion Newton's method might converge to a root at which the iteration is unstable. */
    private static final double NEAR = 0.1;

    /** Steps of the iteration after Newton's method has failed. */
    private static final int REST = 10;

    /** The step of a central difference, in standard errors and at most as a share of the parameter. */
    private static final double STEP = 1e-3;

    private static final double LONGEST_STEP = 1e-4;

    private Roots() {}

    public static Stop find(EstimatingEquations equations, double[] start, Path path) {
        double unit = equations.likelihood().unit();
        double[] theta = start;
        Evaluation at = equations.sums(theta, Curvature.OUTER);
        for (int rest = REST; at.isFinite(); rest--) {
            double criterion = criterion(at);
            path.visit(at.logLikelihood, criterion);
            Stop.Reason reason = criterion < TOLERANCE * unit ? Stop.Reason.CONVERGED : Progress.barred(path, theta);
            if (reason != null) {
                return new Stop(reason, theta, at.logLikelihood);
            }
            if (rest <= 0 && criterion < NEAR * unit) {
                double[] leap = newtonStep(jacobian(equations, theta), theta, at.score);
                Evaluation there = equations.sums(leap, Curvature.OUTER);
                if (there.isFinite() && criterion(there) < 0.5 * criterion) {
                    path.step("newton");
                    theta = leap;
                    at = there;
                    continue;
                }
                if (criterion < Progress.ACCEPTABLE * unit) {
                    return new Stop(Stop.Reason.CONVERGED, theta, at.logLikelihood);
                }
                rest = REST;
            }
            try {
                theta = equations.step(theta);
            } catch (SingularMatrixException singular) {
                break;
            }
            path.step("sequential");
            at = equations.sums(theta, Curvature.OUTER);
        }
        path.visit(at.logLikelihood, Double.NaN);
        return new Stop(Stop.Reason.STALLED, theta, at.logLikelihood);
    }

    private static double criterion(Evaluation at) {
        return Direction.of(at.information(), at.score).criterion();
    }

    /** θ - J⁻¹Ψ, for equations with the values Ψ and the Jacobian J at θ. */
    public static double[] newtonStep(Matrix jacobian, double[] theta, double[] values) {
        return Vectors.minus(
                theta,
                jacobian.solve(Matrix.copyOf(values.length, 1, values, 0)).column(0));
    }

    /** The derivative of ΣΨ, by central differences. */
    public static Matrix jacobian(EstimatingEquations equations, double[] theta) {
        Likelihood likelihood = equations.likelihood();
        Evaluation outer = likelihood.evaluate(theta, Curvature.OUTER);
        if (!outer.isFinite()) {
            return Matrix.filled(theta.length, Double.NaN);
        }
        double[] steps = outer.information().diagonal();
        for (int p = 0; p < steps.length; p++) {
            steps[p] = Math.min(
                    STEP * Math.sqrt(likelihood.unit() / steps[p]), LONGEST_STEP * Math.max(1, Math.abs(theta[p])));
        }
        return differences(point -> equations.sums(point, Curvature.NONE).score, theta, steps);
    }

    /** A function's derivative by central differences; NaN where it gives no values. */
    public static Matrix differences(UnaryOperator<double[]> function, double[] theta, double[] steps) {
        Matrix jacobian = new Matrix(theta.length, theta.length);
        for (int p = 0; p < theta.length; p++) {
            double[] above = theta.clone();
            double[] below = theta.clone();
            above[p] += steps[p];
            below[p] -= steps[p];
            double[] high = function.apply(above);
            double[] low = function.apply(below);
            if (high.length == 0 || low.length == 0) {
                return Matrix.filled(theta.length, Double.NaN);
            }
            jacobian.setColumn(p, Vectors.times(1 / (above[p] - below[p]), Vectors.minus(high, low)));
        }
        return jacobian;
    }
}
