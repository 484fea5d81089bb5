package io.ogive.internal.absorbed;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.runtime.Call;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What the effects take from the information of θ. With A for their own information and B for that between them and θ, they move by
 * -G = -A⁻¹B with θ, and leave it H - B'G. Position 0 is the intercept, which they span wholly, so it has no column.
 */
final class Projection {
    /** Of the least information that is left, the error which its solutions may cause. */
    static final double PRECISION = 1e-10;

    /** The columns of B and G. */
    final double[][] cross;

    final double[][] slopes;

    private final PackedData data;
    private final double[][] residuals;

    /** Starts from the slopes of an earlier one, if there is one. */
    Projection(Indicators indicators, @Nullable Projection earlier) {
        data = indicators.rows.data;
        cross = new double[data.layout.size][];
        slopes = new double[data.layout.size][];
        residuals = new double[data.layout.size][];
        for (int p = 1; p < cross.length; p++) {
            cross[p] = new double[indicators.size];
            slopes[p] = earlier == null ? new double[indicators.size] : earlier.slopes[p].clone();
        }
    }

    /** Adds to B, by a function of the position and its column. */
    void accumulate(ObjIntConsumer<double[]> adder) {
        data.each(cross.length - 1, task -> adder.accept(cross[task + 1], task + 1));
    }

    /** Returns H - B'G, in a form whose error is the square of G's and within about a tolerance. */
    Matrix reduce(Matrix information, LevelSystem system, double tolerance) {
        data.each(
                cross.length - 1,
                task -> residuals[task + 1] = system.solve(cross[task + 1], slopes[task + 1], tolerance, 0));
        Call.stopIfInterrupted();
        Matrix reduced = new Matrix(cross.length, cross.length);
        for (int q = 1; q < cross.length; q++) {
            double[] both = Vectors.plus(cross[q], 1, residuals[q]);
            for (int p = 1; p <= q; p++) {
                reduced.setSymmetric(p, q, information.get(p, q) - Vectors.dot(slopes[p], both));
            }
        }
        return reduced;
    }

    /** Returns s - G'v. */
    double[] reduce(double[] score, double[] byLevel) {
        double[] reduced = new double[score.length];
        for (int p = 1; p < score.length; p++) {
            reduced[p] = score[p] - Vectors.dot(slopes[p], byLevel);
        }
        return reduced;
    }

    /** The effects that follow a change of θ, to first order. */
    double[] follow(double[] effects, double[] change) {
        double[] moved = effects.clone();
        for (int p = 1; p < change.length; p++) {
            LevelSystem.add(-change[p], slopes[p], moved);
        }
        return moved;
    }
}
