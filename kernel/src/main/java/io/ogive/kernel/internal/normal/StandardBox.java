package io.ogive.kernel.internal.normal;

import static io.ogive.kernel.internal.simd.Columns.get;

import io.ogive.kernel.BadInputException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A caller's one box, checked and standardised. Each coordinate is reflected so that its lower limit is the one nearer
 * to zero, which is -∞ only if it has no limits. Immutable.
 */
public final class StandardBox {
    /** Mirrored correlations may differ by the rounding of the arithmetic that made them. */
    private static final double ASYMMETRY = 1e-12;

    /** A residual standard deviation below this is mostly rounding. */
    private static final double SINGULAR = 1e-7;

    /** No mass that a double can hold lies this far from the mode. */
    private static final double UNREACHED = 40;

    public final int size;
    final double[] lower;
    final double[] width;
    final double[][] correlation;

    private final double[] centre;
    private final double[] scale;
    private final double[] least;
    private final double[] most;
    private final int[] limited;

    /** Moments in the caller's units. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Summary(double logMass, double logMassError, double[] mean, double[][] covariance) {}

    public StandardBox(double[] mean, double[][] covariance, double[] lowerLimit, double[] upperLimit) {
        size = mean.length;
        if (size == 0) {
            throw new BadInputException("the mean has no values");
        }
        requireSize("the lower limit", lowerLimit.length);
        requireSize("the upper limit", upperLimit.length);
        requireSize("each column of the covariance", covariance.length);
        centre = mean.clone();
        least = lowerLimit.clone();
        most = upperLimit.clone();
        lower = new double[size];
        width = new double[size];
        scale = new double[size];
        correlation = new double[size][size];
        for (int i = 0; i < size; i++) {
            requireSize("row " + i + " of the covariance", covariance[i].length);
            standardise(i, covariance[i][i]);
            for (int j = 0; j < i; j++) {
                correlate(i, j, covariance[i][j], covariance[j][i]);
            }
        }
        double[][] factor = Triangles.factor(correlation);
        for (int i = 0; i < size; i++) {
            if (!(factor[i][i] > SINGULAR)) {
                throw new BadInputException("the covariance is not positive definite: the variable at index " + i
                        + " has no variance left, given those before it");
            }
        }
        openUnreachedLimits(factor);
        limited =
                IntStream.range(0, size).filter(i -> Double.isFinite(lower[i])).toArray();
    }

    private void requireSize(String name, int length) {
        if (length != size) {
            throw new BadInputException(name + " has " + length + " values, but the mean has " + size);
        }
    }

    private void standardise(int i, double variance) {
        if (!Double.isFinite(centre[i])) {
            throw new BadInputException("the mean must be finite, but is " + centre[i] + " at index " + i);
        }
        if (!(variance > 0 && Double.isFinite(variance))) {
            throw new BadInputException(
                    "the covariance is not positive definite: the variance is " + variance + " at index " + i);
        }
        String limits = least[i] + " and " + most[i] + " at index " + i;
        if (!(least[i] < most[i])) {
            throw new BadInputException("the lower limit must be below the upper limit, but they are " + limits);
        }
        double sd = Math.sqrt(variance);
        double a = (least[i] - centre[i]) / sd;
        double b = (most[i] - centre[i]) / sd;
        scale[i] = a + b < 0 ? -sd : sd;
        lower[i] = a + b < 0 ? -b : a;
        width[i] = (most[i] - least[i]) / sd;
        correlation[i][i] = 1;
        if (lower[i] > 1e6 || width[i] < 1e-300) {
            throw new BadInputException("a range must be within 1e6 standard deviations of the mean and wider than"
                    + " 1e-300 of one, but the limits are " + limits);
        }
    }

    private void correlate(int i, int j, double value, double mirrored) {
        String values = value + " at [" + i + "][" + j + "] and " + mirrored + " at [" + j + "][" + i + "]";
        if (!Double.isFinite(value) || !Double.isFinite(mirrored)) {
            throw new BadInputException("the covariance must be finite, but has " + values);
        }
        if (Math.abs((value - mirrored) / scale[i] / scale[j]) > ASYMMETRY) {
            throw new BadInputException("the covariance is not symmetric: it has " + values);
        }
        correlation[i][j] = value / scale[i] / scale[j];
        correlation[j][i] = correlation[i][j];
    }

    /** Callers write 1e300 for no limit. The mode is no further out than the Mahalanobis length of a point in the box. */
    private void openUnreachedLimits(double[][] factor) {
        double[] whitened = Triangles.forward(
                factor, Arrays.stream(lower).map(a -> Math.max(a, 0)).toArray());
        double reach = Math.sqrt(Triangles.dot(whitened, whitened, size)) + UNREACHED;
        for (int i = 0; i < size; i++) {
            if (lower[i] < -reach || lower[i] + width[i] > reach) {
                width[i] = Double.POSITIVE_INFINITY;
                lower[i] = lower[i] < -reach ? Double.NEGATIVE_INFINITY : lower[i];
            }
        }
    }

