package io.ogive.internal.term;

import io.ogive.internal.family.Values;
import io.ogive.kernel.BadInputException;
import java.io.Serializable;

/** The location and size of one column, gathered as it streams past. */
public final class ColumnMoments implements Serializable {
    /** A column whose standard deviation is below this share of its size is a constant with rounding noise. */
    public static final double NOISE = 1e-14;

    private long count;
    private long zeros;

    /** Sums are about the first value, so that a large common part does not swamp them. */
    private double origin;

    private double sum;
    private double sumOfSquares;
    private double sumOfDistances;

    /**
     * Adds the listed elements.
     *
     * @return false if one of them is NaN, infinite or too large
     */
    public boolean add(double[] values, int[] indices, int length) {
        if (count == 0 && length > 0) {
            origin = values[indices[0]];
        }
        double first = 0;
        double second = 0;
        double absolute = 0;
        int blanks = 0;
        for (int i = 0; i < length; i++) {
            double deviation = values[indices[i]] - origin;
            first += deviation;
            second += deviation * deviation;
            absolute += Math.abs(deviation);
            blanks += values[indices[i]] == 0 ? 1 : 0;
        }
        count += length;
        zeros += blanks;
        sum += first;
        sumOfDistances += absolute;
        sumOfSquares += second;
        return Math.abs(origin) <= Values.LARGEST && second <= Values.LARGEST * Values.LARGEST;
    }

    /** Adds the values of another part of the column. */
    public void add(ColumnMoments other) {
        origin = count == 0 ? other.origin : origin;
        double shift = other.origin - origin;
        sumOfSquares += other.sumOfSquares + shift * (2 * other.sum + other.count * shift);
        sum += other.sum + other.count * shift;
        sumOfDistances += other.sumOfDistances + other.count * Math.abs(shift);
        count += other.count;
        zeros += other.zeros;
    }

    public void clear() {
        count = 0;
        zeros = 0;
        sum = 0;
        sumOfSquares = 0;
        sumOfDistances = 0;
    }

    /** Whether it is zero in most rows, as the indicator of a level is. */
    public boolean isSparse() {
        return 2 * zeros > count;
    }

    /** Whether a few values, or the first one, hold most of the variance of a column that is not mostly zero. */
    public boolean mayHaveOutliers() {
        double sd = size(mean());
        return !isSparse()
                && (sumOfSquares * count > 10 * sumOfDistances * sumOfDistances || Math.abs(mean() - origin) > 4 * sd);
    }

    public long nonzeros() {
        return count - zeros;
    }

    /** How many standard deviations the mean is from zero. */
    public double distanceFromZero() {
        return Math.abs(mean()) / size(mean());
    }

    public boolean varies() {
        return count > 1 && !isConstant();
    }

    public double mean() {
        return origin + sum / count;
    }

    /** The root mean square about a centre. */
    public double size(double centre) {
        double shift = sum / count;
        return Math.hypot(Math.sqrt(Math.max(0, sumOfSquares / count - shift * shift)), mean() - centre);
    }

    public boolean isConstant() {
        return size(mean()) <= NOISE * Math.abs(mean());
    }

    /** A power of two near {@link #size}, so that scaling by it is exact. */
    public double unit(double centre) {
        double size = size(centre);
        return size > 0 ? Math.scalb(1.0, Math.getExponent(size * Math.sqrt(2))) : 1;
    }

    /** Refuses values so small that their squares underflow. */
    public void refuseTiny(String name) {
        double typical = Math.abs(origin) + sumOfDistances / count;
        if (typical > 0 && typical < 1 / Values.LARGEST) {
            throw new BadInputException(name + " has values too small to square; rescale it");
        }
    }
}
