package io.ogive.internal.model;

import io.ogive.Fitting;
import io.ogive.internal.data.SharedSpec;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.PackedData;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A model on packed rows, as a sampler sees it.
 *
 * @param regression null for a model that is not a latent normal regression
 * @param sharing where equations share coefficients, the matrix that turns the problem's linear parameters into those
 *     of the packed equations; else null
 */
public record Sampled(
        Problem problem,
        PackedData data,
        @Nullable LatentRegression regression,
        @Nullable Matrix sharing) {

    public static Sampled of(PackedData data, Fitting options) {
        Problem problem = PackedProblem.of(data, options);
        return new Sampled(
                problem, data, problem.completeData() instanceof LatentRegression latent ? latent : null, null);
    }

    public static Sampled shared(PackedData data, SharedSpec spec, Fitting options) {
        SharedProblem problem = SharedProblem.of(data, spec, options);
        ConstraintMap restriction = problem.restriction();
        Matrix sharing = restriction
                .matrix()
                .select(Vectors.range(0, data.layout.linear), Vectors.range(0, restriction.coefficients));
        return new Sampled(problem, data, (LatentRegression) problem.inner().completeData(), sharing);
    }

    /** The number of the problem's coefficients and cut points, which come first in its θ. */
    public int linear() {
        return sharing == null ? data.layout.linear : sharing.columns;
    }

    /** The equations whose σ is estimated, in the order of their parameters. */
    public int[] freeSds() {
        return Arrays.stream(Vectors.range(0, data.layout.equations))
                .filter(j -> !data.layout.covarianceMap.isPinned(j))
                .toArray();
    }

    /** The θ of the packed equations. */
    public double[] expanded(double[] theta) {
        if (sharing == null) {
            return theta;
        }
        double[] full = Arrays.copyOf(sharing.times(theta), data.layout.size);
        System.arraycopy(theta, sharing.columns, full, sharing.rows, theta.length - sharing.columns);
        return full;
    }

    /** A precision of the packed equations' linear parameters, as one of the problem's. */
    public Matrix restricted(Matrix precision) {
        return sharing == null ? precision : sharing.transpose().sandwich(precision);
    }

    /** The same for a gradient, which may go on past the linear parameters. */
    public double[] restricted(double[] gradient) {
        return sharing == null
                ? Arrays.copyOf(gradient, linear())
                : sharing.transpose().times(gradient);
    }
}
