package io.ogive.internal.inference;

import io.ogive.Parameter;

/** 95% Wald intervals, built on a scale that has no bounds and mapped back. */
public final class Intervals {
    private static final double Z = 1.959963984540054;

    private Intervals() {}

    public static Parameter of(Parameterization.Entry entry, double estimate, double standardError) {
        return new Parameter(
                entry.name(),
                estimate,
                standardError,
                end(entry.range(), estimate, -Z * standardError),
                end(entry.range(), estimate, Z * standardError),
                entry.range() == Parameterization.Range.REAL || entry.range() == Parameterization.Range.CORRELATION
                        ? estimate / standardError
                        : Double.NaN);
    }

    private static double end(Parameterization.Range range, double x, double shift) {
        return switch (range) {
            case REAL -> x + shift;
            case POSITIVE -> x * StrictMath.exp(shift / x);
            case CORRELATION -> 2 * end(Parameterization.Range.PROBABILITY, (1 + x) / 2, shift / 2) - 1;
            case PROBABILITY -> x / (x + (1 - x) * StrictMath.exp(-shift / (x * (1 - x))));
        };
    }
}
