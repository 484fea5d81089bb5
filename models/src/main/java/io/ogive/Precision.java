package io.ogive;

/** The arithmetic of a Gibbs sweep's pass over the rows. Parameters, sums and all other samplers are in doubles. */
public enum Precision {
    /** Floats, and doubles for a draw far in a tail. A draw's mean and variance are within 1e-6 of the exact ones. */
    AUTO,
    /** Doubles throughout. */
    DOUBLE;

    /** The name on the command line, such as {@code double}. */
    @Override
    public String toString() {
        return OptionChecks.spelling(this);
    }
}
