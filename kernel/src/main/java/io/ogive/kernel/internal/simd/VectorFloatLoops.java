package io.ogive.kernel.internal.simd;

import static io.ogive.kernel.internal.simd.Addresses.floatBytes;
import static io.ogive.kernel.internal.simd.Addresses.floatOrigin;
import static io.ogive.kernel.internal.simd.Addresses.space;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromMemorySegment;
import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.nio.ByteOrder;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/** The float loops on the Vector API, under the rules of {@link VectorLoops}. */
final class VectorFloatLoops extends FloatLoops {
    private static final VectorSpecies<Float> FLOATS =
            FloatVector.SPECIES_PREFERRED.length() > 16 ? FloatVector.SPECIES_512 : FloatVector.SPECIES_PREFERRED;
    private static final VectorSpecies<Integer> INTS = FLOATS.withLanes(int.class);
    private static final int LANES = FLOATS.length();
    private static final int STEP = LANES * Float.BYTES;
    private static final ByteOrder ORDER = ByteOrder.nativeOrder();

    /** Adding this rounds to an integer, and leaves that integer plus the exponent bias in the lowest bits. */
    private static final float ROUNDER = 0x1.8p23f + 127;

    private static final int BITS_OF_ROOT_HALF = 0x3f3504f3;
    private static final int BITS_OF_TWO_TO_23 = 0x4b000000;
    private static final int MANTISSA = (1 << 23) - 1;

    /** The columns of a matrix that one loop reads together. Fewer repeat the last. */
    private static final int GROUP = 5;

    private static final int TILE = 2;

    private final float[] laneSums = new float[TILE * GROUP * LANES];

    private VectorFloatLoops(SegmentAllocator allocator) {
        super(allocator);
    }

    /** With a constructor, the verifier would load this class for its caller even where the Vector API is missing. */
    static FloatLoops create(SegmentAllocator allocator) {
        return new VectorFloatLoops(allocator);
    }

