package io.ogive.internal.sampling;

import io.ogive.kernel.internal.scalar.Counters;

/** How far one chain has come: all that a checkpoint holds of it, beside its latent values. */
final class ChainState {
    private static final int START = -1;

    final int index;

    /** Its iterations in all, with the warm-up. */
    final long length;

    /** The reported values, by parameter and draw. */
    final double[][] draws;

    /** The iterations that it has finished or skipped. */
    long done;

    double[] theta;

    private final long key;

    ChainState(int index, long seed, int parameters, int coordinates, int warmup, int kept) {
        this.index = index;
        key = Counters.key(seed, index);
        length = (long) warmup + kept;
        draws = new double[parameters][kept];
        theta = new double[coordinates];
    }

    boolean isFinished() {
        return done == length;
    }

    /** The draws that it has kept so far. */
    int kept() {
        return (int) Math.max(0, done - (length - draws[0].length));
    }

    /** The key of one iteration's random numbers. */
    long key(long iteration) {
        return Counters.key(key, iteration);
    }

    long startKey() {
        return key(START);
    }
}
