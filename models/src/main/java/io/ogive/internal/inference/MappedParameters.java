package io.ogive.internal.inference;

import io.ogive.internal.inference.Parameterization.Entry;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.plan.ConstraintMap;
import java.util.List;

/** Functions of θ, as functions of the free coordinates of some constraints. */
public record MappedParameters(Parameterization inner, ConstraintMap map) implements Parameterization {
    @Override
    public List<Entry> entries() {
        return inner.entries();
    }

    @Override
    public double[] values(double[] free) {
        return inner.values(map.full(free));
    }

    @Override
    public Matrix jacobian(double[] free) {
        return map.byFree(inner.jacobian(map.full(free)));
    }
}
