package io.ogive.internal.pass;

import io.ogive.internal.linalg.Matrix;
import java.io.Serializable;

/** Where the cross-products of one latent regression stand in a pass's statistic, from position {@code first} on. */
public record MomentSums(Layout layout, int groups, int first) implements Serializable {

    /** The sum of the weights of a group's rows that were visited. */
    public double weight(double[] sums, int group) {
        return sums[weightPosition(group)];
    }

    /**
     * A group's cross-products. Rows are the linear parameters and then the errors; columns are the same without the
     * coefficients. Only the upper triangle of the square that they share is filled.
     */
    public Matrix products(double[] sums, int group) {
        return Matrix.copyOf(height(), width(), sums, start(group));
    }

    /** The position after the last. */
    int end() {
        return start(groups);
    }

    int weightPosition(int group) {
        return start(group + 1) - 1;
    }

    /** Where a column starts: that of a cut point's position in θ, or of the linear parameters' count plus an equation. */
    int column(int group, int position) {
        return start(group) + (position - layout.coefficients) * height();
    }

    /** Where the product of two such columns stands. The earlier may be a coefficient's. */
    int product(int group, int one, int other) {
        return column(group, Math.max(one, other)) + Math.min(one, other);
    }

    private int start(int group) {
        return first + group * (height() * width() + 1);
    }

    private int height() {
        return layout.linear + layout.equations;
    }

    private int width() {
        return height() - layout.coefficients;
    }
}
