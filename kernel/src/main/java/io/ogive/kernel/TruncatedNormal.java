package io.ogive.kernel;

import java.lang.foreign.MemorySegment;
import java.util.function.Consumer;

/**
 * Normal distributions N(mean, sd²), each restricted to a range [lower, upper], many at a time.
 *
 * <p>With a = (lower - mean)/sd, b = (upper - mean)/sd and Z = Φ(b) - Φ(a), the mean is mean + sd (φ(a) - φ(b))/Z and
 * the p-quantile is mean + sd Φ⁻¹(Φ(a) + pZ). Results stay accurate thousands of standard deviations out and on very
 * narrow ranges: the log mass to 1e-13, the variance to a relative 1e-9, and means and quantiles to 1e-11 of the
 * truncated standard deviation plus rounding.
 *
 * <p>An open limit is infinite. Each argument holds one double for each element of the output, or one for all. Arrays
 * and segments are read when a method is called, and are not copied before. A value that makes no distribution is a
 * {@link BadInputException}, and the output is then partly written. The output may be an argument, but must not
 * overlap one otherwise.
 *
 * {@snippet :
 * double[] draws = new double[1_000];
 * TruncatedNormal.sample(
 *         new double[] {0}, new double[] {1}, new double[] {40}, new double[] {Double.POSITIVE_INFINITY}, 7, draws);
 * }
 */
public final class TruncatedNormal {
    private final MemorySegment[] arguments;
    private final Kernel kernel;

    private TruncatedNormal(Kernel kernel, MemorySegment... arguments) {
        this.arguments = arguments;
        this.kernel = kernel;
    }

    public static TruncatedNormal of(double[] mean, double[] sd, double[] lower, double[] upper) {
        return of(view(mean), view(sd), view(lower), view(upper));
    }

    /** The segments hold doubles in the platform's byte order, on or off the heap. */
    public static TruncatedNormal of(MemorySegment mean, MemorySegment sd, MemorySegment lower, MemorySegment upper) {
        return new TruncatedNormal(Kernel.AUTO, mean, sd, lower, upper);
    }

    /** Short for {@code of(mean, sd, lower, upper).sample(seed, out)}. */
    public static void sample(double[] mean, double[] sd, double[] lower, double[] upper, long seed, double[] out) {
        of(mean, sd, lower, upper).sample(seed, out);
    }

    /** Short for {@code of(mean, sd, lower, upper).sample(seed, out)}. */
    public static void sample(
            MemorySegment mean,
            MemorySegment sd,
            MemorySegment lower,
            MemorySegment upper,
            long seed,
            MemorySegment out) {
        of(mean, sd, lower, upper).sample(seed, out);
    }

    /** The same distributions, computed on the given kernel. */
    public TruncatedNormal on(Kernel choice) {
        return new TruncatedNormal(choice, arguments);
    }

    /** log Z, the log of the probability that the untruncated normal gives the range. */
    public void logMass(MemorySegment out) {
        fill(out, chunks -> chunks.logMass(out));
    }

    public void logMass(double[] out) {
        logMass(view(out));
    }

    public void mean(MemorySegment out) {
        fill(out, chunks -> chunks.mean(out));
    }

    public void mean(double[] out) {
        mean(view(out));
    }

    public void variance(MemorySegment out) {
        fill(out, chunks -> chunks.variance(out));
    }

    public void variance(double[] out) {
        variance(view(out));
    }

    /** The quantiles at probabilities in [0, 1]. */
    public void quantile(MemorySegment p, MemorySegment out) {
        fill(out, chunks -> chunks.quantile(p, out));
    }

    public void quantile(double[] p, double[] out) {
        quantile(view(p), view(out));
    }

    /** One draw from each distribution: its quantile at the uniform that {@link Uniforms} gives its index. */
    public void sample(long seed, MemorySegment out) {
        fill(out, chunks -> chunks.sample(seed, out));
    }

    public void sample(long seed, double[] out) {
        sample(seed, view(out));
    }

    private void fill(MemorySegment out, Consumer<TruncatedChunks> call) {
        try (Chunks chunks = new Chunks(kernel, Chunks.length("the output", out))) {
            chunks.expect(arguments, Double.BYTES, out);
            call.accept(new TruncatedChunks(chunks, arguments));
        }
    }

    private static MemorySegment view(double[] values) {
        return MemorySegment.ofArray(values);
    }
}
