package io.ogive.internal.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * An orthonormal basis that grows by one vector at a time, in an inner product x'My. A vector may be longer than M: its further
 * elements, such as a constant or its weights on the original vectors, are carried along.
 */
public final class GramSchmidt {
    private final UnaryOperator<double[]> metric;
    private final List<double[]> basis = new ArrayList<>();

    /** Where the nonzero elements of each end. A basis of regressors is triangular, which halves the work. */
    private final List<Integer> ends = new ArrayList<>();

    /** Takes the function from x to Mx. */
    public GramSchmidt(UnaryOperator<double[]> metric) {
        this.metric = metric;
    }

    /** In the ordinary inner product of the first so many elements. */
    public static GramSchmidt euclidean(int size) {
        return new GramSchmidt(x -> Arrays.copyOf(x, size));
    }

    public List<double[]> basis() {
        return basis;
    }

    /** The part of a vector that is orthogonal to the basis. A second round removes what rounding left. */
    public double[] residual(double[] vector) {
        double[] residual = vector.clone();
        for (int round = 0; round < 2; round++) {
            double[] products = metric.apply(residual);
            for (int k = 0; k < basis.size(); k++) {
                double[] earlier = basis.get(k);
                int end = ends.get(k);
                double share = 0;
                for (int i = 0; i < Math.min(end, products.length); i++) {
                    share += products[i] * earlier[i];
                }
                for (int i = 0; i < end; i++) {
                    residual[i] -= share * earlier[i];
                }
            }
        }
        return residual;
    }

    public double squaredLength(double[] vector) {
        return Vectors.dot(metric.apply(vector), vector);
    }

    /** Adds a {@link #residual}, given its squared length, and returns it with unit length. */
    public double[] add(double[] residual, double squaredLength) {
        basis.add(Vectors.times(1 / Math.sqrt(squaredLength), residual));
        int end = residual.length;
        while (end > 0 && residual[end - 1] == 0) {
            end--;
        }
        ends.add(end);
        return basis.getLast();
    }

    /** Adds the residual of a vector, unless it is no longer than a tolerance. */
    public boolean extend(double[] vector, double tolerance) {
        double[] residual = residual(vector);
        double squaredLength = squaredLength(residual);
        boolean independent = squaredLength > tolerance * tolerance;
        if (independent) {
            add(residual, squaredLength);
        }
        return independent;
    }
}
