package io.ogive.internal.pass;

import io.ogive.internal.data.Block;

/** Maps each block of rows to a small statistic, to be summed. A pass decides nothing, and threads share it. */
public interface Pass {

    /** The length of the statistic. */
    int size();

    /** Adds one block's part, without allocating. */
    void add(Block block, Workspace workspace, double[] statistic);
}
