package io.ogive.kernel.internal.simd;

import static io.ogive.kernel.internal.simd.Addresses.bytes;
import static io.ogive.kernel.internal.simd.Addresses.origin;
import static io.ogive.kernel.internal.simd.Addresses.space;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromMemorySegment;
import static jdk.incubator.vector.VectorOperators.FMA;
import static jdk.incubator.vector.VectorOperators.MUL;
import static jdk.incubator.vector.VectorOperators.SQRT;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The loops on small matrices, under the rules of {@link VectorLoops}. Offsets and steps are in bytes. */
final class VectorMatrixLoops implements MatrixLoops {
    private static final VectorSpecies<Double> DOUBLES =
            DoubleVector.SPECIES_PREFERRED.length() > 8 ? DoubleVector.SPECIES_512 : DoubleVector.SPECIES_PREFERRED;
    private static final int STEP = DOUBLES.length() * Double.BYTES;
    private static final ByteOrder ORDER = ByteOrder.nativeOrder();

    /** The elements of a product's column that share each load of the right factor. */
    private static final int GROUP = 4;

    private static long start(RowMatrices matrices, int n) {
        return origin(matrices.data(), matrices.extent(n)) + matrices.first() * Double.BYTES;
    }

    @Override
    public void product(double a, RowMatrices x, RowMatrices y, boolean add, RowMatrices out, int n) {
        if (out.rows() < GROUP && out.rows() < out.columns()) {
            product(a, y.transpose(), x.transpose(), add, out.transpose(), n);
            return;
        }
        if (x.rows() != out.rows() || x.columns() != y.rows() || y.columns() != out.columns()) {
            throw new IllegalArgumentException("the shapes of a product do not agree");
        }
        for (int j = 0; j < out.columns(); j++) {
            if (!add) {
                clear(out, j, n);
            }
            for (int i = 0; i < out.rows() && x.columns() > 0; i += GROUP) {
                addGroup(a, x, y, out, i, j, n);
            }
        }
    }

    private static void clear(RowMatrices out, int j, int n) {
        long outAt = start(out, n) + j * bytes(out.across());
        for (int i = 0; i < out.rows(); i++, outAt += bytes(out.down())) {
            for (long at = 0, end = bytes(n); at < end; at += STEP) {
                DoubleVector.zero(DOUBLES).intoMemorySegment(space(out.data()), outAt + at, ORDER);
            }
        }
    }

