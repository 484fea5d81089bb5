package io.ogive.internal.fit;

import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Measures steps of θ by how far they move the reported parameters, in their standard errors. */
final class StandardUnits {
    private final Parameterization names;
    private final Matrix jacobian;
    private final double[] errors;

    /** The unit is that of {@link Likelihood#unit}. */
    StandardUnits(Parameterization names, double[] theta, Cholesky information, double unit) {
        this.names = names;
        jacobian = names.jacobian(theta);
        Matrix transposed = jacobian.transpose();
        Matrix solved = information.solve(transposed);
        errors = new double[jacobian.rows];
        Arrays.setAll(errors, i -> Math.sqrt(unit * Vectors.dot(transposed.column(i), solved.column(i))));
    }

    /** The largest move. */
    double size(double[] step) {
        return spread(List.of(step));
    }

    /** The largest standard deviation, where some steps' outer products sum to a covariance. */
    double spread(List<double[]> steps) {
        return Math.sqrt(Vectors.maxAbs(squares(steps)));
    }

    /** The parameter that moves most. */
    String furthest(double[] step) {
        double[] squares = squares(List.of(step));
        return names.entries()
                .get(IntStream.range(0, squares.length)
                        .reduce((i, j) -> squares[j] > squares[i] ? j : i)
                        .orElseThrow())
                .name();
    }

    private double[] squares(List<double[]> steps) {
        double[] squares = new double[errors.length];
        for (double[] step : steps) {
            double[] change = jacobian.times(step);
            Arrays.setAll(squares, i -> squares[i] + (errors[i] > 0 ? Math.pow(change[i] / errors[i], 2) : 0));
        }
        return squares;
    }
}
