package io.ogive.internal.model;

import io.ogive.internal.data.SharedSpec.Coefficient;
import io.ogive.internal.data.SharedSpec.Use;
import io.ogive.internal.inference.Parameterization.Entry;
import io.ogive.internal.linalg.GramSchmidt;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.pass.PackedData;
import io.ogive.internal.plan.ParameterId;
import io.ogive.kernel.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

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

    /** Those that are dropped, each with its coordinates in the basis. */
    final Map<ParameterId, double[]> dropped = new LinkedHashMap<>();

    /** A column as long as the equations' θ for each basis vector. */
    final Matrix span;

    /** From coordinates in the basis to the entries. */
    final Matrix toEntries;

    /** From the entries to coordinates in the basis. */
    final Matrix fromEntries;

    SharedBasis(PackedData data, List<Coefficient> coefficients) {
        int size = data.layout.size;
        int count = coefficients.size();
        List<double[]> columns =
                coefficients.stream().map(each -> column(data, each)).toList();
        // Each axis carries, after its θ, its weights on all the coefficients.
        GramSchmidt axes = GramSchmidt.euclidean(size);
        GramSchmidt intercepts = GramSchmidt.euclidean(size);
        double[] centredLengths = new double[count];
        boolean[] independent = new boolean[count];
        for (boolean intercept : new boolean[] {true, false}) {
            for (int k = 0; k < count; k++) {
                if (coefficients.get(k).intercept() == intercept) {
                    double[] column = Arrays.copyOf(columns.get(k), size + count);
                    column[size + k] = 1;
                    double length = Math.sqrt(axes.squaredLength(column));
                    centredLengths[k] = intercept ? length : Math.sqrt(axes.squaredLength(intercepts.residual(column)));
                    independent[k] = axes.extend(column, EXPLAINED * centredLengths[k] + ROUNDING * length);
                    if (intercept && independent[k]) {
                        intercepts.extend(column, 0);
                    }
                }
            }
        }
        int[] kept = IntStream.range(0, count).filter(k -> independent[k]).toArray();
        if (kept.length == 0) {
            throw new BadInputException(
                    "there are no coefficients to estimate: no regressor differs between equations");
        }
        Matrix all = Matrix.ofRows(axes.basis().toArray(double[][]::new)).transpose();
        span = all.select(Vectors.range(0, size), Vectors.range(0, kept.length));
        toEntries = all.select(Arrays.stream(kept).map(k -> size + k).toArray(), Vectors.range(0, kept.length));
        fromEntries = new Matrix(kept.length, kept.length);
        for (int k = 0; k < count; k++) {
            Coefficient coefficient = coefficients.get(k);
            if (independent[k]) {
                fromEntries.setColumn(entries.size(), span.transpose().times(columns.get(k)));
                entries.add(new Entry(
                        coefficient.id(),
                        Math.sqrt(coefficient.uses().size()) / centredLengths[k],
                        coefficient.intercept()));
            } else {
                dropped.put(
                        coefficient.id(),
                        Arrays.copyOf(
                                span.transpose().times(columns.get(k)), kept.length + size - data.layout.coefficients));
            }
        }
    }

    /** The equations' θ when this coefficient is 1 and all else is 0. */
    private static double[] column(PackedData data, Coefficient coefficient) {
        double[] theta = new double[data.layout.size];
        for (Use use : coefficient.uses()) {
            double[] part = data.design(use.equation()).mean.coordinatesOf(use.regressor());
            for (int c = 0; c < part.length; c++) {
                theta[data.layout.firstCoefficient(use.equation()) + c] += part[c];
            }
        }
        return theta;
    }
}
