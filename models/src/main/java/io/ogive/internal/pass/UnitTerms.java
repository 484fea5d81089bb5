package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** What one class of a mixture says of each unit: its log-likelihood, and a term of each estimating equation. */
public interface UnitTerms {
    /**
     * Returns the log-likelihoods of a block of units, as a column of the workspace.
     *
     * @param scores if present, takes a column for each of the class's parameters, with the block's stride
     */
    MemorySegment fill(Block units, @Nullable MemorySegment scores, Workspace w);
}
