package io.ogive.kernel.internal;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The loops on the Vector API.
 *
 * <p>No vector crosses a call to a method of ours: one that the compiler did not inline would box it, and slow the loop
 * tenfold. Only exactly rounded operations appear, with our own exp and log and with lanes summed in a fixed order, so
 * the bits are the same before and after compilation.
 */
final class VectorLoops implements Loops {
    private static final VectorSpecies<Double> DOUBLES =
            DoubleVector.SPECIES_PREFERRED.length() > 8 ? DoubleVector.SPECIES_512 : DoubleVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Long> LONGS = DOUBLES.withLanes(long.class);
    private static final int LANES = DOUBLES.length();
    private static final int STEP = LANES * Double.BYTES;
    private static final ByteOrder ORDER = ByteOrder.nativeOrder();

    /** On x86, C2 does not compile masks of two lanes, and boxes them. Such narrow vectors therefore do without. */
    private static final boolean MASKS = LANES > 2;

    private static final double LOG2_E = 1.4426950408889634;

    /** log 2 in two parts; a multiple of the first by an exponent is exact. */
    private static final double LN2_HEAD = 0x1.62e42fefp-1;

    private static final double LN2_REST = 0x1.473de6af278edp-34;

    /** Adding this rounds to an integer, and leaves that integer plus the exponent bias in the lowest bits. */
    private static final double ROUNDER = 0x1.8p52 + 1023;

    /** Here the biased exponent of 2^k is 0, so that the power's bits are those of zero. */
    private static final double EXP_UNDERFLOW = -709.1;

    /** Here it is 2047, and they are those of infinity. */
    private static final double EXP_OVERFLOW = 709.8;

    /** The x at which -x²/2 reaches {@link #EXP_UNDERFLOW}. */
    private static final double DENSITY_UNDERFLOW = 37.66;

    private static final long BITS_OF_ROOT_HALF = 0x3fe6a09e667f3bcdL;
    private static final long BITS_OF_TWO_TO_52 = 0x4330000000000000L;
    private static final long MANTISSA = (1L << 52) - 1;

    @Override
    public int lanes() {
        return LANES;
    }

