package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import java.util.List;

/** The log-likelihood alone at many points, each of which reads a block while it is in cache. */
public record LogLikelihoodsPass(List<RowModel> points) implements Pass {

    @Override
    public int size() {
        return points.size();
    }

    @Override
    public int parts() {
        return points.size();
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        for (int p = 0; p < sums.length; p++) {
            w.reset();
            sums[p] += w.sum(block, points.get(p).logLikelihoods(block, w));
        }
    }
}