    @Override
    public void add(double a, MemorySegment x, double b, MemorySegment y, double c, MemorySegment out, int n) {
        long xAt = floatOrigin(x, n);
        long yAt = floatOrigin(y, n);
        long outAt = floatOrigin(out, n);
        for (long at = 0, end = floatBytes(n); at < end; at += STEP) {
            FloatVector rest = fromMemorySegment(FLOATS, space(y), yAt + at, ORDER)
                    .fma(broadcast(FLOATS, (float) b), broadcast(FLOATS, (float) c));
            fromMemorySegment(FLOATS, space(x), xAt + at, ORDER)
                    .fma(broadcast(FLOATS, (float) a), rest)
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    @Override
    public void addSigned(
            double a, MemorySegment s, MemorySegment x, MemorySegment y, MemorySegment z, MemorySegment out, int n) {
        long sAt = floatOrigin(s, n);
        long xAt = floatOrigin(x, n);
        long yAt = floatOrigin(y, n);
        long zAt = floatOrigin(z, n);
        long outAt = floatOrigin(out, n);
        for (long at = 0, end = floatBytes(n); at < end; at += STEP) {
            fromMemorySegment(FLOATS, space(x), xAt + at, ORDER)
                    .sub(fromMemorySegment(FLOATS, space(y), yAt + at, ORDER))
                    .fma(
                            fromMemorySegment(FLOATS, space(s), sAt + at, ORDER).mul((float) a),
                            fromMemorySegment(FLOATS, space(z), zAt + at, ORDER))
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    /** Tables are short, and a comparison for each entry is then faster than a gather. */
    @Override
    public void lookUp(MemorySegment x, double[] table, MemorySegment out, int n) {
        add(0, x, 0, x, table[0], out, n);
        for (int index = 1; index < table.length; index += 2) {
            int next = Math.min(index + 1, table.length - 1);
            replace(x, index, (float) table[index], next, (float) table[next], out, n);
        }
    }

    private static void replace(
            MemorySegment x, float first, float a, float second, float b, MemorySegment out, int n) {
        long xAt = floatOrigin(x, n);
        long outAt = floatOrigin(out, n);
        for (long at = 0, end = floatBytes(n); at < end; at += STEP) {
            FloatVector index = fromMemorySegment(FLOATS, space(x), xAt + at, ORDER);
            fromMemorySegment(FLOATS, space(out), outAt + at, ORDER)
                    .blend(a, index.compare(EQ, first))
                    .blend(b, index.compare(EQ, second))
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    @Override
    public void notch(MemorySegment x, double centre, MemorySegment out, int n) {
        long xAt = floatOrigin(x, n);
        long outAt = floatOrigin(out, n);
        for (long at = 0, end = floatBytes(n); at < end; at += STEP) {
            FloatVector depth = fromMemorySegment(FLOATS, space(x), xAt + at, ORDER)
                    .sub((float) centre)
                    .abs()
                    .sub(1f);
            depth.blend(0f, depth.compare(GT, 0f)).intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    /** A column at a time would wait twice as long for memory, which serves several streams at once. */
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
        if (columns == 0) {
            add(1, y, 0, y, 0, out, n);
        }
        for (int j = 0; j < columns; j += GROUP) {
            combineGroup(j == 0 ? y : out, x, stride, j, Math.min(GROUP, columns - j) - 1, weights, first + j, out, n);
        }
    }

    private static void combineGroup(
            MemorySegment y,
            MemorySegment x,
            int stride,
            int j,
            int last,
            double[] weights,
            int first,
            MemorySegment out,
            int n) {
        long yAt = floatOrigin(y, n);
        long outAt = floatOrigin(out, n);
        long aAt = floatOrigin(x, (j + last) * stride + n) + j * floatBytes(stride);
        long bAt = aAt + Math.min(1, last) * floatBytes(stride);
        long cAt = aAt + Math.min(2, last) * floatBytes(stride);
        long dAt = aAt + Math.min(3, last) * floatBytes(stride);
        long eAt = aAt + Math.min(4, last) * floatBytes(stride);
        float a = (float) weights[first];
        float b = weight(weights, first, 1, last);
        float c = weight(weights, first, 2, last);
        float d = weight(weights, first, 3, last);
        float e = weight(weights, first, 4, last);
        for (long at = 0, end = floatBytes(n); at < end; at += STEP) {
            FloatVector sum = fromMemorySegment(FLOATS, space(y), yAt + at, ORDER);
            sum = fromMemorySegment(FLOATS, space(x), aAt + at, ORDER).fma(broadcast(FLOATS, a), sum);
            sum = fromMemorySegment(FLOATS, space(x), bAt + at, ORDER).fma(broadcast(FLOATS, b), sum);
            sum = fromMemorySegment(FLOATS, space(x), cAt + at, ORDER).fma(broadcast(FLOATS, c), sum);
            sum = fromMemorySegment(FLOATS, space(x), dAt + at, ORDER).fma(broadcast(FLOATS, d), sum);
            sum = fromMemorySegment(FLOATS, space(x), eAt + at, ORDER).fma(broadcast(FLOATS, e), sum);
            sum.intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    @Override
    public void dots(MemorySegment x, int stride, int columns, MemorySegment v, double[] sums, int first, int n) {
        int whole = n & -LANES;
        for (int j = 0; j < columns; j += GROUP) {
            int count = Math.min(GROUP, columns - j);
            dotGroup(x, stride, j, count - 1, v, whole);
            for (int k = 0; k < count; k++) {
                sums[first + j + k] += FloatColumns.sumOfLanes(laneSums, k * LANES, LANES)
                        + dot(x, (long) (j + k) * stride, v, whole, n);
            }
        }
    }

    /** Each lane sums at most 128 terms before doubles take over. */
    private void dotGroup(MemorySegment x, int stride, int j, int last, MemorySegment v, int n) {
        long vAt = floatOrigin(v, n);
        long aAt = floatOrigin(x, (j + last) * stride + n) + j * floatBytes(stride);
        long bAt = aAt + Math.min(1, last) * floatBytes(stride);
        long cAt = aAt + Math.min(2, last) * floatBytes(stride);
        long dAt = aAt + Math.min(3, last) * floatBytes(stride);
        long eAt = aAt + Math.min(4, last) * floatBytes(stride);
        FloatVector a = FloatVector.zero(FLOATS);
        FloatVector b = a;
        FloatVector c = a;
        FloatVector d = a;
        FloatVector e = a;
        for (long at = 0, end = floatBytes(n); at < end; at += STEP) {
            FloatVector shared = fromMemorySegment(FLOATS, space(v), vAt + at, ORDER);
            a = fromMemorySegment(FLOATS, space(x), aAt + at, ORDER).fma(shared, a);
            b = fromMemorySegment(FLOATS, space(x), bAt + at, ORDER).fma(shared, b);
            c = fromMemorySegment(FLOATS, space(x), cAt + at, ORDER).fma(shared, c);
            d = fromMemorySegment(FLOATS, space(x), dAt + at, ORDER).fma(shared, d);
            e = fromMemorySegment(FLOATS, space(x), eAt + at, ORDER).fma(shared, e);
        }
        a.intoArray(laneSums, 0);
        b.intoArray(laneSums, LANES);
        c.intoArray(laneSums, 2 * LANES);
        d.intoArray(laneSums, 3 * LANES);
        e.intoArray(laneSums, 4 * LANES);
    }

    /**
     * A tile of two columns by five loads seven vectors for ten products, where {@link #dots} loads twelve. A larger one would not
     * fit in the sixteen registers of AVX2.
     */
    @Override
    public void cross(
            MemorySegment x, int stride, int columns, MemorySegment[] y, int from, int to, double[] out, int n) {
        if (to - from <= TILE) {
            super.cross(x, stride, columns, y, from, to, out, n);
            return;
        }
        for (int c = from; c < to; c++) {
            for (int row = n; row < FloatColumns.padded(n); row++) {
                FloatColumns.set(y[c], row, 0);
            }
        }
        for (int c = from; c < to; c += GROUP) {
            int width = Math.min(GROUP, to - c);
            for (int j = 0; j < columns; j += TILE) {
                int height = Math.min(TILE, columns - j);
                tile(x, stride, j, height - 1, y, c, c + width - 1, n);
                addLanes(height, width, out, j + (c - from) * columns, columns);
            }
        }
    }

    private void addLanes(int height, int width, double[] out, int first, int stride) {
        for (int b = 0; b < width; b++) {
            for (int a = 0; a < height; a++) {
                out[first + a + b * stride] = FloatColumns.sumOfLanes(laneSums, (b * TILE + a) * LANES, LANES);
            }
        }
    }

    private void tile(MemorySegment x, int stride, int j, int last, MemorySegment[] y, int first, int lastY, int n) {
        long aAt = floatOrigin(x, (j + last) * stride + n) + j * floatBytes(stride);
        long bAt = aAt + Math.min(1, last) * floatBytes(stride);
        MemorySegment y0 = y[first];
        MemorySegment y1 = y[Math.min(first + 1, lastY)];
        MemorySegment y2 = y[Math.min(first + 2, lastY)];
        MemorySegment y3 = y[Math.min(first + 3, lastY)];
        MemorySegment y4 = y[Math.min(first + 4, lastY)];
        long y0At = floatOrigin(y0, n);
        long y1At = floatOrigin(y1, n);
        long y2At = floatOrigin(y2, n);
        long y3At = floatOrigin(y3, n);
        long y4At = floatOrigin(y4, n);
        FloatVector a0 = FloatVector.zero(FLOATS);
        FloatVector b0 = a0;
        FloatVector a1 = a0;
        FloatVector b1 = a0;
        FloatVector a2 = a0;
        FloatVector b2 = a0;
        FloatVector a3 = a0;
        FloatVector b3 = a0;
        FloatVector a4 = a0;
        FloatVector b4 = a0;
        for (long at = 0, end = floatBytes(n); at < end; at += STEP) {
            FloatVector a = fromMemorySegment(FLOATS, space(x), aAt + at, ORDER);
            FloatVector b = fromMemorySegment(FLOATS, space(x), bAt + at, ORDER);
            FloatVector v = fromMemorySegment(FLOATS, space(y0), y0At + at, ORDER);
            a0 = a.fma(v, a0);
            b0 = b.fma(v, b0);
            v = fromMemorySegment(FLOATS, space(y1), y1At + at, ORDER);
            a1 = a.fma(v, a1);
            b1 = b.fma(v, b1);
            v = fromMemorySegment(FLOATS, space(y2), y2At + at, ORDER);
            a2 = a.fma(v, a2);
            b2 = b.fma(v, b2);
            v = fromMemorySegment(FLOATS, space(y3), y3At + at, ORDER);
            a3 = a.fma(v, a3);
            b3 = b.fma(v, b3);
            v = fromMemorySegment(FLOATS, space(y4), y4At + at, ORDER);
            a4 = a.fma(v, a4);
            b4 = b.fma(v, b4);
        }
        a0.intoArray(laneSums, 0);
        b0.intoArray(laneSums, LANES);
        a1.intoArray(laneSums, 2 * LANES);
        b1.intoArray(laneSums, 3 * LANES);
        a2.intoArray(laneSums, 4 * LANES);
        b2.intoArray(laneSums, 5 * LANES);
        a3.intoArray(laneSums, 6 * LANES);
        b3.intoArray(laneSums, 7 * LANES);
        a4.intoArray(laneSums, 8 * LANES);
        b4.intoArray(laneSums, 9 * LANES);
    }

    @Override
    public void uniforms(long key, MemorySegment out, int n) {
        long outAt = floatOrigin(out, n);
        for (int i = 0; i < n; i += LANES) {
            IntVector h = IntVector.fromArray(INTS, INDEX_HASHES, i)
                    .lanewise(XOR, (int) key)
                    .mul(FIRST_MULTIPLIER);
            h = h.lanewise(XOR, h.lanewise(LSHR, 11)).add((int) (key >>> 32)).mul(SECOND_MULTIPLIER);
            h = h.lanewise(XOR, h.lanewise(LSHR, 15)).mul(THIRD_MULTIPLIER);
            h.lanewise(XOR, h.lanewise(LSHR, 14))
                    .lanewise(LSHR, 9)
                    .or(BITS_OF_ONE)
                    .reinterpretAsFloats()
                    .sub(ALMOST_ONE)
                    .intoMemorySegment(space(out), outAt + floatBytes(i), ORDER);
        }
    }

    /** The smaller tail is 2ᵏ 2ʳ, with k the integer nearest to its logarithm. */
    @Override
    void tails(MemorySegment x, MemorySegment below, MemorySegment above, int n) {
        long xAt = floatOrigin(x, n);
        long belowAt = floatOrigin(below, n);
        long aboveAt = floatOrigin(above, n);
        float[] p = FloatCoefficients.LOG2_TAIL;
        float[] q = FloatCoefficients.EXP2;
        for (long at = 0, end = floatBytes(n); at < end; at += STEP) {
            FloatVector v = fromMemorySegment(FLOATS, space(x), xAt + at, ORDER);
            FloatVector t = v.abs();
            t = t.blend(FloatCoefficients.TAIL_LIMIT, t.compare(GT, FloatCoefficients.TAIL_LIMIT));
            // The even and the odd powers make two short chains, where one long one would leave the processor waiting.
            FloatVector square = t.mul(t);
            FloatVector even = broadcast(FLOATS, p[0])
                    .fma(square, broadcast(FLOATS, p[2]))
                    .fma(square, broadcast(FLOATS, p[4]))
                    .fma(square, broadcast(FLOATS, p[6]))
                    .fma(square, broadcast(FLOATS, p[8]))
                    .fma(square, broadcast(FLOATS, p[10]));
            FloatVector exponent = broadcast(FLOATS, p[1])
                    .fma(square, broadcast(FLOATS, p[3]))
                    .fma(square, broadcast(FLOATS, p[5]))
                    .fma(square, broadcast(FLOATS, p[7]))
                    .fma(square, broadcast(FLOATS, p[9]))
                    .fma(t, even);
            FloatVector rounded = exponent.add(ROUNDER);
            FloatVector r = exponent.sub(rounded.sub(ROUNDER));
            FloatVector smaller = broadcast(FLOATS, q[0])
                    .fma(r, broadcast(FLOATS, q[1]))
                    .fma(r, broadcast(FLOATS, q[2]))
                    .fma(r, broadcast(FLOATS, q[3]))
                    .fma(r, broadcast(FLOATS, q[4]))
                    .fma(r, broadcast(FLOATS, q[5]))
                    .mul(rounded.reinterpretAsInts().lanewise(LSHL, 23).reinterpretAsFloats());
            FloatVector larger = broadcast(FLOATS, 1f).sub(smaller);
            VectorMask<Float> positive = v.compare(GT, 0f);
            smaller.blend(larger, positive).intoMemorySegment(space(below), belowAt + at, ORDER);
            larger.blend(smaller, positive).intoMemorySegment(space(above), aboveAt + at, ORDER);
        }
    }

    /** lu = 2ᵏ(1 + f), with 1 + f in [√½, √2). */
    @Override
    void split(
            MemorySegment p,
            MemorySegment belowA,
            MemorySegment aboveA,
            MemorySegment belowB,
            MemorySegment aboveB,
            int n) {
        long pAt = floatOrigin(p, n);
        long belowAAt = floatOrigin(belowA, n);
        long aboveAAt = floatOrigin(aboveA, n);
        long belowBAt = floatOrigin(belowB, n);
        long aboveBAt = floatOrigin(aboveB, n);
        float[] c = FloatCoefficients.LOG2;
        for (long at = 0, end = floatBytes(n); at < end; at += STEP) {
            FloatVector share = fromMemorySegment(FLOATS, space(p), pAt + at, ORDER);
            FloatVector rest = broadcast(FLOATS, 1f).sub(share);
            FloatVector lower = rest.fma(
                    fromMemorySegment(FLOATS, space(belowA), belowAAt + at, ORDER),
                    share.mul(fromMemorySegment(FLOATS, space(belowB), belowBAt + at, ORDER)));
            FloatVector upper = rest.fma(
                    fromMemorySegment(FLOATS, space(aboveA), aboveAAt + at, ORDER),
                    share.mul(fromMemorySegment(FLOATS, space(aboveB), aboveBAt + at, ORDER)));
            lower.sub(upper).intoMemorySegment(space(belowA), belowAAt + at, ORDER);
            IntVector bits = lower.mul(upper).reinterpretAsInts().add(BITS_OF_ONE - BITS_OF_ROOT_HALF);
            // The exponent is written into the mantissa of 2²³. Its bias is 127, and 2 of that make the factor of 4.
            FloatVector minusK = broadcast(FLOATS, 0x1p23f + 125)
                    .sub(bits.lanewise(LSHR, 23).or(BITS_OF_TWO_TO_23).reinterpretAsFloats());
            FloatVector f = bits.and(MANTISSA)
                    .add(BITS_OF_ROOT_HALF)
                    .reinterpretAsFloats()
                    .sub(1f);
            minusK.sub(broadcast(FLOATS, c[0])
                            .fma(f, broadcast(FLOATS, c[1]))
                            .fma(f, broadcast(FLOATS, c[2]))
                            .fma(f, broadcast(FLOATS, c[3]))
                            .fma(f, broadcast(FLOATS, c[4]))
                            .fma(f, broadcast(FLOATS, c[5]))
                            .fma(f, broadcast(FLOATS, c[6]))
                            .mul(f))
                    .intoMemorySegment(space(aboveA), aboveAAt + at, ORDER);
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
        long centredAt = floatOrigin(centred, n);
        long logTailProductAt = floatOrigin(logTailProduct, n);
        long aAt = floatOrigin(a, n);
        long bAt = floatOrigin(b, n);
        long outAt = floatOrigin(out, n);
        float[] p = FloatCoefficients.QUANTILE_NUMERATOR;
        float[] q = FloatCoefficients.QUANTILE_DENOMINATOR;
        for (long at = 0, end = floatBytes(n); at < end; at += STEP) {
            FloatVector w = fromMemorySegment(FLOATS, space(logTailProduct), logTailProductAt + at, ORDER);
            FloatVector top = broadcast(FLOATS, p[0])
                    .fma(w, broadcast(FLOATS, p[1]))
                    .fma(w, broadcast(FLOATS, p[2]))
                    .fma(w, broadcast(FLOATS, p[3]))
                    .fma(w, broadcast(FLOATS, p[4]))
                    .fma(w, broadcast(FLOATS, p[5]))
                    .fma(w, broadcast(FLOATS, p[6]));
            FloatVector bottom = broadcast(FLOATS, q[0])
                    .fma(w, broadcast(FLOATS, q[1]))
                    .fma(w, broadcast(FLOATS, q[2]))
                    .fma(w, broadcast(FLOATS, q[3]))
                    .fma(w, broadcast(FLOATS, q[4]))
                    .fma(w, broadcast(FLOATS, q[5]));
            FloatVector z = top.div(bottom).mul(fromMemorySegment(FLOATS, space(centred), centredAt + at, ORDER));
            FloatVector low = fromMemorySegment(FLOATS, space(a), aAt + at, ORDER);
            FloatVector high = fromMemorySegment(FLOATS, space(b), bAt + at, ORDER);
            z.blend(low, low.compare(GT, z))
                    .blend(high, z.compare(GT, high))
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }

    @Override
    int firstFar(MemorySegment a, MemorySegment b, int from, int n) {
        long aAt = floatOrigin(a, n);
        long bAt = floatOrigin(b, n);
        int i = from;
        for (; i <= n - LANES; i += LANES) {
            FloatVector low = fromMemorySegment(FLOATS, space(a), aAt + floatBytes(i), ORDER);
            FloatVector high = fromMemorySegment(FLOATS, space(b), bAt + floatBytes(i), ORDER);
            if (low.compare(GT, FAR)
                    .or(broadcast(FLOATS, -FAR).compare(GT, high))
                    .anyTrue()) {
                break;
            }
        }
        while (i < n && !isFar(a, b, i)) {
            i++;
        }
        return i;
    }
}