    /** Up to four elements from (i, j) down. Fewer repeat the last. */
    private static void addGroup(double a, RowMatrices x, RowMatrices y, RowMatrices out, int i, int j, int n) {
        MemorySegment xs = space(x.data());
        MemorySegment ys = space(y.data());
        MemorySegment outs = space(out.data());
        int last = out.rows() - 1;
        long x0 = start(x, n) + i * bytes(x.down());
        long x1 = (Math.min(i + 1, last) - i) * bytes(x.down());
        long x2 = (Math.min(i + 2, last) - i) * bytes(x.down());
        long x3 = (Math.min(i + 3, last) - i) * bytes(x.down());
        long y0 = start(y, n) + j * bytes(y.across());
        long out0 = start(out, n) + i * bytes(out.down()) + j * bytes(out.across());
        long out1 = out0 + (Math.min(i + 1, last) - i) * bytes(out.down());
        long out2 = out0 + (Math.min(i + 2, last) - i) * bytes(out.down());
        long out3 = out0 + (Math.min(i + 3, last) - i) * bytes(out.down());
        long xStep = bytes(x.across());
        long yStep = bytes(y.down());
        long inner = x.columns();
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            DoubleVector s0 = fromMemorySegment(DOUBLES, outs, out0 + at, ORDER);
            DoubleVector s1 = fromMemorySegment(DOUBLES, outs, out1 + at, ORDER);
            DoubleVector s2 = fromMemorySegment(DOUBLES, outs, out2 + at, ORDER);
            DoubleVector s3 = fromMemorySegment(DOUBLES, outs, out3 + at, ORDER);
            for (long k = 0, xAt = x0 + at, yAt = y0 + at; k < inner; k++, xAt += xStep, yAt += yStep) {
                DoubleVector v = fromMemorySegment(DOUBLES, ys, yAt, ORDER).lanewise(MUL, broadcast(DOUBLES, a));
                s0 = fromMemorySegment(DOUBLES, xs, xAt, ORDER).lanewise(FMA, v, s0);
                s1 = fromMemorySegment(DOUBLES, xs, xAt + x1, ORDER).lanewise(FMA, v, s1);
                s2 = fromMemorySegment(DOUBLES, xs, xAt + x2, ORDER).lanewise(FMA, v, s2);
                s3 = fromMemorySegment(DOUBLES, xs, xAt + x3, ORDER).lanewise(FMA, v, s3);
            }
            s0.intoMemorySegment(outs, out0 + at, ORDER);
            s1.intoMemorySegment(outs, out1 + at, ORDER);
            s2.intoMemorySegment(outs, out2 + at, ORDER);
            s3.intoMemorySegment(outs, out3 + at, ORDER);
        }
    }

    @Override
    public void elementwise(double a, RowMatrices x, RowMatrices y, boolean add, RowMatrices out, int n) {
        if (x.rows() != out.rows()
                || y.rows() != out.rows()
                || x.columns() != out.columns()
                || y.columns() != out.columns()) {
            throw new IllegalArgumentException("the shapes of a product do not agree");
        }
        for (int j = 0; j < out.columns() && out.rows() > 0; j++) {
            long xAt = start(x, n) + j * bytes(x.across());
            long yAt = start(y, n) + j * bytes(y.across());
            long outAt = start(out, n) + j * bytes(out.across());
            if (add) {
                addRun(a, x, xAt, bytes(x.down()), y, yAt, out, outAt, out.rows(), n);
            } else {
                setRun(a, x, xAt, y, yAt, out, outAt, n);
            }
        }
    }

    @Override
    public void addTriangle(double a, RowMatrices u, RowMatrices v, RowMatrices out, int n) {
        if (v.rows() != u.rows() || out.rows() != RowMatrices.packedSize(u.rows())) {
            throw new IllegalArgumentException("the shapes of a product do not agree");
        }
        long uAt = start(u, n);
        long vAt = start(v, n);
        long outAt = start(out, n);
        for (int i = 0; i < u.rows(); i++, uAt += bytes(u.down()), outAt += i * bytes(out.down())) {
            addRun(a, u, uAt, 0, v, vAt, out, outAt, i + 1, n);
        }
    }

    /** Adds a x y to so many elements down a column. */
    private static void addRun(
            double a,
            RowMatrices x,
            long xAt,
            long xStep,
            RowMatrices y,
            long yAt,
            RowMatrices out,
            long outAt,
            int count,
            int n) {
        MemorySegment xs = space(x.data());
        MemorySegment ys = space(y.data());
        MemorySegment outs = space(out.data());
        long yStep = bytes(y.down());
        long outStep = bytes(out.down());
        for (long i = 0, xi = xAt, yi = yAt, oi = outAt; i < count; i++, xi += xStep, yi += yStep, oi += outStep) {
            for (long at = 0, end = bytes(n); at < end; at += STEP) {
                fromMemorySegment(DOUBLES, xs, xi + at, ORDER)
                        .lanewise(MUL, broadcast(DOUBLES, a))
                        .lanewise(
                                FMA,
                                fromMemorySegment(DOUBLES, ys, yi + at, ORDER),
                                fromMemorySegment(DOUBLES, outs, oi + at, ORDER))
                        .intoMemorySegment(outs, oi + at, ORDER);
            }
        }
    }

    private static void setRun(
            double a, RowMatrices x, long xAt, RowMatrices y, long yAt, RowMatrices out, long outAt, int n) {
        MemorySegment xs = space(x.data());
        MemorySegment ys = space(y.data());
        MemorySegment outs = space(out.data());
        long xStep = bytes(x.down());
        long yStep = bytes(y.down());
        long outStep = bytes(out.down());
        long count = out.rows();
        for (long i = 0, xi = xAt, yi = yAt, oi = outAt; i < count; i++, xi += xStep, yi += yStep, oi += outStep) {
            for (long at = 0, end = bytes(n); at < end; at += STEP) {
                fromMemorySegment(DOUBLES, xs, xi + at, ORDER)
                        .lanewise(MUL, broadcast(DOUBLES, a))
                        .lanewise(MUL, fromMemorySegment(DOUBLES, ys, yi + at, ORDER))
                        .intoMemorySegment(outs, oi + at, ORDER);
            }
        }
    }

    @Override
    public void root(MemorySegment x, MemorySegment out, int n) {
        long xAt = origin(x, Columns.padded(n));
        long outAt = origin(out, Columns.padded(n));
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            fromMemorySegment(DOUBLES, space(x), xAt + at, ORDER)
                    .lanewise(SQRT)
                    .intoMemorySegment(space(out), outAt + at, ORDER);
        }
    }
}
