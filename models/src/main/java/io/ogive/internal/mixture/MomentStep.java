package io.ogive.internal.mixture;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.SingularMatrixException;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Roots;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The M-step that solves Σ τ h(y, θ) = 0 for a user's moments h (Arcidiacono and Jones 2003), by Newton's method. */
record MomentStep(List<WeightedUserModel> classes) {
    /** A step this short, in the parameters' scales, leaves an error of about its square. */
    private static final double SHORT = 1e-3;

    private static final int MOST_HALVINGS = 30;

    double[] solve(MixtureProblem problem, double[] theta) {
        MixtureLayout layout = problem.layout;
        int size = layout.firstOdds();
        UnaryOperator<double[]> moments = point -> !problem.isFeasible(point)
                ? new double[0]
                : Arrays.copyOf(
                        layout.gather(IntStream.range(0, classes.size())
                                .mapToObj(k -> classes.get(k).moments(layout.ofClass(point, k)))
                                .toList()),
                        size);
        double[] scales = new double[size];
        for (int k = 0; k < classes.size(); k++) {
            scales = layout.withClass(scales, k, classes.get(k).density().scales);
        }
        double[] point = Arrays.copyOf(theta, size);
        for (int step = 0; step < WeightedUserModel.MOST_STEPS; step++) {
            Matrix jacobian = Roots.differences(moments, point, Vectors.times(WeightedUserModel.STEP, scales));
            double[] move = Vectors.minus(Roots.newtonStep(jacobian, point, moments.apply(point)), point);
            double length = length(move, scales);
            point = damped(moments, jacobian, point, move, scales);
            if (length < SHORT) {
                break;
            }
        }
        double[] next = theta.clone();
        System.arraycopy(point, 0, next, 0, size);
        return next;
    }

    /** Halves a step until the next, under the same derivative, is shorter (Deuflhard 2004): a test that no units affect. */
    private static double[] damped(
            UnaryOperator<double[]> moments, Matrix jacobian, double[] from, double[] move, double[] scales) {
        double length = length(move, scales);
        for (int i = 0; i < MOST_HALVINGS; i++) {
            double[] trial = Vectors.plus(from, Math.scalb(1.0, -i), move);
            double[] values = moments.apply(trial);
            if (values.length > 0
                    && (length < SHORT
                            || length(Vectors.minus(Roots.newtonStep(jacobian, trial, values), trial), scales)
                                    < length)) {
                return trial;
            }
        }
        throw new SingularMatrixException();
    }

    private static double length(double[] move, double[] scales) {
        return Math.sqrt(IntStream.range(0, move.length)
                .mapToDouble(p -> move[p] * move[p] / (scales[p] * scales[p]))
                .sum());
    }
}
