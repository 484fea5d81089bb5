package io.ogive.kernel.internal.simd;

import static io.ogive.kernel.internal.simd.Addresses.bytes;
import static io.ogive.kernel.internal.simd.Addresses.origin;
import static io.ogive.kernel.internal.simd.Addresses.space;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.FMA;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.ogive.kernel.internal.scalar.Coefficients;
import io.ogive.kernel.internal.scalar.Counters;
import io.ogive.kernel.internal.scalar.Gauss;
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
 *
 * <p>C2 can box a vector that is carried round an inner loop, and does so for good. It happens where it inlines the method
 * into a caller whose budget is spent, so the polynomials of methods short enough to inline are written out. It also happens
 * where a shorthand such as {@code fma} has no profile yet, so the other polynomials call {@code lanewise}.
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

    /** The columns whose dot products are summed together. */
    private static final int GROUP = 5;

    private final double[] laneSums = new double[GROUP * LANES];

    @Override
    public int lanes() {
        return LANES;
    }

    @Override
    public void affine(double a, MemorySegment x, double c, MemorySegment out, int n) {
        long xAt = origin(x, Columns.padded(n));
        long outAt = origin(out, Columns.padded(n));
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, space(x), xAt + at, ORDER)
                    .fma(a, c)
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    @Override
    public void add(double a, MemorySegment x, double b, MemorySegment y, MemorySegment out, int n) {
        long xAt = origin(x, Columns.padded(n));
        long yAt = origin(y, Columns.padded(n));
        long outAt = origin(out, Columns.padded(n));
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, space(x), xAt + at, ORDER)
                    .fma(
                            broadcast(DOUBLES, a),
                            fromMemorySegment(DOUBLES, space(y), yAt + at, ORDER)
                                    .mul(b))
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    @Override
    public void multiply(double a, MemorySegment x, MemorySegment y, double c, MemorySegment out, int n) {
        long xAt = origin(x, Columns.padded(n));
        long yAt = origin(y, Columns.padded(n));
        long outAt = origin(out, Columns.padded(n));
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, space(x), xAt + at, ORDER)
                    .mul(a)
                    .fma(fromMemorySegment(DOUBLES, space(y), yAt + at, ORDER), broadcast(DOUBLES, c))
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    @Override
    public void multiplyAdd(double a, MemorySegment x, MemorySegment y, MemorySegment z, MemorySegment out, int n) {
        long xAt = origin(x, Columns.padded(n));
        long yAt = origin(y, Columns.padded(n));
        long zAt = origin(z, Columns.padded(n));
        long outAt = origin(out, Columns.padded(n));
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, space(x), xAt + at, ORDER)
                    .mul(a)
                    .fma(
                            fromMemorySegment(DOUBLES, space(y), yAt + at, ORDER),
                            fromMemorySegment(DOUBLES, space(z), zAt + at, ORDER))
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    @Override
    public void divide(MemorySegment x, MemorySegment y, MemorySegment out, int n) {
        long xAt = origin(x, Columns.padded(n));
        long yAt = origin(y, Columns.padded(n));
        long outAt = origin(out, Columns.padded(n));
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, space(x), xAt + at, ORDER)
                    .div(fromMemorySegment(DOUBLES, space(y), yAt + at, ORDER))
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    @Override
    public void max(MemorySegment x, MemorySegment y, MemorySegment out, int n) {
        long xAt = origin(x, Columns.padded(n));
        long yAt = origin(y, Columns.padded(n));
        long outAt = origin(out, Columns.padded(n));
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, space(x), xAt + at, ORDER)
                    .max(fromMemorySegment(DOUBLES, space(y), yAt + at, ORDER))
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    @Override
    public void clamp(MemorySegment x, double low, double high, MemorySegment out, int n) {
        long xAt = origin(x, Columns.padded(n));
        long outAt = origin(out, Columns.padded(n));
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            DoubleVector v = fromMemorySegment(DOUBLES, space(x), xAt + at, ORDER);
            v = MASKS
                    ? v.blend(low, v.lt(low)).blend(high, v.compare(GT, high))
                    : v.max(low).min(high);
            v.intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    /** exp(x) = 2^k exp(r), with k the integer nearest to x/log 2. */
    @Override
    public void exp(MemorySegment x, MemorySegment out, int n) {
        long xAt = origin(x, Columns.padded(n));
        long outAt = origin(out, Columns.padded(n));
        double[] c = Coefficients.EXP;
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            DoubleVector v = fromMemorySegment(DOUBLES, space(x), xAt + at, ORDER)
                    .max(EXP_UNDERFLOW)
                    .min(EXP_OVERFLOW);
            DoubleVector rounded = v.fma(LOG2_E, ROUNDER);
            DoubleVector k = rounded.sub(ROUNDER);
            DoubleVector r = k.fma(broadcast(DOUBLES, -LN2_REST), k.fma(broadcast(DOUBLES, -LN2_HEAD), v));
            DoubleVector sum = broadcast(DOUBLES, c[0])
                    .fma(r, broadcast(DOUBLES, c[1]))
                    .fma(r, broadcast(DOUBLES, c[2]))
                    .fma(r, broadcast(DOUBLES, c[3]))
                    .fma(r, broadcast(DOUBLES, c[4]))
                    .fma(r, broadcast(DOUBLES, c[5]))
                    .fma(r, broadcast(DOUBLES, c[6]))
                    .fma(r, broadcast(DOUBLES, c[7]))
                    .fma(r, broadcast(DOUBLES, c[8]))
                    .fma(r, broadcast(DOUBLES, c[9]))
                    .fma(r, broadcast(DOUBLES, c[10]))
                    .fma(r, broadcast(DOUBLES, c[11]));
            sum.mul(rounded.reinterpretAsLongs().lanewise(LSHL, 52).reinterpretAsDoubles())
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    /** x = 2^k (1 + f) with 1 + f in [√½, √2), and log(1 + f) = 2 atanh(s) = f - s(f - s²P(s²)) with s = f/(2 + f). */
    @Override
    public void log(MemorySegment x, MemorySegment out, int n) {
        long xAt = origin(x, Columns.padded(n));
        long outAt = origin(out, Columns.padded(n));
        double[] c = Coefficients.LOG;
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            LongVector bits = LongVector.fromMemorySegment(LONGS, space(x), xAt + at, ORDER)
                    .add(Counters.BITS_OF_ONE - BITS_OF_ROOT_HALF);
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
            DoubleVector sum = broadcast(DOUBLES, c[0])
                    .fma(z, broadcast(DOUBLES, c[1]))
                    .fma(z, broadcast(DOUBLES, c[2]))
                    .fma(z, broadcast(DOUBLES, c[3]))
                    .fma(z, broadcast(DOUBLES, c[4]))
                    .fma(z, broadcast(DOUBLES, c[5]))
                    .fma(z, broadcast(DOUBLES, c[6]));
            k.fma(broadcast(DOUBLES, LN2_HEAD + LN2_REST), s.fma(sum.mul(z).sub(f), f))
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    /** The rounding error of x², which would cost x²/2 ulps, is recovered by one fused operation. */
    @Override
    public void density(MemorySegment x, MemorySegment out, int n) {
        long xAt = origin(x, Columns.padded(n));
        long outAt = origin(out, Columns.padded(n));
        double[] c = Coefficients.EXP;
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            DoubleVector v =
                    fromMemorySegment(DOUBLES, space(x), xAt + at, ORDER).abs();
            v = MASKS ? v.blend(DENSITY_UNDERFLOW, v.compare(GT, DENSITY_UNDERFLOW)) : v.min(DENSITY_UNDERFLOW);
            DoubleVector half = v.mul(-0.5);
            DoubleVector exponent = v.mul(half);
            DoubleVector rounded = exponent.fma(LOG2_E, ROUNDER);
            DoubleVector k = rounded.sub(ROUNDER);
            DoubleVector r = k.fma(broadcast(DOUBLES, -LN2_REST), v.fma(half, k.mul(-LN2_HEAD)));
            DoubleVector sum = broadcast(DOUBLES, c[0])
                    .fma(r, broadcast(DOUBLES, c[1]))
                    .fma(r, broadcast(DOUBLES, c[2]))
                    .fma(r, broadcast(DOUBLES, c[3]))
                    .fma(r, broadcast(DOUBLES, c[4]))
                    .fma(r, broadcast(DOUBLES, c[5]))
                    .fma(r, broadcast(DOUBLES, c[6]))
                    .fma(r, broadcast(DOUBLES, c[7]))
                    .fma(r, broadcast(DOUBLES, c[8]))
                    .fma(r, broadcast(DOUBLES, c[9]))
                    .fma(r, broadcast(DOUBLES, c[10]))
                    .fma(r, broadcast(DOUBLES, c[11]));
            sum.mul(Gauss.PEAK_DENSITY)
                    .mul(rounded.reinterpretAsLongs().lanewise(LSHL, 52).reinterpretAsDoubles())
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    @Override
    public void tails(MemorySegment x, MemorySegment density, MemorySegment below, MemorySegment above, int n) {
        long xAt = origin(x, Columns.padded(n));
        long densityAt = origin(density, Columns.padded(n));
        long belowAt = origin(below, Columns.padded(n));
        long aboveAt = origin(above, Columns.padded(n));
        double[] p = Coefficients.MILLS_NUMERATOR;
        double[] q = Coefficients.MILLS_DENOMINATOR;
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            DoubleVector v = fromMemorySegment(DOUBLES, space(x), xAt + at, ORDER);
            DoubleVector t = v.abs();
            t = MASKS
                    ? t.blend(Coefficients.MILLS_LIMIT, t.compare(GT, Coefficients.MILLS_LIMIT))
                    : t.min(Coefficients.MILLS_LIMIT);
            DoubleVector top = broadcast(DOUBLES, p[0]);
            DoubleVector bottom = broadcast(DOUBLES, q[0]);
            for (int j = 1; j < p.length; j++) {
                top = top.lanewise(FMA, t, broadcast(DOUBLES, p[j]));
                bottom = bottom.lanewise(FMA, t, broadcast(DOUBLES, q[j]));
            }
            DoubleVector smaller =
                    top.div(bottom).mul(fromMemorySegment(DOUBLES, space(density), densityAt + at, ORDER));
            DoubleVector larger = broadcast(DOUBLES, 1).sub(smaller);
            if (MASKS) {
                VectorMask<Double> negative = v.lt(0);
                larger.blend(smaller, negative).intoMemorySegment(space(below), belowAt + at, ORDER);
                smaller.blend(larger, negative).intoMemorySegment(space(above), aboveAt + at, ORDER);
            } else {
                // The sign bit, copied across its lane, selects the bits in which the two tails differ.
                LongVector first = larger.reinterpretAsLongs();
                LongVector second = smaller.reinterpretAsLongs();
                LongVector swap =
                        first.lanewise(XOR, second).and(v.reinterpretAsLongs().lanewise(ASHR, 63));
                first.lanewise(XOR, swap).intoMemorySegment(space(below), belowAt + at, ORDER);
                second.lanewise(XOR, swap).intoMemorySegment(space(above), aboveAt + at, ORDER);
            }
        }
    }

    @Override
    public void split(
            MemorySegment p,
            MemorySegment below,
            MemorySegment mass,
            MemorySegment centred,
            MemorySegment tailProduct,
            int n) {
        long pAt = origin(p, Columns.padded(n));
        long belowAt = origin(below, Columns.padded(n));
        long massAt = origin(mass, Columns.padded(n));
        long centredAt = origin(centred, Columns.padded(n));
        long tailProductAt = origin(tailProduct, Columns.padded(n));
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            DoubleVector share = fromMemorySegment(DOUBLES, space(p), pAt + at, ORDER);
            DoubleVector inside = fromMemorySegment(DOUBLES, space(mass), massAt + at, ORDER);
            DoubleVector lower = share.fma(inside, fromMemorySegment(DOUBLES, space(below), belowAt + at, ORDER));
            DoubleVector upper = broadcast(DOUBLES, 1).sub(share).mul(inside);
            lower.sub(upper).intoMemorySegment(space(centred), centredAt + at, ORDER);
            lower.mul(4).mul(upper).intoMemorySegment(space(tailProduct), tailProductAt + at, ORDER);
        }
    }

    /**
     * Two vectors are in flight, since one leaves a processor waiting on its chain. A last odd one is done twice.
     * Four gain nothing, because C2 then orders their chains one after another.
     */
    @Override
    public void quantile(MemorySegment centred, MemorySegment logTailProduct, MemorySegment out, int n) {
        long logTailProductAt = origin(logTailProduct, Columns.padded(n));
        long centredAt = origin(centred, Columns.padded(n));
        long outAt = origin(out, Columns.padded(n));
        double[] p = Coefficients.QUANTILE_NUMERATOR;
        double[] q = Coefficients.QUANTILE_DENOMINATOR;
        for (long at = 0, end = bytes(Columns.padded(n)); at < end; at += 2L * STEP) {
            long next = Math.min(at + STEP, end - STEP);
            DoubleVector w = fromMemorySegment(DOUBLES, space(logTailProduct), logTailProductAt + at, ORDER)
                    .neg();
            DoubleVector nextW = fromMemorySegment(DOUBLES, space(logTailProduct), logTailProductAt + next, ORDER)
                    .neg();
            DoubleVector top = broadcast(DOUBLES, p[0]);
            DoubleVector bottom = broadcast(DOUBLES, q[0]);
            DoubleVector nextTop = top;
            DoubleVector nextBottom = bottom;
            for (int j = 1; j < p.length; j++) {
                DoubleVector upper = broadcast(DOUBLES, p[j]);
                DoubleVector lower = broadcast(DOUBLES, q[j]);
                top = top.lanewise(FMA, w, upper);
                bottom = bottom.lanewise(FMA, w, lower);
                nextTop = nextTop.lanewise(FMA, nextW, upper);
                nextBottom = nextBottom.lanewise(FMA, nextW, lower);
            }
            DoubleVector nextCentred = fromMemorySegment(DOUBLES, space(centred), centredAt + next, ORDER);
            top.div(bottom)
                    .mul(fromMemorySegment(DOUBLES, space(centred), centredAt + at, ORDER))
                    .intoMemorySegment(space(out), outAt + at, ORDER);
            nextTop.div(nextBottom).mul(nextCentred).intoMemorySegment(space(out), outAt + next, ORDER);
        }
    }

    @Override
    public void uniforms(long key, MemorySegment tags, MemorySegment out, int n) {
        long tagsAt = origin(tags, Columns.padded(n));
        long outAt = origin(out, Columns.padded(n));
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            LongVector z = LongVector.fromMemorySegment(LONGS, space(tags), tagsAt + at, ORDER)
                    .lanewise(XOR, key);
            z = z.lanewise(XOR, z.lanewise(LSHR, 30)).mul(Counters.FIRST_MULTIPLIER);
            z = z.lanewise(XOR, z.lanewise(LSHR, 27)).mul(Counters.SECOND_MULTIPLIER);
            z.lanewise(XOR, z.lanewise(LSHR, 31))
                    .lanewise(LSHR, 12)
                    .or(Counters.BITS_OF_ONE)
                    .reinterpretAsDoubles()
                    .sub(Counters.ALMOST_ONE)
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    @Override
    public int firstOutside(MemorySegment x, double low, double high, int from, int n) {
        long xAt = origin(x, n);
        int i = from;
        for (; MASKS && i <= n - LANES; i += LANES) {
            DoubleVector v = fromMemorySegment(DOUBLES, space(x), xAt + bytes(i), ORDER);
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

    /** A column at a time reads a block from end to end, which memory serves faster than ten short streams at once. */
    @Override
    public void combine(
            MemorySegment x, int stride, int columns, double[] weights, int first, MemorySegment out, int n) {
        if (columns == 0) {
            Columns.fill(out, 0, n);
            return;
        }
        affine(weights[first], x, 0, out, n);
        for (int j = 1; j < columns; j++) {
            addColumn(weights[first + j], x, j * bytes(stride), out, n);
        }
    }

    private static void addColumn(double weight, MemorySegment x, long base, MemorySegment out, int n) {
        long xAt = origin(x, base / Double.BYTES + Columns.padded(n)) + base;
        long outAt = origin(out, Columns.padded(n));
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, space(x), xAt + at, ORDER)
                    .fma(broadcast(DOUBLES, weight), fromMemorySegment(DOUBLES, space(out), outAt + at, ORDER))
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    @Override
    public void dots(
            MemorySegment x, int stride, int columns, MemorySegment y, int column, double[] sums, int first, int n) {
        long yStart = (long) column * stride;
        int j = 0;
        for (; j < columns - 1; j += GROUP) {
            dotGroup(x, stride, j, Math.min(GROUP, columns - j), y, yStart, sums, first, n);
        }
        if (j < columns) {
            sums[first + j] += dot(x, (long) j * stride, y, yStart, n);
        }
    }

    /** Two to five columns from j on share each load of v. Fewer than five repeat the last. */
    private void dotGroup(
            MemorySegment x,
            int stride,
            int j,
            int count,
            MemorySegment v,
            long vStart,
            double[] sums,
            int first,
            int n) {
        long start = (long) j * stride;
        long aAt = origin(x, start + (count - 1L) * stride + n) + start * Double.BYTES;
        long bAt = aAt + bytes(stride);
        long cAt = aAt + Math.min(2, count - 1) * bytes(stride);
        long dAt = aAt + Math.min(3, count - 1) * bytes(stride);
        long eAt = aAt + Math.min(4, count - 1) * bytes(stride);
        long vAt = origin(v, vStart + n) + vStart * Double.BYTES;
        DoubleVector a = DoubleVector.zero(DOUBLES);
        DoubleVector b = a;
        DoubleVector c = a;
        DoubleVector d = a;
        DoubleVector e = a;
        int whole = n & -LANES;
        for (long at = 0, end = bytes(whole); at < end; at += STEP) {
            DoubleVector shared = fromMemorySegment(DOUBLES, space(v), vAt + at, ORDER);
            a = fromMemorySegment(DOUBLES, space(x), aAt + at, ORDER).fma(shared, a);
            b = fromMemorySegment(DOUBLES, space(x), bAt + at, ORDER).fma(shared, b);
            c = fromMemorySegment(DOUBLES, space(x), cAt + at, ORDER).fma(shared, c);
            d = fromMemorySegment(DOUBLES, space(x), dAt + at, ORDER).fma(shared, d);
            e = fromMemorySegment(DOUBLES, space(x), eAt + at, ORDER).fma(shared, e);
        }
        a.intoArray(laneSums, 0);
        b.intoArray(laneSums, LANES);
        c.intoArray(laneSums, 2 * LANES);
        d.intoArray(laneSums, 3 * LANES);
        e.intoArray(laneSums, 4 * LANES);
        for (int k = 0; k < count; k++) {
            sums[first + j + k] += Columns.sumOfLanes(laneSums, k * LANES, LANES)
                    + ScalarLoops.dot(x, start + (long) k * stride + whole, v, vStart + whole, n - whole);
        }
    }

    /** Two running sums hide the latency of the fused multiply-add. */
    private double dot(MemorySegment x, long start, MemorySegment v, long vStart, int n) {
        long xAt = origin(x, start + n);
        long vAt = origin(v, vStart + n) + vStart * Double.BYTES;
        DoubleVector even = DoubleVector.zero(DOUBLES);
        DoubleVector odd = even;
        int whole = n & -2 * LANES;
        long base = start * Double.BYTES;
        for (long at = 0, end = bytes(whole); at < end; at += 2L * STEP) {
            even = fromMemorySegment(DOUBLES, space(x), xAt + base + at, ORDER)
                    .fma(fromMemorySegment(DOUBLES, space(v), vAt + at, ORDER), even);
            odd = fromMemorySegment(DOUBLES, space(x), xAt + base + at + STEP, ORDER)
                    .fma(fromMemorySegment(DOUBLES, space(v), vAt + at + STEP, ORDER), odd);
        }
        even.add(odd).intoArray(laneSums, 0);
        return Columns.sumOfLanes(laneSums, 0, LANES) + ScalarLoops.dot(x, start + whole, v, vStart + whole, n - whole);
    }

    @Override
    public void weighColumn(MemorySegment x, int stride, int from, MemorySegment w, MemorySegment out, int to, int n) {
        long xAt = origin(x, (long) from * stride + Columns.padded(n)) + from * bytes(stride);
        long wAt = origin(w, Columns.padded(n));
        long outAt = origin(out, (long) to * stride + Columns.padded(n)) + to * bytes(stride);
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, space(x), xAt + at, ORDER)
                    .mul(fromMemorySegment(DOUBLES, space(w), wAt + at, ORDER))
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }
}
