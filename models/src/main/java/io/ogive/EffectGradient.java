package io.ogive;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The derivatives of an {@link Effect} by the parameters, from which its covariance with another follows. Immutable. */
public final class EffectGradient {
    static final EffectGradient UNKNOWN = new EffectGradient(List.of(), new double[0]);

    private final List<String> names;
    private final double[] derivatives;

    /** Takes the parameters' names, and the derivatives in their order. */
    public EffectGradient(List<String> names, double[] derivatives) {
        this.names = List.copyOf(names);
        this.derivatives = derivatives.clone();
    }

    /** The derivatives by some parameters, with zero for one that the effect does not depend on. */
    public double[] by(List<String> parameters) {
        return parameters.equals(names)
                ? derivatives.clone()
                : parameters.stream()
                        .mapToInt(names::indexOf)
                        .mapToDouble(position -> position < 0 ? 0 : derivatives[position])
                        .toArray();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof EffectGradient that
                && names.equals(that.names)
                && Arrays.equals(derivatives, that.derivatives);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(derivatives);
    }

    @Override
    public String toString() {
        return Arrays.toString(derivatives);
    }
}
