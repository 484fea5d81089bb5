package io.ogive;

import java.util.List;

/** Hears the draws as they are made, on the thread that called {@code sample}. What it throws ends the sampling. */
public interface DrawListener {

    /** Gives the parameters' names, once, after the model and any checkpoint have been accepted. */
    default void begin(List<String> names) {}

    /**
     * Gives each kept draw once, by chain and then in order, both from 0. The chains advance together, so the first one's draws
     * come as they are made, and the others' at the end. A resumed run first repeats the earlier ones.
     */
    default void draw(int chain, int draw, double[] values) {}

    /** Says how many iterations are finished, over all chains and with their warm-up. */
    default void progress(long done, long total) {}
}
