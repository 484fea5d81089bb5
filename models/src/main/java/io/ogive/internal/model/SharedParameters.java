package io.ogive.internal.model;

import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The reported parameters of equations that share coefficients: those, and then the covariance's. */
final class SharedParameters implements Parameterization {
    private final PackedProblem inner;
    private final SharedBasis basis;
    private final ConstraintMap restriction;
    private final List<Entry> entries;

    /** The places among the inner problem's entries of those that pass through. */
    private final int[] passed;

    SharedParameters(PackedProblem inner, SharedBasis basis, ConstraintMap restriction) {
        this.inner = inner;
        this.basis = basis;
        this.restriction = restriction;
        passed = Vectors.range(inner.data.layout.coefficients, inner.data.layout.size);
        entries = new ArrayList<>(basis.entries);
        for (int p : passed) {
            entries.add(inner.parameterization().entries().get(p));
        }
    }

    @Override
    public List<Entry> entries() {
        return entries;
    }

    @Override
    public double[] values(double[] theta) {
        double[] values =
                Arrays.copyOf(basis.toEntries.times(Arrays.copyOf(theta, restriction.coefficients)), theta.length);
        double[] full = inner.parameterization().values(restriction.full(theta));
        for (int p : passed) {
            values[restriction.position(p)] = full[p];
        }
        return values;
    }

    @Override
    public Matrix jacobian(double[] theta) {
        Matrix jacobian = new Matrix(theta.length, theta.length);
        for (int q = 0; q < restriction.coefficients; q++) {
            jacobian.setColumn(q, Arrays.copyOf(basis.toEntries.column(q), theta.length));
        }
        Matrix full = inner.parameterization().jacobian(restriction.full(theta));
        for (int q : passed) {
            for (int p : passed) {
                jacobian.set(restriction.position(p), restriction.position(q), full.get(p, q));
            }
        }
        return jacobian;
    }

    @Override
    public List<Integer> atEdge(double[] theta) {
        return inner.parameterization().atEdge(restriction.full(theta)).stream()
                .map(restriction::position)
                .toList();
    }

    /** The inverse of {@link #values}, where a NaN is as {@link Problem#startAt} says. */
    double[] internal(double[] values) {
        double[] full = new double[inner.data.layout.size];
        for (int p : passed) {
            full[p] = values[restriction.position(p)];
        }
        double[] theta = restriction.restricted(inner.startAt(full));
        double[] beta = Vectors.zeroForNaN(Arrays.copyOf(values, restriction.coefficients));
        System.arraycopy(basis.fromEntries.times(beta), 0, theta, 0, beta.length);
        return theta;
    }
}
