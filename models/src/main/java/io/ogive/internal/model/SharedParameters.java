package io.ogive.internal.model;

import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.plan.ConstraintMap;
import io.ogive.internal.plan.ParameterId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The reported parameters of equations that share coefficients: those, and then the covariance's. */
final class SharedParameters implements Parameterization {
    /** From the shared coefficients, and the parameters that pass through, to the equations' θ. */
    final ConstraintMap map;

    private final PackedProblem inner;
    private final SharedBasis basis;
    private final int shared;
    private final List<Entry> entries;

    /** The indices among the inner problem's entries of those that pass through. */
    private final int[] passed;

    SharedParameters(PackedProblem inner, SharedBasis basis) {
        this.inner = inner;
        this.basis = basis;
        shared = basis.span.columns;
        passed = Vectors.range(inner.data.layout.coefficients, inner.data.layout.size);
        entries = new ArrayList<>(basis.entries);
        Matrix columns = new Matrix(basis.span.rows, shared + passed.length);
        for (int c = 0; c < shared; c++) {
            columns.setColumn(c, basis.span.column(c));
        }
        for (int p : passed) {
            entries.add(inner.parameterization().entries().get(p));
            columns.set(p, position(p), 1);
        }
        map = new ConstraintMap(columns, new double[columns.rows]);
    }

    private int position(int passing) {
        return passing - inner.data.layout.coefficients + shared;
    }

    @Override
    public List<Entry> entries() {
        return entries;
    }

    @Override
    public Map<ParameterId, double[]> aliases() {
        return basis.dropped;
    }

    @Override
    public double[] values(double[] theta) {
        double[] values = Arrays.copyOf(basis.toEntries.times(Arrays.copyOf(theta, shared)), theta.length);
        double[] full = inner.parameterization().values(map.full(theta));
        for (int p : passed) {
            values[position(p)] = full[p];
        }
        return values;
    }

    @Override
    public Matrix jacobian(double[] theta) {
        Matrix jacobian = new Matrix(theta.length, theta.length);
        for (int q = 0; q < shared; q++) {
            jacobian.setColumn(q, Arrays.copyOf(basis.toEntries.column(q), theta.length));
        }
        Matrix full = inner.parameterization().jacobian(map.full(theta));
        for (int q : passed) {
            for (int p : passed) {
                jacobian.set(position(p), position(q), full.get(p, q));
            }
        }
        return jacobian;
    }

    @Override
    public List<Integer> atEdge(double[] theta) {
        return inner.parameterization().atEdge(map.full(theta)).stream()
                .map(this::position)
                .toList();
    }

    /** The inverse of {@link #values}, where a NaN is as {@link Problem#startAt} says. */
    double[] internal(double[] values) {
        double[] full = new double[inner.data.layout.size];
        for (int p : passed) {
            full[p] = values[position(p)];
        }
        double[] theta = map.free(inner.startAt(full));
        double[] beta = Vectors.zeroForNaN(Arrays.copyOf(values, shared));
        System.arraycopy(basis.fromEntries.times(beta), 0, theta, 0, beta.length);
        return theta;
    }
}
