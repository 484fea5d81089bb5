package io.ogive.kernel.internal.normal;

import static io.ogive.kernel.internal.simd.Columns.ROWS;
import static io.ogive.kernel.internal.simd.Columns.get;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import io.ogive.kernel.BadInputException;
import io.ogive.kernel.internal.scalar.Counters;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.IntFunction;

/** Proposals from a {@link Tilt}, one to a lane. Accepted ones are exact draws, and weighted ones give the moments. */
public final class TiltedBox {
    /** Random shifts of the lattice. The variance between them gives the standard error. */
    public static final int SHIFTS = 16;

    /** Sampling is refused if it needs more proposals than this for each draw. */
    private static final long PROPOSALS_A_DRAW = 10_000;

    /** The draws' worth of proposals that are made before the rate is judged. */
    private static final long GRACE = 30;

    /** The estimated standard error never exceeds 1, however large the true one, so a value near 1 means nothing. */
    private static final double LARGEST_ERROR = 0.5;

    private final StandardBox box;
    private final Tilt tilt;
    private final Scratch s;
    private final int size;

    /** The last proposals: each standardised coordinate's distance from the peak, in the box's own order. */
    private final MemorySegment[] offsets;

    private final double[] peak;

    public TiltedBox(StandardBox box, Scratch scratch) {
        this.box = box;
        tilt = new Tilt(box);
        s = scratch;
        size = box.size;
        offsets = new MemorySegment[size];
        peak = new double[size];
        for (int k = 0; k < size; k++) {
            offsets[k] = s.take();
            peak[tilt.order[k]] = tilt.sd[k] * tilt.peak[k];
        }
    }

    /** Writes whole draws one after another. Fewer draws are the first of more. */
    public void sample(long seed, long count, MemorySegment out) {
        MemorySegment tags = s.take();
        IntFunction<MemorySegment> uniforms = k -> s.uniformsOf(Counters.key(seed, k), tags, ROWS);
        long accepted = 0;
        for (long proposed = 0; accepted < count; proposed += ROWS) {
            if (proposed > PROPOSALS_A_DRAW * (accepted + GRACE)) {
                throw new BadInputException(
                        "exact draws from this box are out of reach: the acceptance rate is below 1 in "
                                + PROPOSALS_A_DRAW + " (" + accepted + " of " + proposed + " proposals)");
            }
            for (int row = 0; row < ROWS; row++) {
                tags.setAtIndex(JAVA_LONG, row, Counters.tag(proposed + row));
            }
            int mark = s.mark();
            MemorySegment weight = propose(uniforms, ROWS);
            MemorySegment threshold = uniforms.apply(size);
            for (int row = 0; row < ROWS && accepted < count; row++) {
                if (get(threshold, row) < get(weight, row)) {
                    for (int i = 0; i < size; i++) {
                        double value = box.locate(i, peak[i] + get(offsets[i], row));
                        out.setAtIndex(JAVA_DOUBLE_UNALIGNED, accepted * size + i, value);
                    }
                    accepted++;
                }
            }
            s.release(mark);
        }
    }

    /** Weighted averages over {@link #SHIFTS} shifts of a lattice. */
    public StandardBox.Summary integrate(Lattice lattice, long seed) {
        double[] masses = new double[SHIFTS];
        double[] mean = new double[size];
        double[][] covariance = new double[size][size];
        for (int shift = 0; shift < SHIFTS; shift++) {
            long tag = Counters.tag(shift);
            for (int start = 0; start < lattice.size; start += ROWS) {
                int from = start;
                int n = Math.min(ROWS, lattice.size - from);
                int mark = s.mark();
                MemorySegment weight = propose(k -> lattice.uniforms(k, seed, tag, from, n, s), n);
                masses[shift] += s.dot(weight, s.ones, n);
                for (int i = 0; i < size; i++) {
                    MemorySegment weighted = s.multiply(1, weight, offsets[i], 0, n);
                    mean[i] += s.dot(weighted, s.ones, n);
                    for (int j = 0; j <= i; j++) {
                        covariance[i][j] += s.dot(weighted, offsets[j], n);
                    }
                }
                s.release(mark);
            }
        }
        double total = Arrays.stream(masses).sum();
        for (int i = size - 1; i >= 0; i--) {
            for (int j = 0; j <= i; j++) {
                covariance[i][j] = (covariance[i][j] - mean[i] / total * mean[j]) / total;
            }
            mean[i] = peak[i] + mean[i] / total;
        }
        double squares = Arrays.stream(masses)
                .map(mass -> mass * SHIFTS / total - 1)
                .map(deviation -> deviation * deviation)
                .sum();
        double error = Math.sqrt(squares / (SHIFTS - 1) / SHIFTS);
        if (!(error < LARGEST_ERROR)) {
            throw new BadInputException("this box needs more simulations: a few points carry all the weight");
        }
        double logMass = tilt.logBound + StrictMath.log(total / SHIFTS / lattice.size);
        return box.summary(logMass, error, mean, covariance);
    }

    /** Fills the offsets, and returns a new column of their weights over the largest possible. */
    private MemorySegment propose(IntFunction<MemorySegment> uniforms, int n) {
        MemorySegment weight = s.constant(-tilt.logBound, n);
        MemorySegment[] z = new MemorySegment[size];
        for (int k = 0; k < size; k++) {
            z[k] = s.take();
            int mark = s.mark();
            double shift = tilt.shift[k];
            MemorySegment centre = s.constant(shift, n);
            for (int j = 0; j < k; j++) {
                s.accumulate(tilt.factor[k][j], z[j], centre, n);
            }
            MemorySegment width = Double.isFinite(tilt.width[k]) ? s.constant(tilt.width[k], n) : null;
            Box range = Box.range(s.affine(-1, centre, tilt.lower[k], n), width, n);
            range.marginalMoments(0, s);
            s.accumulate(1, s.ranges.logMass, weight, n);
            MemorySegment draw = range.quantile(0, uniforms.apply(k), s);
            s.loops.affine(1, draw, shift, z[k], n);
            s.accumulate(1, s.affine(-shift, draw, -shift * shift / 2, n), weight, n);
            int i = tilt.order[k];
            s.loops.affine(tilt.sd[k], s.add(1, centre, 1, draw, n), -peak[i], offsets[i], n);
            s.release(mark);
        }
        s.loops.exp(weight, weight, n);
        return weight;
    }
}
