package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.family.Slot;
import java.io.Serializable;
import java.lang.foreign.MemorySegment;

/** The censoring and truncation limits of a single equation, in standard deviations from each row's mean. */
final class Limits implements Serializable {
    /** Stands in for an infinite limit, whose powers would give ∞ × 0. */
    private static final double FAR = 1e9;

    /** Stands in for the width of an empty range, which then has no mass to speak of. */
    private static final double THIN = 1e-12;

    private final double sd;

    Limits(Predictor predictor) {
        sd = predictor.sd(0);
    }

    MemorySegment standardized(Block block, MemorySegment mean, Slot limit, Workspace w) {
        MemorySegment z = w.add(1 / sd, block.slot(0, limit), -1 / sd, mean, block.rows);
        w.loops.clamp(z, -FAR, FAR, z, block.rows);
        return z;
    }

    static MemorySegment width(MemorySegment a, MemorySegment b, int n, Workspace w) {
        MemorySegment width = w.add(1, b, -1, a, n);
        w.loops.clamp(width, THIN, Double.POSITIVE_INFINITY, width, n);
        return width;
    }
}
