package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import java.io.Serializable;

/** Maps each block of rows to a small statistic, to be summed. A pass decides nothing, and threads share it.
 * One that runs on other machines is serialised, for that run only. */
public interface Pass extends Serializable {

    /** The length of the statistic. */
    int size();

    /** The number of like statistics that it sums side by side. Each has the same bits however many there are. */
    default int parts() {
        return 1;
    }

    /** Whether one block is work enough for a thread, however large the statistic. */
    default boolean isCostly() {
        return false;
    }

    /** Whether it leaves the blocks fit only for other passes that say so. */
    default boolean overwritesRows() {
        return false;
    }

    /** Whether a block has any part in the statistic. */
    default boolean visits(Block block) {
        return true;
    }

    /** Adds the part of one block that it visits, without allocating. */
    void add(Block block, Workspace workspace, double[] statistic);

    /** What a pass does with one block. */
    interface Work {
        void add(Block block, Workspace workspace, double[] statistic);
    }

    /** A pass for this machine alone. */
    static Pass of(int size, Work work) {
        return new LocalPass(size, false, work);
    }

    /** The same where one block is work enough for a thread. */
    static Pass costly(int size, Work work) {
        return new LocalPass(size, true, work);
    }
}
