package io.ogive.internal.pass;

import io.ogive.kernel.internal.normal.Lattice;
import java.io.Serializable;

/**
 * How boxes of more than three dimensions are simulated. It stays the same for all parameters, so that the simulated
 * likelihood is smooth.
 *
 * @param key the key of the rows' shifts of the lattice
 * @param reference parameters by which each row's cells are put in order, tightest first
 */
public record Integration(Lattice lattice, long key, Predictor reference) implements Serializable {

    public Integration withKey(long other) {
        return new Integration(lattice, other, reference);
    }
}
