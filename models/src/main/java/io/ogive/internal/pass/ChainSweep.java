package io.ogive.internal.pass;

import java.io.Serializable;

/**
 * One chain's part in a Gibbs sweep.
 *
 * @param theta the parameters of the packed equations
 * @param scales by how much each equation's latent values have been multiplied since the last sweep; empty for a new chain
 */
@SuppressWarnings("ArrayRecordComponent")
public record ChainSweep(int chain, double[] theta, long key, double[] scales) implements Serializable {

    boolean isFirst() {
        return scales.length == 0;
    }
}
