package io.ogive.kernel.internal.simd;

import static io.ogive.kernel.internal.simd.FloatColumns.get;
import static io.ogive.kernel.internal.simd.FloatColumns.set;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;

/** The plain twin of {@link VectorFloatLoops}. It evaluates the same polynomials in doubles, and so needs no fused multiply-add. */
final class ScalarFloatLoops extends FloatLoops {
    private static final double ROOT_TWO = Math.sqrt(2);

    ScalarFloatLoops(SegmentAllocator allocator) {
        super(allocator);
    }

    @Override
    public void add(double a, MemorySegment x, double b, MemorySegment y, double c, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            set(out, i, a * get(x, i) + b * get(y, i) + c);
        }
    }

    @Override
    public void addSigned(
            double a, MemorySegment s, MemorySegment x, MemorySegment y, MemorySegment z, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            set(out, i, a * get(s, i) * (get(x, i) - get(y, i)) + get(z, i));
        }
    }

    @Override
    public void lookUp(MemorySegment x, double[] table, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            int index = (int) get(x, i);
            set(out, i, table[index > 0 && index < table.length ? index : 0]);
        }
    }

    @Override
    public void notch(MemorySegment x, double centre, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            set(out, i, Math.min(0, Math.abs(get(x, i) - centre) - 1));
        }
    }

    @Override
    public void combine(
            MemorySegment y,
            MemorySegment x,
            int stride,
            int columns,
            double[] weights,
            int first,
            MemorySegment out,
            int n) {
        for (int i = 0; i < n; i++) {
            double sum = get(y, i);
            for (int j = 0; j < columns; j++) {
                sum += weights[first + j] * get(x, (long) j * stride + i);
            }
            set(out, i, sum);
        }
    }

    @Override
    public void dots(MemorySegment x, int stride, int columns, MemorySegment v, double[] sums, int first, int n) {
        for (int j = 0; j < columns; j++) {
            sums[first + j] += dot(x, (long) j * stride, v, 0, n);
        }
    }

    @Override
    public void uniforms(long key, MemorySegment out, int n) {
        for (int i = 0; i < n; i++) {
            int h = (INDEX_HASHES[i] ^ (int) key) * FIRST_MULTIPLIER;
            h = ((h ^ h >>> 11) + (int) (key >>> 32)) * SECOND_MULTIPLIER;
            h = (h ^ h >>> 15) * THIRD_MULTIPLIER;
            set(out, i, Float.intBitsToFloat((h ^ h >>> 14) >>> 9 | BITS_OF_ONE) - ALMOST_ONE);
        }
    }

    @Override
    void tails(MemorySegment x, MemorySegment below, MemorySegment above, int n) {
        for (int i = 0; i < n; i++) {
            float value = get(x, i);
            double exponent =
                    polynomial(FloatCoefficients.LOG2_TAIL, Math.min(Math.abs(value), FloatCoefficients.TAIL_LIMIT));
            double whole = Math.rint(exponent);
            double tail = polynomial(FloatCoefficients.EXP2, exponent - whole) * powerOfTwo((int) whole);
            set(below, i, value < 0 ? tail : 1 - tail);
            set(above, i, value < 0 ? 1 - tail : tail);
        }
    }

    @Override
    void split(
            MemorySegment p,
            MemorySegment belowA,
            MemorySegment aboveA,
            MemorySegment belowB,
            MemorySegment aboveB,
            int n) {
        for (int i = 0; i < n; i++) {
            double share = get(p, i);
            double lower = (1 - share) * get(belowA, i) + share * get(belowB, i);
            double upper = (1 - share) * get(aboveA, i) + share * get(aboveB, i);
            double tailProduct = 4 * lower * upper;
            int exponent = Math.getExponent(tailProduct * ROOT_TWO);
            double f = tailProduct * powerOfTwo(-exponent) - 1;
            set(belowA, i, lower - upper);
            set(aboveA, i, -exponent - f * polynomial(FloatCoefficients.LOG2, f));
        }
    }

    @Override
    void quantile(
            MemorySegment centred,
            MemorySegment logTailProduct,
            MemorySegment a,
            MemorySegment b,
            MemorySegment out,
            int n) {
        for (int i = 0; i < n; i++) {
            double w = get(logTailProduct, i);
            double z = get(centred, i)
                    * polynomial(FloatCoefficients.QUANTILE_NUMERATOR, w)
                    / polynomial(FloatCoefficients.QUANTILE_DENOMINATOR, w);
            set(out, i, Math.min(Math.max(z, get(a, i)), get(b, i)));
        }
    }

    @Override
    int firstFar(MemorySegment a, MemorySegment b, int from, int n) {
        int i = from;
        while (i < n && !isFar(a, b, i)) {
            i++;
        }
        return i;
    }

    private static double powerOfTwo(int exponent) {
        return Double.longBitsToDouble((exponent + 1023L) << 52);
    }

    private static double polynomial(float[] coefficients, double x) {
        double sum = coefficients[0];
        for (int k = 1; k < coefficients.length; k++) {
            sum = sum * x + coefficients[k];
        }
        return sum;
    }
}