    /** Whether {@link #exact} applies. */
    public boolean isExact() {
        return limited.length <= ExactBoxes.LIMIT
                || Arrays.stream(limited)
                        .allMatch(i -> Arrays.stream(limited).allMatch(j -> i == j || correlation[i][j] == 0));
    }

    /** Coordinates with no limits follow from their regression on the others. */
    public Summary exact(Scratch s) {
        int count = limited.length;
        Box box = new Box(new MemorySegment[count], new MemorySegment[count], new double[count][], 1);
        for (int k = 0; k < count; k++) {
            int i = limited[k];
            box.lower()[k] = s.constant(lower[i], 1);
            box.width()[k] = Double.isFinite(width[i]) ? s.constant(width[i], 1) : null;
            box.correlation()[k] = withLimited(i);
        }
        BoxMoments moments = new ExactBoxes(s).adaptiveMoments(box);
        double[][] factor = Triangles.factor(box.correlation());
        double[][] slopes = new double[size][];
        for (int i = 0; i < size; i++) {
            int own = i;
            slopes[i] = Double.isFinite(lower[i])
                    ? Arrays.stream(limited).mapToDouble(k -> k == own ? 1 : 0).toArray()
                    : Triangles.solve(factor, withLimited(i));
        }
        MemorySegment[][] explained = s.sandwich(slopes, moments.covariance(), 1);
        double[] mean = new double[size];
        double[][] covariance = new double[size][size];
        for (int i = 0; i < size; i++) {
            mean[i] = get(s.combination(moments.mean(), slopes[i], 1), 0);
            for (int j = 0; j <= i; j++) {
                boolean free = !Double.isFinite(lower[i]) && !Double.isFinite(lower[j]);
                covariance[i][j] = get(explained[i][j], 0)
                        + (free ? correlation[i][j] - Triangles.dot(slopes[i], withLimited(j), count) : 0);
            }
        }
        return summary(get(moments.logMass(), 0), 0, mean, covariance);
    }

    private double[] withLimited(int i) {
        return Arrays.stream(limited).mapToDouble(j -> correlation[i][j]).toArray();
    }

    /** Takes a standardised mean, and the lower triangle of a standardised covariance. */
    Summary summary(double logMass, double error, double[] mean, double[][] covariance) {
        Summary summary = new Summary(logMass, error, new double[size], new double[size][size]);
        for (int i = 0; i < size; i++) {
            summary.mean[i] = locate(i, mean[i]);
            for (int j = 0; j <= i; j++) {
                summary.covariance[i][j] = scale[i] * covariance[i][j] * scale[j];
                summary.covariance[j][i] = summary.covariance[i][j];
            }
        }
        return summary;
    }

    /** A standardised value in the caller's units, where rounding must not carry it past a limit. */
    double locate(int i, double value) {
        return Math.clamp(centre[i] + scale[i] * value, least[i], most[i]);
    }
}
