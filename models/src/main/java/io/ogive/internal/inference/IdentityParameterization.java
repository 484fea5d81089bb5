package io.ogive.internal.inference;

import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.plan.ParameterId;
import java.util.List;
import java.util.stream.IntStream;

/** Unbounded parameters that are reported as θ holds them. */
public class IdentityParameterization implements Parameterization {
    private final List<Entry> entries;

    /** Takes each one's id and its {@link Entry#unit}. */
    public IdentityParameterization(List<ParameterId> ids, double[] units) {
        entries = IntStream.range(0, units.length)
                .mapToObj(i -> new Entry(ids.get(i), units[i], false))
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

    /** The parameters of a user's own model. */
    public static Parameterization named(List<String> names, double[] units) {
        return new IdentityParameterization(
                names.stream()
                        .<ParameterId>map(name -> new ParameterId.Named(name, ParameterId.Range.REAL))
                        .toList(),
                units);
    }
}
