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

    /** The rows of a product's tile. */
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
        long outAt = start(out, n);
        for (int j = 0; j < out.columns() && !add; j++) {
            clear(out, outAt + j * bytes(out.across()), n);
        }
        if (x.columns() == 0) {
            return;
        }
        long xAt = start(x, n);
        long yAt = start(y, n);
        for (int i = 0; i < out.rows(); i += GROUP) {
            for (int j = 0; j < out.columns(); j += 2) {
                addTile(a, x, xAt, y, yAt, out, outAt, i, j, n);
            }
        }
    }

    private static void clear(RowMatrices out, long columnAt, int n) {
        long step = bytes(out.down());
        for (long i = 0, outAt = columnAt; i < out.rows(); i++, outAt += step) {
            for (long at = 0, end = bytes(n); at < end; at += STEP) {
                DoubleVector.zero(DOUBLES).intoMemorySegment(space(out.data()), outAt + at, ORDER);
            }
        }
    }

    /** Four rows and two columns from (i, j), whose eight sums hide the latency of each other. A smaller tile repeats its last. */
    private static void addTile(
            double a,
            RowMatrices x,
            long xStart,
            RowMatrices y,
            long yStart,
            RowMatrices out,
            long outStart,
            int i,
            int j,
            int n) {
        MemorySegment xs = space(x.data());
        MemorySegment ys = space(y.data());
        MemorySegment outs = space(out.data());
        int below = out.rows() - 1 - i;
        int beside = Math.min(1, out.columns() - 1 - j);
        long x0 = xStart + i * bytes(x.down());
        long x1 = Math.min(1, below) * bytes(x.down());
        long x2 = Math.min(2, below) * bytes(x.down());
        long x3 = Math.min(3, below) * bytes(x.down());
        long y0 = yStart + j * bytes(y.across());
        long y1 = beside * bytes(y.across());
        long out0 = outStart + i * bytes(out.down()) + j * bytes(out.across());
        long out1 = Math.min(1, below) * bytes(out.down());
        long out2 = Math.min(2, below) * bytes(out.down());
        long out3 = Math.min(3, below) * bytes(out.down());
        long next = beside * bytes(out.across());
        long xStep = bytes(x.across());
        long yStep = bytes(y.down());
        long inner = x.columns();
        for (long at = 0, end = bytes(n); at < end; at += STEP) {
            long left = out0 + at;
            long right = left + next;
            DoubleVector s0 = fromMemorySegment(DOUBLES, outs, left, ORDER);
            DoubleVector s1 = fromMemorySegment(DOUBLES, outs, left + out1, ORDER);
            DoubleVector s2 = fromMemorySegment(DOUBLES, outs, left + out2, ORDER);
            DoubleVector s3 = fromMemorySegment(DOUBLES, outs, left + out3, ORDER);
            DoubleVector t0 = fromMemorySegment(DOUBLES, outs, right, ORDER);
            DoubleVector t1 = fromMemorySegment(DOUBLES, outs, right + out1, ORDER);
            DoubleVector t2 = fromMemorySegment(DOUBLES, outs, right + out2, ORDER);
            DoubleVector t3 = fromMemorySegment(DOUBLES, outs, right + out3, ORDER);
            for (long k = 0, xAt = x0 + at, yAt = y0 + at; k < inner; k++, xAt += xStep, yAt += yStep) {
                DoubleVector v = fromMemorySegment(DOUBLES, ys, yAt, ORDER).lanewise(MUL, broadcast(DOUBLES, a));
                DoubleVector w = fromMemorySegment(DOUBLES, ys, yAt + y1, ORDER).lanewise(MUL, broadcast(DOUBLES, a));
                DoubleVector u = fromMemorySegment(DOUBLES, xs, xAt, ORDER);
                s0 = u.lanewise(FMA, v, s0);
                t0 = u.lanewise(FMA, w, t0);
                u = fromMemorySegment(DOUBLES, xs, xAt + x1, ORDER);
                s1 = u.lanewise(FMA, v, s1);
                t1 = u.lanewise(FMA, w, t1);
                u = fromMemorySegment(DOUBLES, xs, xAt + x2, ORDER);
                s2 = u.lanewise(FMA, v, s2);
                t2 = u.lanewise(FMA, w, t2);
                u = fromMemorySegment(DOUBLES, xs, xAt + x3, ORDER);
                s3 = u.lanewise(FMA, v, s3);
                t3 = u.lanewise(FMA, w, t3);
            }
            s0.intoMemorySegment(outs, left, ORDER);
            s1.intoMemorySegment(outs, left + out1, ORDER);
            s2.intoMemorySegment(outs, left + out2, ORDER);
            s3.intoMemorySegment(outs, left + out3, ORDER);
            t0.intoMemorySegment(outs, right, ORDER);
            t1.intoMemorySegment(outs, right + out1, ORDER);
            t2.intoMemorySegment(outs, right + out2, ORDER);
            t3.intoMemorySegment(outs, right + out3, ORDER);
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
