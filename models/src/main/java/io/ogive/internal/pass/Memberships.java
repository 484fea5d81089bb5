package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.optimize.Imputation;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;

/** Each unit's probability of being in each class, by Bayes's rule in logs (Kamionka 2021, equation 1). */
final class Memberships {
    /** A probability below the exponential of this changes no sum, and its products would be slow subnormal numbers. */
    private static final double LEAST_LOG = -300;

    private Memberships() {}

    /** Turns the units' log-likelihoods by class into their probabilities, in place, and returns the mixture's. */
    static MemorySegment of(MemorySegment[] classes, double[] logShares, int n, Workspace w) {
        MemorySegment largest = w.constant(Double.NEGATIVE_INFINITY, n);
        for (int k = 0; k < classes.length; k++) {
            w.loops.affine(1, classes[k], logShares[k], classes[k], n);
            w.loops.max(largest, classes[k], largest, n);
        }
        MemorySegment total = w.constant(0, n);
        for (MemorySegment probability : classes) {
            w.loops.add(1, probability, -1, largest, probability, n);
            w.loops.clamp(probability, LEAST_LOG, 0, probability, n);
            w.loops.exp(probability, probability, n);
            w.accumulate(1, probability, total, n);
        }
        for (MemorySegment probability : classes) {
            w.loops.divide(probability, total, probability, n);
        }
        w.loops.log(total, total, n);
        return w.add(1, largest, 1, total, n);
    }

    /** Replaces the probabilities by the shares of some draws of each unit's class (Celeux and Diebolt 1985). */
    static void draw(MemorySegment[] probabilities, Imputation.Draws draws, Block units, Workspace w) {
        int n = units.rows;
        MemorySegment[] drawn = new MemorySegment[probabilities.length];
        for (int k = 0; k < drawn.length; k++) {
            drawn[k] = w.constant(0, n);
        }
        MemorySegment uniforms = w.take();
        for (int replicate = 0; replicate < draws.count(); replicate++) {
            w.loops.uniforms(Counters.key(draws.key(), replicate), units.tags, uniforms, n);
            for (int row = 0; row < n; row++) {
                int k = 0;
                for (double left = Columns.get(uniforms, row); k < drawn.length - 1; k++) {
                    left -= Columns.get(probabilities[k], row);
                    if (left < 0) {
                        break;
                    }
                }
                Columns.set(drawn[k], row, Columns.get(drawn[k], row) + 1);
            }
        }
        for (int k = 0; k < drawn.length; k++) {
            w.loops.affine(1.0 / draws.count(), drawn[k], 0, probabilities[k], n);
        }
    }
}
