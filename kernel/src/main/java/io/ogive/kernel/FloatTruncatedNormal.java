package io.ogive.kernel;

import java.lang.foreign.MemorySegment;

/**
 * Draws from {@link TruncatedNormal} distributions in single precision, as a Gibbs sweep makes them.
 *
 * <p>In units of the untruncated normal's standard deviation, a draw's mean and variance are within 1e-6 of the exact ones,
 * before the result is rounded to a float. A uniform has 23 bits, so the outermost 6e-8 of the probability on each side is
 * never drawn. A range over 4 standard deviations from its mean, or narrower than 1/128 of one, is drawn in doubles.
 *
 * <p>An open limit is infinite. Each argument holds one float for each element of the output, or one for all. A value that
 * makes no distribution is a {@link BadInputException}, and the output is then partly written. The output may
 * be an argument, but must not overlap one otherwise.
 *
 * {@snippet :
 * float[] draws = new float[means.length];
 * FloatTruncatedNormal.of(means, new float[] {1}, new float[] {0}, new float[] {Float.POSITIVE_INFINITY}).sample(7, draws);
 * }
 */
public final class FloatTruncatedNormal {
    private final MemorySegment[] arguments;
    private final Kernel kernel;

    private FloatTruncatedNormal(Kernel kernel, MemorySegment... arguments) {
        this.arguments = arguments;
        this.kernel = kernel;
    }

    public static FloatTruncatedNormal of(float[] mean, float[] sd, float[] lower, float[] upper) {
        return of(
                MemorySegment.ofArray(mean),
                MemorySegment.ofArray(sd),
                MemorySegment.ofArray(lower),
                MemorySegment.ofArray(upper));
    }

    /** The segments hold floats in the platform's byte order, on or off the heap. */
    public static FloatTruncatedNormal of(
            MemorySegment mean, MemorySegment sd, MemorySegment lower, MemorySegment upper) {
        return new FloatTruncatedNormal(Kernel.AUTO, mean, sd, lower, upper);
    }

    /** The same distributions, computed on the given kernel. */
    public FloatTruncatedNormal on(Kernel choice) {
        return new FloatTruncatedNormal(choice, arguments);
    }

    /** One draw from each distribution, which depends on the seed and its index. */
    public void sample(long seed, MemorySegment out) {
        try (Chunks chunks = new Chunks(kernel, Chunks.length("the output", out, Float.BYTES))) {
            chunks.expect(arguments, Float.BYTES, out);
            new FloatChunks(chunks, arguments).sample(seed, out);
        }
    }

    public void sample(long seed, float[] out) {
        sample(seed, MemorySegment.ofArray(out));
    }
}
