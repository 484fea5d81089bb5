package io.ogive.internal.pass;

import java.lang.foreign.MemorySegment;

/** Each row's mean and covariance of some columns, over draws. */
final class Averages {
    final MemorySegment[] mean;

    private final MemorySegment[][] products;
    private final int n;
    private final Workspace w;

    Averages(int size, int n, Workspace w) {
        this.n = n;
        this.w = w;
        mean = new MemorySegment[size];
        products = new MemorySegment[size][size];
        for (int i = 0; i < size; i++) {
            mean[i] = w.constant(0, n);
            for (int j = 0; j <= i; j++) {
                products[i][j] = w.constant(0, n);
                products[j][i] = products[i][j];
            }
        }
    }

    /** The shares of all draws sum to 1. */
    void add(MemorySegment[] draw, double share) {
        for (int i = 0; i < mean.length; i++) {
            w.accumulate(share, draw[i], mean[i], n);
            for (int j = 0; j <= i; j++) {
                w.loops.multiplyAdd(share, draw[i], draw[j], products[i][j], products[i][j], n);
            }
        }
    }

    /** Ends the averaging. */
    MemorySegment[][] covariance() {
        for (int i = 0; i < mean.length; i++) {
            for (int j = 0; j <= i; j++) {
                w.loops.multiplyAdd(-1, mean[i], mean[j], products[i][j], products[i][j], n);
            }
        }
        return products;
    }
}
