package io.ogive.internal.inference;

import io.ogive.Parameter;
import io.ogive.internal.plan.ParameterId;

/** 95% Wald intervals, built on a scale that has no bounds and mapped back. */
public final class Intervals {
    private static final double Z = 1.959963984540054;

    private Intervals() {}

    public static Parameter of(ParameterId id, double estimate, double standardError) {
        return new Parameter(
                id.name(),
                estimate,
                standardError,
                end(id.range(), estimate, -Z * standardError),
                end(id.range(), estimate, Z * standardError),
                id.range() == ParameterId.Range.REAL || id.range() == ParameterId.Range.CORRELATION
                        ? estimate / standardError
                        : Double.NaN);
    }

    private static double end(ParameterId.Range range, double x, double shift) {
        return switch (range) {
            case REAL -> x + shift;
            case POSITIVE -> x * StrictMath.exp(shift / x);
            case CORRELATION -> 2 * end(ParameterId.Range.PROBABILITY, (1 + x) / 2, shift / 2) - 1;
            case PROBABILITY -> x / (x + (1 - x) * StrictMath.exp(-shift / (x * (1 - x))));
        };
    }
}
