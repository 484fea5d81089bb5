package io.ogive.kernel;

import io.ogive.kernel.internal.normal.Ranges;
import io.ogive.kernel.internal.scalar.Gauss;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;

/**
 * Functions of the standard normal distribution, to a relative error of a few parts in 10¹⁵ over the whole line; a
 * quantile near zero is within 2e-16. NaN gives NaN. An output may be its input, but must not overlap it otherwise.
 *
 * {@snippet :
 * double p = Normal.CDF.at(1.96);
 * Normal.LOG_CDF.apply(z, out);
 * }
 */
public enum Normal {
    /** Φ(x). */
    CDF,
    /** log Φ(x), finite far past where Φ underflows. */
    LOG_CDF,
    /** Φ⁻¹(p); NaN outside [0, 1]. */
    QUANTILE,
    /** φ(x)/Φ(x), the inverse Mills ratio of selection models. */
    INVERSE_MILLS;

    /** Past this the vector density is zero, though the true one is only subnormal. */
    private static final double UNDERFLOW = 37.5;

    /** The function at one point. */
    public double at(double x) {
        return switch (this) {
            case CDF -> Gauss.cdf(x);
            case LOG_CDF -> Gauss.logCdf(x);
            case QUANTILE -> Gauss.quantile(x);
            case INVERSE_MILLS -> Gauss.hazard(-x);
        };
    }

    public void apply(double[] x, double[] out) {
        apply(MemorySegment.ofArray(x), MemorySegment.ofArray(out));
    }

    /** The segments hold doubles in the platform's byte order, on or off the heap. */
    public void apply(MemorySegment x, MemorySegment out) {
        apply(x, out, Kernel.AUTO);
    }

    public void apply(MemorySegment x, MemorySegment out, Kernel kernel) {
        try (Chunks chunks = new Chunks(kernel, Chunks.length("the output", out))) {
            chunks.expect("x", x, Double.BYTES, out);
            Ranges ranges = new Ranges(chunks.loops, chunks.arena);
            MemorySegment in = chunks.column();
            MemorySegment work = chunks.column();
            MemorySegment result = chunks.column();
            while (chunks.next()) {
                chunks.read(x, in);
                MemorySegment values = compute(chunks, ranges, in, work, result);
                redoOutside(chunks, in, values);
                chunks.write(values, out);
            }
        }
    }

    private MemorySegment compute(
            Chunks chunks, Ranges ranges, MemorySegment in, MemorySegment work, MemorySegment result) {
        int n = chunks.rows;
        return switch (this) {
            case CDF -> {
                chunks.loops.density(in, work, n);
                chunks.loops.tails(in, work, result, work, n);
                yield result;
            }
            case QUANTILE -> {
                ranges.quantile(in, result, n);
                yield result;
            }
            case LOG_CDF, INVERSE_MILLS -> {
                chunks.loops.affine(-1, in, 0, work, n);
                ranges.above(work, n);
                yield this == LOG_CDF ? ranges.logMass : ranges.mean;
            }
        };
    }

    private void redoOutside(Chunks chunks, MemorySegment in, MemorySegment values) {
        int n = chunks.rows;
        for (int row = chunks.loops.firstOutside(in, -UNDERFLOW, UNDERFLOW, 0, n);
                row < n;
                row = chunks.loops.firstOutside(in, -UNDERFLOW, UNDERFLOW, row + 1, n)) {
            Columns.set(values, row, at(Columns.get(in, row)));
        }
    }
}
