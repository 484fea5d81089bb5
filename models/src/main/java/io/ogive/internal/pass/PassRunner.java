package io.ogive.internal.pass;

/** A way to run passes over a model's blocks. */
public interface PassRunner {

    /** The sum of a pass over all blocks, in an order that depends on the data alone. */
    double[] run(Pass pass);
}
