package io.ogive.internal.plan;

import io.ogive.internal.linalg.GramSchmidt;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The points θ = Tφ + c that meet some linear constraints, by their free coordinates φ. The columns of T are orthonormal and
 * orthogonal to c, so T' both takes a point back to φ and turns a score by θ into one by φ.
 */
public final class ConstraintMap {
    /** A direction that leaves the constraints by less than this keeps them. */
    private static final double ROUNDING = 1e-9;

    /** The number of free coordinates. */
    public final int size;

    /** T and T'; null without constraints, where a product would only cost time. */
    private final @Nullable Matrix map;

    private final @Nullable Matrix transposed;
    private final double[] shift;

    public ConstraintMap(@Nullable Matrix map, double[] shift) {
        this.map = map;
        this.shift = shift;
        transposed = map == null ? null : map.transpose();
        size = map == null ? shift.length : map.columns;
    }

    public static ConstraintMap none(int size) {
        return new ConstraintMap(null, new double[size]);
    }

    /**
     * The solutions of rows that each say w'θ + k = 0, with k last. A parameter that no row uses stays a coordinate of its own,
     * and coordinates keep the order of the parameters.
     */
    public static ConstraintMap solving(List<double[]> rows, int size) {
        return solving(rows, size, 0);
    }

    private static ConstraintMap solving(List<double[]> rows, int size, double tolerance) {
        GramSchmidt axes = GramSchmidt.euclidean(size);
        rows.forEach(row -> axes.extend(row, tolerance));
        int rank = axes.basis().size();
        double[] shift = new double[size];
        for (double[] normal : axes.basis()) {
            shift = Vectors.plus(shift, -normal[size], normal);
        }
        // The squared residuals of the unit vectors sum to the dimension that is left, so this threshold misses none of
        // it.
        for (int p = 0; p < size; p++) {
            double[] unit = new double[size + 1];
            unit[p] = 1;
            axes.extend(unit, Math.sqrt(0.5 / size));
        }
        Matrix map = new Matrix(size, size - rank);
        for (int c = 0; c < map.columns; c++) {
            map.setColumn(c, axes.basis().get(rank + c));
        }
        return new ConstraintMap(map, shift);
    }

    /** Whether there are no constraints. */
    public boolean isIdentity() {
        return map == null;
    }

    /** Tφ + c. */
    public double[] full(double[] free) {
        return map == null ? free : Vectors.plus(shift, 1, map.times(free));
    }

    /** T'x: the coordinates of the nearest point that meets the constraints, or a score by them. */
    public double[] free(double[] full) {
        return transposed == null ? full : transposed.times(full);
    }

    /** T'JT, for an information matrix or a score's covariance. */
    public Matrix free(Matrix full) {
        return transposed == null ? full : transposed.sandwich(full);
    }

    /** JT, for derivatives by θ in the rows of J. */
    public Matrix byFree(Matrix jacobian) {
        return map == null ? jacobian : jacobian.times(map);
    }

    /** A basis, by column, of the combinations of some directions in θ that keep the constraints; orthonormal if those are. */
    public Matrix within(Matrix directions) {
        if (map == null || transposed == null) {
            return directions;
        }
        Matrix leaving = directions.plus(-1, map.times(transposed.times(directions)));
        List<double[]> rows = Arrays.stream(leaving.toRows())
                .map(row -> Arrays.copyOf(row, row.length + 1))
                .toList();
        return solving(rows, directions.columns, ROUNDING).byFree(directions);
    }

    /** The same for the axes of the positions from one up to another. */
    public Matrix within(int from, int to) {
        return within(Matrix.identity(shift.length).select(Vectors.range(0, shift.length), Vectors.range(from, to)));
    }

    /** The free coordinates that move some positions of θ. */
    public int[] coordinatesOf(int[] positions) {
        Matrix t = map;
        return t == null
                ? positions
                : IntStream.range(0, size)
                        .filter(c -> Arrays.stream(positions).anyMatch(p -> Math.abs(t.get(p, c)) > ROUNDING))
                        .toArray();
    }
}
