package io.ogive.kernel.internal.simd;

import java.lang.foreign.MemorySegment;

/**
 * Every hot loop, once on the Vector API and once in plain Java. All else in Ogive is composed from these, on columns
 * short enough to stay in the first-level cache. One thread owns an instance.
 *
 * <p>A column is a native segment of doubles, padded as {@link Columns#padded} says. A loop may write anything to the
 * padding of its output, but nothing in the padding reaches a sum or a search. An output may be one of the inputs. A
 * matrix is a run of columns, {@code stride} doubles apart.
 */
public interface Loops {

    /** Doubles in one vector; 1 for the scalar twin. */
    int lanes();

    /** out = a x + c. */
    void affine(double a, MemorySegment x, double c, MemorySegment out, int n);

    /** out = a x + b y. */
    void add(double a, MemorySegment x, double b, MemorySegment y, MemorySegment out, int n);

    /** out = a x y + c. */
    void multiply(double a, MemorySegment x, MemorySegment y, double c, MemorySegment out, int n);

    /** out = a x y + z. */
    void multiplyAdd(double a, MemorySegment x, MemorySegment y, MemorySegment z, MemorySegment out, int n);

    /** out = x / y. */
    void divide(MemorySegment x, MemorySegment y, MemorySegment out, int n);

    /** out = the larger of x and y, or NaN if either is. */
    void max(MemorySegment x, MemorySegment y, MemorySegment out, int n);

    /** out = x, held between two limits. NaN stays NaN. */
    void clamp(MemorySegment x, double low, double high, MemorySegment out, int n);

    /** out = exp(x), which may be 0 below -708 and infinite above 709. */
    void exp(MemorySegment x, MemorySegment out, int n);

    /** out = log(x) for a positive, finite and normal x; anything otherwise. */
    void log(MemorySegment x, MemorySegment out, int n);

    /** out = φ(x), which may be 0 past |x| = 37.6. */
    void density(MemorySegment x, MemorySegment out, int n);

    /** below = Φ(x) and above = Φ(-x), each to full relative accuracy, given φ(x). */
    void tails(MemorySegment x, MemorySegment density, MemorySegment below, MemorySegment above, int n);

    /**
     * What {@link #quantile} needs for the p-quantile of an upper tail, given the mass below it and its own. With l and u
     * the masses on each side of that point, centred = l - u and tailProduct = 4lu.
     */
    void split(
            MemorySegment p,
            MemorySegment below,
            MemorySegment mass,
            MemorySegment centred,
            MemorySegment tailProduct,
            int n);

    /** out = Φ⁻¹(p), given centred = 2p - 1 and logTailProduct = log(4p(1 - p)) ≥ -30. */
    void quantile(MemorySegment centred, MemorySegment logTailProduct, MemorySegment out, int n);

    /** out = {@code Counters.uniform} of the key and each tag in a column of longs. */
    void uniforms(long key, MemorySegment tags, MemorySegment out, int n);

    /** The first row from {@code from} on whose value is NaN or outside [low, high]; n if there is none. */
    int firstOutside(MemorySegment x, double low, double high, int from, int n);

    /** out = Xw, with the weights that start at {@code weights[first]}. The output is not part of X. */
    void combine(MemorySegment x, int stride, int columns, double[] weights, int first, MemorySegment out, int n);

    /** Adds X'v to the sums that start at {@code sums[first]}, in an order that depends on the shape of X alone. */
    default void dots(MemorySegment x, int stride, int columns, MemorySegment v, double[] sums, int first, int n) {
        dots(x, stride, columns, v, 0, sums, first, n);
    }

    /** The same where v is a column of a matrix Y with the stride of X. */
    void dots(MemorySegment x, int stride, int columns, MemorySegment y, int column, double[] sums, int first, int n);

    /** Multiplies each column of X by w, into a matrix of the same stride. */
    default void weigh(MemorySegment x, int stride, int columns, MemorySegment w, MemorySegment out, int n) {
        for (int j = 0; j < columns; j++) {
            weighColumn(x, stride, j, w, out, j, n);
        }
    }

    /** The same from one column of X to one column of the output. */
    void weighColumn(MemorySegment x, int stride, int from, MemorySegment w, MemorySegment out, int to, int n);
}
