package io.ogive.internal.optimize;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.LineSearch.Iterate;
import java.util.function.Predicate;

/**
 * The BFGS method, started from the outer product of the scores. It takes one pass a step, and so serves a likelihood
 * whose Hessian takes many. It hands over to Newton's method, which confirms the maximum.
 */
public final class QuasiNewton {
    /** Close enough for Newton's method to need a single Hessian. */
    private static final double CLOSE = 1e-11;

    /** The outer product is taken afresh this often, since far steps leave the update with stale curvature. */
    private static final int REFRESH = 25;

    /** A longer step reaches extreme correlations, where a pass is slow and the step is then rejected. */
    private static final double LONGEST = 0.5;

    /** Past this size the parameters may be on their way to infinity, and the steps grow with them. */
    private static final double ORDINARY = 2;

    private static final int MOST_STEPS = 100;

    private QuasiNewton() {}

    /** Iterates until the criterion is small, the steps run out, or a point leads to a known maximum. */
    public static Stop climb(Likelihood likelihood, double[] start, Path path, Predicate<double[]> known) {
        boolean costly = !likelihood.tolerance().equals(Tolerance.NONE);
        boolean guided = costly && likelihood.guide() == Curvature.OUTER;
        Iterate here = new Iterate(start, likelihood.evaluate(start, guided ? Curvature.OUTER : Curvature.NONE));
        Matrix information = new Matrix(0, 0);
        for (int taken = 0; here.evaluation().isFinite(); taken++) {
            Evaluation at = here.evaluation();
            if (taken % REFRESH == 0) {
                information = taken == 0 && guided ? at.information().copy() : guide(likelihood, here.theta());
            }
            Direction direction = Direction.of(information, at.score);
            path.visit(at.logLikelihood, direction.criterion());
            Stop.Reason barred = Progress.barred(path, here.theta());
            if (barred != null) {
                return new Stop(barred, here.theta(), at.logLikelihood);
            }
            if (direction.criterion() < CLOSE * likelihood.unit()
                    || likelihood.tolerance().isMet(direction, likelihood.unit())
                    || taken == MOST_STEPS
                    || known.test(here.theta())) {
                break;
            }
            double longest = LONGEST * Math.max(1, Vectors.maxAbs(here.theta()) - ORDINARY);
            double[] step = costly
                    ? within(longest, direction.step(), information, at.score)
                    : Vectors.times(Math.min(1, longest / Vectors.maxAbs(direction.step())), direction.step());
            Iterate next = LineSearch.along(likelihood, Curvature.NONE, Chart.FLAT, here.theta(), at, step);
            if (next == null) {
                break;
            }
            update(
                    information,
                    Vectors.minus(next.theta(), here.theta()),
                    Vectors.minus(at.score, next.evaluation().score));
            path.step("bfgs");
            here = next;
        }
        return new Stop(Stop.Reason.HANDED_OVER, here.theta(), here.evaluation().logLikelihood);
    }

    /**
     * Shortens a step by a ridge (Levenberg 1944). Among the many parameters of a costly likelihood some direction is often all but
     * flat, and a step that was only scaled down would go along that one alone.
     */
    private static double[] within(double longest, double[] full, Matrix information, double[] score) {
        double[] step = full;
        for (double ridge = 1e-6 * Vectors.maxAbs(score) / longest; Vectors.maxAbs(step) > longest; ridge *= 3) {
            step = Direction.of(information.plusDiagonal(ridge), score).step();
        }
        return step;
    }

    private static Matrix guide(Likelihood likelihood, double[] theta) {
        Matrix information = likelihood.evaluate(theta, likelihood.guide()).information();
        return likelihood.guide() == Curvature.OUTER || Cholesky.of(information) != null
                ? information.copy()
                : likelihood.evaluate(theta, Curvature.OUTER).information();
    }

    /** With Powell's (1978) damping, which keeps the matrix positive definite where the likelihood is not concave. */
    private static void update(Matrix information, double[] step, double[] scoreDrop) {
        double[] predicted = information.times(step);
        double expected = Vectors.dot(step, predicted);
        double found = Vectors.dot(step, scoreDrop);
        if (expected > 0) {
            double trust = found >= 0.2 * expected ? 1 : 0.8 * expected / (expected - found);
            double[] drop = Vectors.plus(Vectors.times(trust, scoreDrop), 1 - trust, predicted);
            information.addOuterProduct(-1 / expected, predicted);
            information.addOuterProduct(1 / Vectors.dot(step, drop), drop);
        }
    }
}
