package io.ogive.kernel.internal.normal;

import java.lang.foreign.MemorySegment;

/** The log probability of each box in a column, and the mean and covariance of the normal restricted to it. */
@SuppressWarnings("ArrayRecordComponent")
public record BoxMoments(MemorySegment logMass, MemorySegment[] mean, MemorySegment[][] covariance) {

    /** New columns of zeros. Mirrored elements of the covariance are one column. */
    static BoxMoments zeros(int size, int n, Scratch scratch) {
        BoxMoments moments =
                new BoxMoments(scratch.constant(0, n), new MemorySegment[size], scratch.symmetricZeros(size, n));
        for (int i = 0; i < size; i++) {
            moments.mean[i] = scratch.constant(0, n);
        }
        return moments;
    }
}
