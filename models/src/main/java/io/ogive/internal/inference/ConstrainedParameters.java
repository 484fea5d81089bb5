package io.ogive.internal.inference;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.plan.ConstraintMap;
import io.ogive.internal.plan.Constraints;
import io.ogive.internal.plan.ParameterId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The reported parameters, all of them, as functions of the free coordinates of a user's constraints. */
public final class ConstrainedParameters implements Parameterization {
    public final ConstraintMap map;
    private final Parameterization inner;

    /** For each entry the value at which it is fixed, which θ would give only to its rounding, or NaN. */
    private final double[] fixed;

    public ConstrainedParameters(Parameterization inner, Constraints constraints) {
        this.inner = inner;
        double[] origin = new double[inner.entries().size()];
        map = constraints.map(inner.values(origin), inner.jacobian(origin));
        fixed = new double[origin.length];
        Arrays.setAll(fixed, entry -> constraints.fixed(entry).orElse(Double.NaN));
    }

    @Override
    public List<Entry> entries() {
        return inner.entries();
    }

    @Override
    public Map<ParameterId, Aliases.Relation> relations() {
        return inner.relations();
    }

    @Override
    public boolean isFixed(int entry) {
        return !Double.isNaN(fixed[entry]);
    }

    @Override
    public double[] values(double[] free) {
        double[] values = inner.values(map.full(free));
        Arrays.setAll(values, entry -> isFixed(entry) ? fixed[entry] : values[entry]);
        return values;
    }

    @Override
    public Matrix jacobian(double[] free) {
        Matrix jacobian = map.byFree(inner.jacobian(map.full(free)));
        for (int entry = 0; entry < jacobian.rows; entry++) {
            for (int c = 0; isFixed(entry) && c < jacobian.columns; c++) {
                jacobian.set(entry, c, 0);
            }
        }
        return jacobian;
    }

    /** A fixed correlation is at no boundary itself, but those that make the matrix singular with it are. */
    @Override
    public List<Integer> atEdge(double[] free) {
        List<Integer> edge = inner.atEdge(map.full(free));
        boolean singular = edge.stream().anyMatch(entry -> isFixed(entry) && isCorrelation(entry));
        return IntStream.range(0, fixed.length)
                .filter(entry -> !isFixed(entry) && (edge.contains(entry) || (singular && isCorrelation(entry))))
                .boxed()
                .toList();
    }

    private boolean isCorrelation(int entry) {
        return entries().get(entry).id() instanceof ParameterId.Rho;
    }
}
