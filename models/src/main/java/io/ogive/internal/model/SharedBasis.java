package io.ogive.internal.model;

import io.ogive.internal.data.SharedSpec.Coefficient;
import io.ogive.internal.data.SharedSpec.Use;
import io.ogive.internal.inference.Parameterization.Entry;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * An orthonormal basis for the internal coefficients that shared ones can give. Each equation's regressors are already
 * orthonormal, so Gram-Schmidt on their coordinates is that on the pooled data, without squaring its condition number.
 * Intercepts go first, and of two collinear columns the later is dropped.
 */
final class SharedBasis {
    /** A column is dropped if others explain it to seven digits of its standard deviation, or to the rounding of its size. */
    private static final double EXPLAINED = 1e-7;

    private static final double ROUNDING = 1e-14;

    /** The coefficients that are kept, in the order in which they were given. */
    final List<Entry> entries = new ArrayList<>();

    final List<ParameterId> dropped = new ArrayList<>();

    /** A column as long as the equations' θ for each basis vector. */
    final Matrix span;

    /** From coordinates in the basis to the entries. */
    final Matrix toEntries;

    /** From the entries to coordinates in the basis. */
    final Matrix fromEntries;

    /** A basis vector, the coefficient that brought it, and its weights on all the coefficients. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Axis(int coefficient, double[] vector, double[] weights, double spread) {}

    SharedBasis(PackedData data, List<Coefficient> coefficients) {
        List<double[]> columns =
                coefficients.stream().map(each -> column(data, each)).toList();
        List<Axis> axes = new ArrayList<>();
        for (boolean intercepts : new boolean[] {true, false}) {
            int locations = axes.size();
            for (int k = 0; k < columns.size(); k++) {
                if (coefficients.get(k).intercept() == intercepts) {
                    extend(axes, locations, columns, k);
                }
            }
        }
        int rank = axes.size();
        if (rank == 0) {
            throw new BadInputException(
                    "there are no coefficients to estimate: no regressor differs between equations");
        }
        span = new Matrix(data.layout.size, rank);
        toEntries = new Matrix(rank, rank);
        fromEntries = new Matrix(rank, rank);
        List<Axis> reported =
                axes.stream().sorted(Comparator.comparingInt(Axis::coefficient)).toList();
        int[] kept = reported.stream().mapToInt(Axis::coefficient).toArray();
        for (int a = 0; a < rank; a++) {
            span.setColumn(a, axes.get(a).vector);
            toEntries.setColumn(a, Vectors.select(axes.get(a).weights, kept));
        }
        coefficients.forEach(each -> dropped.add(each.id()));
        for (Axis axis : reported) {
            Coefficient coefficient = coefficients.get(axis.coefficient);
            dropped.remove(coefficient.id());
            fromEntries.setColumn(entries.size(), span.transpose().times(columns.get(axis.coefficient)));
            double unit = Math.sqrt(coefficient.uses().size()) / axis.spread;
            entries.add(new Entry(coefficient.id(), unit, coefficient.intercept()));
        }
    }

    /** The equations' θ when this coefficient is 1 and all else is 0. */
    private static double[] column(PackedData data, Coefficient coefficient) {
        double[] theta = new double[data.layout.size];
        for (Use use : coefficient.uses()) {
            double[] part = data.design(use.equation()).coordinatesOf(use.regressor());
            for (int c = 0; c < part.length; c++) {
                theta[data.layout.firstCoefficient(use.equation()) + c] += part[c];
            }
        }
        return theta;
    }

    /** Adds the axis of a column, unless it is collinear. The first {@code locations} axes are the intercepts'. */
    private static void extend(List<Axis> axes, int locations, List<double[]> columns, int k) {
        double[] residual = columns.get(k);
        double[] weights = new double[columns.size()];
        weights[k] = 1;
        double spread = length(residual);
        // The second round removes what rounding left of the earlier columns.
        for (int round = 0; round < 2; round++) {
            for (int a = 0; a < axes.size(); a++) {
                double share = Vectors.dot(axes.get(a).vector, residual);
                residual = Vectors.plus(residual, -share, axes.get(a).vector);
                weights = Vectors.plus(weights, -share, axes.get(a).weights);
                spread = round == 0 && a < locations ? length(residual) : spread;
            }
        }
        double left = length(residual);
        if (left > EXPLAINED * spread + ROUNDING * length(columns.get(k))) {
            axes.add(new Axis(k, Vectors.times(1 / left, residual), Vectors.times(1 / left, weights), spread));
        }
    }

    private static double length(double[] vector) {
        return Math.sqrt(Vectors.dot(vector, vector));
    }
}
