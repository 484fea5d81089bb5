package io.ogive.kernel.internal.normal;

import static io.ogive.kernel.internal.simd.Columns.get;
import static io.ogive.kernel.internal.simd.Columns.set;

import io.ogive.kernel.internal.simd.Loops;
import io.ogive.kernel.internal.simd.SweepLoops;
import java.lang.foreign.MemorySegment;

/** A sweep's arithmetic in doubles, composed from the loops that fits use. */
public final class DoubleSweepLoops implements SweepLoops {
    private final Scratch scratch;
    private final Loops loops;

    public DoubleSweepLoops(Scratch scratch) {
        this.scratch = scratch;
        loops = scratch.loops;
    }

    @Override
    public void add(double a, MemorySegment x, double b, MemorySegment y, double c, MemorySegment out, int n) {
        loops.add(a, x, b, y, out, n);
        if (c != 0) {
            loops.affine(1, out, c, out, n);
        }
    }

    @Override
    public void addSigned(
            double a, MemorySegment s, MemorySegment x, MemorySegment y, MemorySegment z, MemorySegment out, int n) {
        int mark = scratch.mark();
        loops.multiplyAdd(a, s, scratch.add(1, x, -1, y, n), z, out, n);
        scratch.release(mark);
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
        int mark = scratch.mark();
        loops.max(scratch.affine(1, x, -centre - 1, n), scratch.affine(-1, x, centre - 1, n), out, n);
        loops.clamp(out, -1, 0, out, n);
        scratch.release(mark);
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
        loops.combine(x, stride, columns, weights, first, out, n);
        loops.add(1, y, 1, out, out, n);
    }

    @Override
    public void dots(MemorySegment x, int stride, int columns, MemorySegment v, double[] sums, int first, int n) {
        loops.dots(x, stride, columns, v, sums, first, n);
    }

    @Override
    public void drawAbove(long key, MemorySegment tags, MemorySegment a, MemorySegment out, int n) {
        int mark = scratch.mark();
        scratch.ranges.quantileAbove(a, scratch.uniformsOf(key, tags, n), out, n);
        scratch.release(mark);
    }

    @Override
    public void drawBetween(
            long key, MemorySegment tags, MemorySegment a, MemorySegment width, MemorySegment out, int n) {
        int mark = scratch.mark();
        scratch.ranges.quantileBetween(
                a, scratch.add(1, a, 1, width, n), width, scratch.uniformsOf(key, tags, n), out, n);
        scratch.release(mark);
    }
}
