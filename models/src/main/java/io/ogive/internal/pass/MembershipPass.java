package io.ogive.internal.pass;

import io.ogive.internal.data.Block;
import io.ogive.internal.optimize.Imputation;
import java.lang.foreign.MemorySegment;
import java.util.List;

/** The E-step of a mixture: it hands each block's probabilities to a sink, and sums the likelihood and the classes' weights. */
@SuppressWarnings("ArrayRecordComponent")
public record MembershipPass(List<UnitTerms> classes, double[] logShares, Imputation imputation, Sink sink)
        implements Pass {
    private static final int FIRST_CLASS = 2;

    /** Takes the probabilities of one class. Threads call it at once, each for its own block. */
    public interface Sink {
        Sink NONE = (_, _, _, _) -> {};

        void take(Block units, int type, MemorySegment probabilities, Workspace w);
    }

    public static double logLikelihood(double[] sums) {
        return sums[0];
    }

    /** The sum over units and classes of -τ log τ, under an exact E-step. */
    public static double entropy(double[] sums) {
        return sums[1];
    }

    /** The weight of the units in a class. */
    public static double weight(double[] sums, int type) {
        return sums[FIRST_CLASS + type];
    }

    @Override
    public int size() {
        return FIRST_CLASS + classes.size();
    }

    @Override
    public void add(Block block, Workspace w, double[] sums) {
        int n = block.rows;
        MemorySegment[] joint = new MemorySegment[classes.size()];
        MemorySegment[] probabilities = new MemorySegment[joint.length];
        for (int k = 0; k < probabilities.length; k++) {
            probabilities[k] = classes.get(k).fill(block, null, w);
            joint[k] = w.affine(1, probabilities[k], logShares[k], n);
        }
        MemorySegment logLikelihood = Memberships.of(probabilities, logShares, n, w);
        sums[0] += w.sum(block, logLikelihood);
        if (imputation instanceof Imputation.Draws draws) {
            Memberships.draw(probabilities, draws, block, w);
        }
        for (int k = 0; k < probabilities.length; k++) {
            w.loops.add(1, logLikelihood, -1, joint[k], joint[k], n);
            sums[1] += w.dot(w.weighted(block, probabilities[k]), joint[k], n);
            sums[FIRST_CLASS + k] += w.sum(block, probabilities[k]);
            sink.take(block, k, probabilities[k], w);
        }
    }
}
