package io.ogive.kernel;

import io.ogive.kernel.internal.normal.Lattice;
import io.ogive.kernel.internal.normal.Scratch;
import io.ogive.kernel.internal.normal.StandardBox;
import io.ogive.kernel.internal.normal.StandardBox.Summary;
import io.ogive.kernel.internal.normal.TiltedBox;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One multivariate normal distribution, restricted to a box. An open limit is infinite. Immutable.
 *
 * <p>The probability and moments are exact where at most three variables have limits, or where those that do are
 * independent. Otherwise they are simulated on a lattice, with the minimax tilting of Botev (2017). Draws are exact and
 * independent in every case, by accept-reject from the same tilting.
 *
 * {@snippet :
 * double open = Double.POSITIVE_INFINITY;
 * var tail = MultivariateTruncatedNormal.of(
 *         new double[] {0, 0}, new double[][] {{1, -0.9}, {-0.9, 1}}, new double[] {3, 3}, new double[] {open, open});
 * double logMass = tail.logMass();
 * double[][] draws = tail.sample(7, 1_000);
 * }
 */
public final class MultivariateTruncatedNormal {
    private static final int DEFAULT_SIMULATIONS = 16_384;
    private static final int MOST_SIMULATIONS = 1 << 24;

    private final StandardBox box;
    private final Kernel kernel;
    private final int simulations;
    private final long latticeSeed;
    private volatile @Nullable Summary summary;

    private MultivariateTruncatedNormal(StandardBox box, Kernel kernel, int simulations, long latticeSeed) {
        this.box = box;
        this.kernel = kernel;
        this.simulations = simulations;
        this.latticeSeed = latticeSeed;
    }

    /**
     * Copies its arguments.
     *
     * @throws BadInputException if the sizes differ, a value is NaN, a lower limit is not below its upper limit, or the
     *     covariance is not symmetric and positive definite
     */
    public static MultivariateTruncatedNormal of(double[] mean, double[][] covariance, double[] lower, double[] upper) {
        return new MultivariateTruncatedNormal(
                new StandardBox(mean, covariance, lower, upper), Kernel.AUTO, DEFAULT_SIMULATIONS, 0);
    }

    /** The same distribution, computed on the given kernel. */
    public MultivariateTruncatedNormal on(Kernel choice) {
        return new MultivariateTruncatedNormal(box, choice, simulations, latticeSeed);
    }

    /** The number of points for simulated results, which is rounded up to a multiple of 16. The default is 16,384. */
    public MultivariateTruncatedNormal simulations(int count) {
        if (count < 1 || count > MOST_SIMULATIONS) {
            throw new BadInputException("simulations must be from 1 to " + MOST_SIMULATIONS + ", but is " + count);
        }
        return new MultivariateTruncatedNormal(box, kernel, count, latticeSeed);
    }

    /** The seed of the lattice's shifts, for simulated results. The default is 0. Draws take their own seed. */
    public MultivariateTruncatedNormal seed(long seed) {
        return new MultivariateTruncatedNormal(box, kernel, simulations, seed);
    }

    /** The log of the probability that the untruncated normal gives the box. */
    public double logMass() {
        return summary().logMass();
    }

    /** The standard error of {@link #logMass} from simulation; 0 where it is exact. */
    public double logMassError() {
        return summary().logMassError();
    }

    public double[] mean() {
        return summary().mean().clone();
    }

    public double[][] covariance() {
        return Arrays.stream(summary().covariance()).map(double[]::clone).toArray(double[][]::new);
    }

    /**
     * Independent draws, one to a row.
     *
     * @throws BadInputException if fewer than 1 in 10,000 proposals are accepted
     */
    public double[][] sample(long seed, int count) {
        int most = (Integer.MAX_VALUE - 8) / box.size;
        if (count < 0 || count > most) {
            throw new BadInputException("the count of draws must be from 0 to " + most + ", but is " + count);
        }
        double[] values = new double[count * box.size];
        sample(seed, MemorySegment.ofArray(values));
        double[][] draws = new double[count][];
        Arrays.setAll(draws, i -> Arrays.copyOfRange(values, i * box.size, (i + 1) * box.size));
        return draws;
    }

    /** Fills a segment with the same draws, one after another, as doubles in the platform's byte order. */
    public void sample(long seed, MemorySegment out) {
        long values = Chunks.length("the output", out);
        if (values % box.size != 0) {
            throw new BadInputException(
                    "the output has " + values + " values, which are not whole draws of " + box.size);
        }
        try (Chunks chunks = new Chunks(kernel, values)) {
            new TiltedBox(box, new Scratch(chunks.loops, chunks.arena)).sample(seed, values / box.size, out);
        }
    }

    private Summary summary() {
        Summary known = summary;
        if (known == null) {
            boolean exact = box.isExact();
            try (Chunks chunks = new Chunks(kernel, exact ? 1 : simulations)) {
                Scratch scratch = new Scratch(chunks.loops, chunks.arena);
                int points = Math.ceilDiv(simulations, TiltedBox.SHIFTS);
                known = exact
                        ? box.exact(scratch)
                        : new TiltedBox(box, scratch).integrate(new Lattice(points, box.size), latticeSeed);
            }
            summary = known;
        }
        return known;
    }
}
