package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.kernel.Backend;
import java.lang.foreign.SegmentAllocator;
import java.util.List;

/** Runs passes over blocks that other machines hold. */
public interface Remote extends PassRunner {
    /** Copies about so many rows to this machine, where a search's many passes cost no round trips. */
    List<Block> subsample(int rows, SegmentAllocator allocator);

    /** What those machines run on. */
    Backend backend();
}
