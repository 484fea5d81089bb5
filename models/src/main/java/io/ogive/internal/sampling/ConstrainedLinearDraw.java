package io.ogive.internal.sampling;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.GramSchmidt;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.model.ModelPlan;
import io.ogive.internal.pass.Layout;
import java.util.Arrays;
import java.util.List;

/**
 * A draw of the coefficients and cut points under constraints, given the latent values. Their log density is a quadratic plus
 * Σ n log(width) over the levels. The directions that move only coefficients are drawn together from their normal, and each of
 * the others by slice sampling (Neal 2003).
 */
final class ConstrainedLinearDraw {
    private final Layout layout;
    private final double[][] levelWeights;
    private final Matrix slopes;
    private final List<double[]> others;

    ConstrainedLinearDraw(ModelPlan model, double[][] levelWeights) {
        this.levelWeights = levelWeights;
        layout = model.data().layout;
        int linear = model.linear();
        Matrix coefficients = model.constraints().within(0, linear - (layout.linear - layout.coefficients));
        slopes = coefficients.select(Vectors.range(0, linear), Vectors.range(0, coefficients.columns));
        GramSchmidt axes = GramSchmidt.euclidean(linear);
        for (Matrix span : List.of(slopes, model.constraints().within(0, linear))) {
            for (int c = 0; c < span.columns; c++) {
                axes.extend(Arrays.copyOf(span.column(c), linear), Math.sqrt(0.5 / linear));
            }
        }
        others = axes.basis().subList(slopes.columns, axes.basis().size());
    }

    /** Changes the unconstrained θ in place, given the quadratic's precision and its gradient there. */
    void draw(double[] theta, Matrix normal, double[] firstGradient, Move kind, RandomStream random) {
        Matrix across = slopes.transpose();
        Cholesky factor = Cholesky.require(across.sandwich(normal));
        double[] change = slopes.times(random.normalStep(factor, across.times(firstGradient), kind));
        double[] gradient = move(theta, change, normal, firstGradient);
        for (double[] along : others) {
            double a = Vectors.dot(along, normal.times(along));
            double b = Vectors.dot(along, gradient);
            double step = random.slice(t -> t * (b - 0.5 * a * t) + logWidths(theta, t, along), 2 / Math.sqrt(a));
            gradient = move(theta, Vectors.times(step, along), normal, gradient);
        }
    }

    private static double[] move(double[] theta, double[] change, Matrix normal, double[] gradient) {
        for (int p = 0; p < change.length; p++) {
            theta[p] += change[p];
        }
        return Vectors.minus(gradient, normal.times(change));
    }

    /** The rise in Σ n log(width) over a step. */
    private double logWidths(double[] theta, double step, double[] along) {
        double sum = 0;
        for (int j = 0; j < layout.equations; j++) {
            for (int level = 1; level <= layout.freeCuts(j); level++) {
                sum += levelWeights[j][level]
                        * StrictMath.log1p(
                                Math.max(-1, step * layout.width(along, j, level) / layout.width(theta, j, level)));
            }
        }
        return sum;
    }
}
