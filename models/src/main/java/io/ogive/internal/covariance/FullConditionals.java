package io.ogive.internal.covariance;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The distribution of each of some normal errors given the others. With precision Ω, error k has the mean -Σₗ Ωₖₗeₗ/Ωₖₖ over
 * l ≠ k, and the variance 1/Ωₖₖ.
 *
 * @param regression by error, the weights of the others in its mean
 */
@SuppressWarnings("ArrayRecordComponent")
public record FullConditionals(double[][] regression, double[] sd) implements Serializable {

    public static FullConditionals of(Matrix precision) {
        double[][] regression = new double[precision.rows][];
        double[] sd = new double[precision.rows];
        for (int k = 0; k < sd.length; k++) {
            regression[k] = Vectors.times(-1 / precision.get(k, k), precision.column(k));
            regression[k][k] = 0;
            sd[k] = 1 / Math.sqrt(precision.get(k, k));
        }
        return new FullConditionals(regression, sd);
    }

    /** The one conditional of a shift t of all errors at once, whose mean is -1'Ωe/1'Ω1 and whose variance is 1/1'Ω1. */
    public static FullConditionals ofCommonShift(Matrix precision) {
        double[] sums = rowSums(precision);
        double total = Arrays.stream(sums).sum();
        return new FullConditionals(
                new double[][] {Vectors.times(-1 / total, sums)}, new double[] {1 / Math.sqrt(total)});
    }

    /** The conditionals with that shift integrated out, which leaves the precision Ω - Ω11'Ω/1'Ω1. */
    public static FullConditionals ofDifferences(Matrix precision) {
        double[] sums = rowSums(precision);
        Matrix collapsed = precision.copy();
        collapsed.addOuterProduct(-1 / Arrays.stream(sums).sum(), sums);
        return of(collapsed);
    }

    private static double[] rowSums(Matrix precision) {
        double[] ones = new double[precision.rows];
        Arrays.fill(ones, 1);
        return precision.times(ones);
    }
}
