package io.ogive.internal.inference;

import io.ogive.internal.linalg.Matrix;
import java.util.List;
import java.util.stream.IntStream;

/** Parameters that are reported as θ holds them. */
public record Unchanged(List<Entry> entries) implements Parameterization {
    /** Unbounded ones, each with its {@link Entry#unit}. */
    public Unchanged(List<String> names, double[] units) {
        this(IntStream.range(0, units.length)
                .mapToObj(i -> new Entry(names.get(i), Range.REAL, units[i], false))
                .toList());
    }

    @Override
    public double[] values(double[] theta) {
        return theta.clone();
    }

    @Override
    public Matrix jacobian(double[] theta) {
        return Matrix.identity(theta.length);
    }
}