    @Override
    public void affine(double a, MemorySegment x, double c, MemorySegment out, int n) {
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, x, at, ORDER).fma(a, c).intoMemorySegment(out, at, ORDER);
        }
    }

    @Override
    public void add(double a, MemorySegment x, double b, MemorySegment y, MemorySegment out, int n) {
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, x, at, ORDER)
                    .fma(
                            broadcast(DOUBLES, a),
                            fromMemorySegment(DOUBLES, y, at, ORDER).mul(b))
                    .intoMemorySegment(out, at, ORDER);
        }
    }

    @Override
    public void multiply(double a, MemorySegment x, MemorySegment y, double c, MemorySegment out, int n) {
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, x, at, ORDER)
                    .mul(a)
                    .fma(fromMemorySegment(DOUBLES, y, at, ORDER), broadcast(DOUBLES, c))
                    .intoMemorySegment(out, at, ORDER);
        }
    }

    @Override
    public void multiplyAdd(double a, MemorySegment x, MemorySegment y, MemorySegment z, MemorySegment out, int n) {
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, x, at, ORDER)
                    .mul(a)
                    .fma(fromMemorySegment(DOUBLES, y, at, ORDER), fromMemorySegment(DOUBLES, z, at, ORDER))
                    .intoMemorySegment(out, at, ORDER);
        }
    }

    @Override
    public void divide(MemorySegment x, MemorySegment y, MemorySegment out, int n) {
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, x, at, ORDER)
                    .div(fromMemorySegment(DOUBLES, y, at, ORDER))
                    .intoMemorySegment(out, at, ORDER);
        }
    }

    @Override
    public void max(MemorySegment x, MemorySegment y, MemorySegment out, int n) {
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, x, at, ORDER)
                    .max(fromMemorySegment(DOUBLES, y, at, ORDER))
                    .intoMemorySegment(out, at, ORDER);
        }
    }

    @Override
    public void clamp(MemorySegment x, double low, double high, MemorySegment out, int n) {
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            DoubleVector v = fromMemorySegment(DOUBLES, x, at, ORDER);
            v = MASKS
                    ? v.blend(low, v.lt(low)).blend(high, v.compare(GT, high))
                    : v.max(low).min(high);
            v.intoMemorySegment(out, at, ORDER);
        }
    }

    /** exp(x) = 2^k exp(r), with k the integer nearest to x/log 2. */
    @Override
    public void exp(MemorySegment x, MemorySegment out, int n) {
        double[] c = Coefficients.EXP;
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            DoubleVector v =
                    fromMemorySegment(DOUBLES, x, at, ORDER).max(EXP_UNDERFLOW).min(EXP_OVERFLOW);
            DoubleVector rounded = v.fma(LOG2_E, ROUNDER);
            DoubleVector k = rounded.sub(ROUNDER);
            DoubleVector r = k.fma(broadcast(DOUBLES, -LN2_REST), k.fma(broadcast(DOUBLES, -LN2_HEAD), v));
            DoubleVector sum = broadcast(DOUBLES, c[0]);
            for (int j = 1; j < c.length; j++) {
                sum = sum.fma(r, broadcast(DOUBLES, c[j]));
            }
            sum.mul(rounded.reinterpretAsLongs().lanewise(LSHL, 52).reinterpretAsDoubles())
                    .intoMemorySegment(out, at, ORDER);
        }
    }

    /** x = 2^k (1 + f) with 1 + f in [√½, √2), and log(1 + f) = 2 atanh(s) = f - s(f - s²P(s²)) with s = f/(2 + f). */
    @Override
    public void log(MemorySegment x, MemorySegment out, int n) {
        double[] c = Coefficients.LOG;
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            LongVector bits =
                    LongVector.fromMemorySegment(LONGS, x, at, ORDER).add(Counters.BITS_OF_ONE - BITS_OF_ROOT_HALF);
            // AVX2 cannot convert a long to a double, so the exponent is written into the mantissa of 2^52.
            DoubleVector k = bits.lanewise(LSHR, 52)
                    .or(BITS_OF_TWO_TO_52)
                    .reinterpretAsDoubles()
                    .sub(0x1p52 + 1023);
            DoubleVector f = bits.and(MANTISSA)
                    .add(BITS_OF_ROOT_HALF)
                    .reinterpretAsDoubles()
                    .sub(1);
            DoubleVector s = f.div(f.add(2));
            DoubleVector z = s.mul(s);
            DoubleVector sum = broadcast(DOUBLES, c[0]);
            for (int j = 1; j < c.length; j++) {
                sum = sum.fma(z, broadcast(DOUBLES, c[j]));
            }
            k.fma(broadcast(DOUBLES, LN2_HEAD + LN2_REST), s.fma(sum.mul(z).sub(f), f))
                    .intoMemorySegment(out, at, ORDER);
        }
    }

    /** The rounding error of x², which would cost x²/2 ulps, is recovered by one fused operation. */
    @Override
    public void density(MemorySegment x, MemorySegment out, int n) {
        double[] c = Coefficients.EXP;
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            DoubleVector v = fromMemorySegment(DOUBLES, x, at, ORDER).abs();
            v = MASKS ? v.blend(DENSITY_UNDERFLOW, v.compare(GT, DENSITY_UNDERFLOW)) : v.min(DENSITY_UNDERFLOW);
            DoubleVector half = v.mul(-0.5);
            DoubleVector exponent = v.mul(half);
            DoubleVector rounded = exponent.fma(LOG2_E, ROUNDER);
            DoubleVector k = rounded.sub(ROUNDER);
            DoubleVector r = k.fma(broadcast(DOUBLES, -LN2_REST), v.fma(half, k.mul(-LN2_HEAD)));
            DoubleVector sum = broadcast(DOUBLES, c[0]);
            for (int j = 1; j < c.length; j++) {
                sum = sum.fma(r, broadcast(DOUBLES, c[j]));
            }
            sum.mul(Gauss.PEAK_DENSITY)
                    .mul(rounded.reinterpretAsLongs().lanewise(LSHL, 52).reinterpretAsDoubles())
                    .intoMemorySegment(out, at, ORDER);
        }
    }

    @Override
    public void tails(MemorySegment x, MemorySegment density, MemorySegment below, MemorySegment above, int n) {
        double[] p = Coefficients.MILLS_NUMERATOR;
        double[] q = Coefficients.MILLS_DENOMINATOR;
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            DoubleVector v = fromMemorySegment(DOUBLES, x, at, ORDER);
            DoubleVector t = v.abs();
            t = MASKS
                    ? t.blend(Coefficients.MILLS_LIMIT, t.compare(GT, Coefficients.MILLS_LIMIT))
                    : t.min(Coefficients.MILLS_LIMIT);
            DoubleVector top = broadcast(DOUBLES, p[0]);
            DoubleVector bottom = broadcast(DOUBLES, q[0]);
            for (int j = 1; j < p.length; j++) {
                top = top.fma(t, broadcast(DOUBLES, p[j]));
                bottom = bottom.fma(t, broadcast(DOUBLES, q[j]));
            }
            DoubleVector smaller = top.div(bottom).mul(fromMemorySegment(DOUBLES, density, at, ORDER));
            DoubleVector larger = broadcast(DOUBLES, 1).sub(smaller);
            if (MASKS) {
                VectorMask<Double> negative = v.lt(0);
                larger.blend(smaller, negative).intoMemorySegment(below, at, ORDER);
                smaller.blend(larger, negative).intoMemorySegment(above, at, ORDER);
            } else {
                // The sign bit, spread over its lane, selects the bits in which the two tails differ.
                LongVector first = larger.reinterpretAsLongs();
                LongVector second = smaller.reinterpretAsLongs();
                LongVector swap =
                        first.lanewise(XOR, second).and(v.reinterpretAsLongs().lanewise(ASHR, 63));
                first.lanewise(XOR, swap).intoMemorySegment(below, at, ORDER);
                second.lanewise(XOR, swap).intoMemorySegment(above, at, ORDER);
            }
        }
    }

    @Override
    public void quantile(MemorySegment centred, MemorySegment logSpread, MemorySegment out, int n) {
        double[] p = Coefficients.QUANTILE_NUMERATOR;
        double[] q = Coefficients.QUANTILE_DENOMINATOR;
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            DoubleVector w = fromMemorySegment(DOUBLES, logSpread, at, ORDER).neg();
            DoubleVector top = broadcast(DOUBLES, p[0]);
            DoubleVector bottom = broadcast(DOUBLES, q[0]);
            for (int j = 1; j < p.length; j++) {
                top = top.fma(w, broadcast(DOUBLES, p[j]));
                bottom = bottom.fma(w, broadcast(DOUBLES, q[j]));
            }
            top.div(bottom).mul(fromMemorySegment(DOUBLES, centred, at, ORDER)).intoMemorySegment(out, at, ORDER);
        }
    }

    @Override
    public void uniforms(long key, MemorySegment tags, MemorySegment out, int n) {
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            LongVector z = LongVector.fromMemorySegment(LONGS, tags, at, ORDER).lanewise(XOR, key);
            z = z.lanewise(XOR, z.lanewise(LSHR, 30)).mul(Counters.FIRST_MULTIPLIER);
            z = z.lanewise(XOR, z.lanewise(LSHR, 27)).mul(Counters.SECOND_MULTIPLIER);
            z.lanewise(XOR, z.lanewise(LSHR, 31))
                    .lanewise(LSHR, 12)
                    .or(Counters.BITS_OF_ONE)
                    .reinterpretAsDoubles()
                    .sub(Counters.ALMOST_ONE)
                    .intoMemorySegment(out, at, ORDER);
        }
    }

    @Override
    public int firstOutside(MemorySegment x, double low, double high, int from, int n) {
        int i = from;
        for (; MASKS && i <= n - LANES; i += LANES) {
            DoubleVector v = fromMemorySegment(DOUBLES, x, bytes(i), ORDER);
            if (!v.compare(VectorOperators.GE, low)
                    .and(v.compare(VectorOperators.LE, high))
                    .allTrue()) {
                break;
            }
        }
        while (i < n && Columns.get(x, i) >= low && Columns.get(x, i) <= high) {
            i++;
        }
        return i;
    }

    @Override
    public void combine(
            MemorySegment x, int stride, int columns, double[] weights, int first, MemorySegment out, int n) {
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            DoubleVector sum = DoubleVector.zero(DOUBLES);
            for (int j = 0; j < columns; j++) {
                sum = fromMemorySegment(DOUBLES, x, j * bytes(stride) + at, ORDER)
                        .fma(broadcast(DOUBLES, weights[first + j]), sum);
            }
            sum.intoMemorySegment(out, at, ORDER);
        }
    }

    @Override
    public void dots(MemorySegment x, int stride, int columns, MemorySegment v, double[] sums, int first, int n) {
        for (int j = 0; j < columns; j++) {
            sums[first + j] += dot(x, (long) j * stride, v, n);
        }
    }

    /** Two running sums hide the latency of the fused multiply-add. */
    private static double dot(MemorySegment x, long start, MemorySegment v, int n) {
        DoubleVector even = DoubleVector.zero(DOUBLES);
        DoubleVector odd = even;
        int whole = n & -2 * LANES;
        long base = start * Double.BYTES;
        for (long at = 0, end = bytes(whole); at < end; at += 2L * STEP) {
            even = fromMemorySegment(DOUBLES, x, base + at, ORDER).fma(fromMemorySegment(DOUBLES, v, at, ORDER), even);
            odd = fromMemorySegment(DOUBLES, x, base + at + STEP, ORDER)
                    .fma(fromMemorySegment(DOUBLES, v, at + STEP, ORDER), odd);
        }
        DoubleVector lanes = even.add(odd);
        double sum = lanes.lane(0) + lanes.lane(1);
        if (LANES > 2) {
            sum += lanes.lane(2) + lanes.lane(3);
        }
        if (LANES > 4) {
            sum += (lanes.lane(4) + lanes.lane(5)) + (lanes.lane(6) + lanes.lane(7));
        }
        for (int i = whole; i < n; i++) {
            sum += Columns.get(x, start + i) * Columns.get(v, i);
        }
        return sum;
    }

    @Override
    public void weigh(MemorySegment x, int stride, int columns, MemorySegment w, MemorySegment out, int n) {
        for (int j = 0; j < columns; j++) {
            weighColumn(x, j * bytes(stride), w, out, n);
        }
    }

    private static void weighColumn(MemorySegment x, long base, MemorySegment w, MemorySegment out, int n) {
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, x, base + at, ORDER)
                    .mul(fromMemorySegment(DOUBLES, w, at, ORDER))
                    .intoMemorySegment(out, base + at, ORDER);
        }
    }

    private static long bytes(int doubles) {
        return (long) doubles * Double.BYTES;
    }
}
