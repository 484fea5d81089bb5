package io.ogive.internal.sampling;

import io.ogive.LevelEffects;
import io.ogive.Sampler;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/** The moves that take chains from one draw to the next. The chains advance together, so that they can share passes. */
interface Transition {

    Sampler sampler();

    /** The iterations after which a start from the Laplace approximation is forgotten, where that is known. */
    default int enoughWarmup() {
        return Integer.MAX_VALUE;
    }

    /** Takes up new chains at their θ. */
    default void start(List<ChainState> chains) {}

    /** Replaces each chain's θ by its next draw, which depends on that chain's state and the key of its iteration alone. */
    void advance(List<ChainState> chains);

    /** The summaries of any random effects, once the chains have ended. */
    default List<LevelEffects> levelEffects() {
        return List.of();
    }

    /** Writes what the chains hold in common. */
    default void saveShared(DataOutput out) throws IOException {}

    /** Takes that up from a checkpoint of some format, and says whether it is sound. */
    default boolean restoreShared(DataInput in, int format) throws IOException {
        return true;
    }

    /** Writes what a chain holds beside θ. */
    default void save(ChainState chain, DataOutput out) throws IOException {}

    /** Takes up a chain from what {@link #save} wrote in a checkpoint of some format. */
    default void restore(ChainState chain, DataInput in, int format) throws IOException {}
}
