package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;

/** The log-likelihood of a block's rows at one value of the parameters. */
public abstract class RowModel implements Serializable {
    final Predictor predictor;

    RowModel(Predictor predictor) {
        this.predictor = predictor;
    }

    public final Layout layout() {
        return predictor.layout;
    }

    /** Fills the workspace's {@link RowTerms}. */
    public abstract void differentiate(Block block, boolean withInformation, Workspace w);

    /** Each row's log-likelihood, for a model that can save work when no derivative is wanted. */
    public MemorySegment logLikelihoods(Block block, Workspace w) {
        differentiate(block, false, w);
        return w.terms.logLikelihood;
    }

    /** The number of outcomes that {@link #suppose} knows; 0 where the data do not say what else a row could show. */
    public int outcomes() {
        return 0;
    }

    /**
     * Fills the workspace's {@link RowTerms} with the log probability of an outcome and the information that each row
     * would have on average, had it shown that outcome.
     *
     * @return false if no row can show it
     */
    public boolean suppose(int outcome, Block block, Workspace w) {
        return false;
    }
}
