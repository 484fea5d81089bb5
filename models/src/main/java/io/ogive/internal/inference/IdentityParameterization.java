package io.ogive.internal.inference;

import io.ogive.internal.linalg.Matrix;
import java.util.List;
import java.util.stream.IntStream;

/** Unbounded parameters that are reported as θ holds them. */
public class IdentityParameterization implements Parameterization {
    private final List<Entry> entries;

    /** Takes each one's name and its {@link Entry#unit}. */
    public IdentityParameterization(List<String> names, double[] units) {
        entries = IntStream.range(0, units.length)
                .mapToObj(i -> new Entry(names.get(i), Range.REAL, units[i], false))
                .toList();
    }

    @Override
    public final List<Entry> entries() {
        return entries;
    }

    @Override
    public final double[] values(double[] theta) {
        return theta.clone();
    }

    @Override
    public final Matrix jacobian(double[] theta) {
        return Matrix.identity(theta.length);
    }
}
