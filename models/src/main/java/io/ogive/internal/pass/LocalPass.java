package io.ogive.internal.pass;

import io.ogive.internal.data.Block;

/** A pass that is written as a function, and so cannot be sent to other machines. */
record LocalPass(int size, boolean isCostly, Pass.Work work) implements Pass {
    @Override
    public void add(Block block, Workspace workspace, double[] statistic) {
        work.add(block, workspace, statistic);
    }
}
