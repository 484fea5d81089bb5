package io.ogive.internal.pass;

import io.ogive.internal.algorithm.Imputation;
import io.ogive.internal.data.Block;
import io.ogive.kernel.internal.Columns;
import io.ogive.kernel.internal.Counters;
import java.lang.foreign.MemorySegment;

/** Each unit's chance of being in each class, by Bayes's rule in logs (Kamionka 2021, equation 1). */
final class Memberships {
    /** A chance below the exponential of this changes no sum, and its products would be slow subnormal numbers. */
    private static final double LEAST_LOG = -300;

    private Memberships() {}

    /** Turns the units' log-likelihoods by class into their chances, in place, and returns the mixture's. */
    static MemorySegment of(MemorySegment[] classes, double[] logShares, int n, Workspace w) {
        MemorySegment largest = w.constant(Double.NEGATIVE_INFINITY, n);
        for (int k = 0; k < classes.length; k++) {
            w.loops.affine(1, classes[k], logShares[k], classes[k], n);
            w.loops.max(largest, classes[k], largest, n);
        }
        MemorySegment total = w.constant(0, n);
        for (MemorySegment chance : classes) {
            w.loops.add(1, chance, -1, largest, chance, n);
            w.loops.clamp(chance, LEAST_LOG, 0, chance, n);
            w.loops.exp(chance, chance, n);
            w.accumulate(1, chance, total, n);
        }
        for (MemorySegment chance : classes) {
            w.loops.divide(chance, total, chance, n);
        }
        w.loops.log(total, total, n);
        return w.add(1, largest, 1, total, n);
    }

    /** Replaces the chances by the shares of some draws of each unit's class (Celeux and Diebolt 1985). */
    static void draw(MemorySegment[] chances, Imputation.Draws draws, Block units, Workspace w) {
        int n = units.rows;
        MemorySegment[] drawn = new MemorySegment[chances.length];
        for (int k = 0; k < drawn.length; k++) {
            drawn[k] = w.constant(0, n);
        }
        MemorySegment uniforms = w.take();
        for (int replicate = 0; replicate < draws.count(); replicate++) {
            w.loops.uniforms(Counters.key(draws.key(), replicate), units.tags, uniforms, n);
            for (int row = 0; row < n; row++) {
                int k = 0;
                for (double left = Columns.get(uniforms, row); k < drawn.length - 1; k++) {
                    left -= Columns.get(chances[k], row);
                    if (left < 0) {
                        break;
                    }
                }
                Columns.set(drawn[k], row, Columns.get(drawn[k], row) + 1);
            }
        }
        for (int k = 0; k < drawn.length; k++) {
            w.loops.affine(1.0 / draws.count(), drawn[k], 0, chances[k], n);
        }
    }
}
