package io.ogive.internal.sampling;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The moves that take a chain from one draw to the next. One chain runs at a time. */
interface Transition {

    /** Begins a chain at a point. */
    void start(double[] theta, long key);

    /** The next draw, which depends on the chain's state and the key alone. */
    double[] next(double[] theta, long key);

    /** Writes what the chain holds beside θ. */
    default void save(DataOutput out) throws IOException {}

    /** Takes up a chain at a point, from what {@link #save} wrote. */
    void restore(double[] theta, DataInput in) throws IOException;
}
