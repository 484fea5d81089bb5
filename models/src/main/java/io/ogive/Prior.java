package io.ogive;

/** A prior distribution for {@link Sampling}. */
public final class Prior {
    private static final Prior FLAT = new Prior();

    private Prior() {}

    /** Uniform on the coefficients, and 1/σ on a standard deviation. */
    public static Prior flat() {
        return FLAT;
    }

    @Override
    public String toString() {
        return "flat";
    }
}
