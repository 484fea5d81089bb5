package io.ogive.kernel.internal.normal;

import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Loops;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.List;

/** One thread's spare columns, handed out like a stack, with arithmetic that returns its result in a new one. */
public class Scratch {
    public final Loops loops;
    public final Ranges ranges;
    public final MemorySegment ones;

    private final SegmentAllocator allocator;
    private final List<MemorySegment> pool = new ArrayList<>();
    private final double[] scalar = new double[1];
    private int taken;

    public Scratch(Loops loops, SegmentAllocator allocator) {
        this.loops = loops;
        this.allocator = allocator;
        ranges = new Ranges(loops, allocator);
        ones = Columns.allocate(allocator);
        Columns.fill(ones, 1, Columns.ROWS);
    }

    /** A column with undefined contents. */
    public final MemorySegment take() {
        if (taken == pool.size()) {
            pool.add(Columns.allocate(allocator));
        }
        return pool.get(taken++);
    }

    /** The state of the stack, for {@link #release}. */
    public final int mark() {
        return taken;
    }

    /** Takes back the columns that were handed out since a mark. */
    public final void release(int mark) {
        taken = mark;
    }

    /** Loops that can run long call this now and then, so that a subclass can end them by an exception. */
    public void checkCancelled() {}

    public final void reset() {
        taken = 0;
    }

    /** A new column a x + c. */
    public final MemorySegment affine(double a, MemorySegment x, double c, int n) {
        MemorySegment out = take();
        loops.affine(a, x, c, out, n);
        return out;
    }

    /** A new column a x + b y. */
    public final MemorySegment add(double a, MemorySegment x, double b, MemorySegment y, int n) {
        MemorySegment out = take();
        loops.add(a, x, b, y, out, n);
        return out;
    }

    /** A new column a x y + c. */
    public final MemorySegment multiply(double a, MemorySegment x, MemorySegment y, double c, int n) {
        MemorySegment out = take();
        loops.multiply(a, x, y, c, out, n);
        return out;
    }

    /** A new column a x y + z. */
    public final MemorySegment multiplyAdd(double a, MemorySegment x, MemorySegment y, MemorySegment z, int n) {
        MemorySegment out = take();
        loops.multiplyAdd(a, x, y, z, out, n);
        return out;
    }

    public final MemorySegment constant(double value, int n) {
        return affine(value, ones, 0, n);
    }

    /** A new column φ(x). */
    public final MemorySegment density(MemorySegment x, int n) {
        MemorySegment out = take();
        loops.density(x, out, n);
        return out;
    }

    /** A new column of the uniforms of a key and some tags. */
    final MemorySegment uniformsOf(long key, MemorySegment tags, int n) {
        MemorySegment out = take();
        loops.uniforms(key, tags, out, n);
        return out;
    }

    /** A matrix of new columns of zeros, in which mirrored elements are one column. */
    final MemorySegment[][] symmetricZeros(int size, int n) {
        MemorySegment[][] matrix = new MemorySegment[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                matrix[i][j] = constant(0, n);
                matrix[j][i] = matrix[i][j];
            }
        }
        return matrix;
    }

    /** Adds a x to a column, unless a is zero. */
    public final void accumulate(double a, MemorySegment x, MemorySegment sum, int n) {
        if (a != 0) {
            loops.add(a, x, 1, sum, sum, n);
        }
    }

    /** A new column that is a weighted sum of others. One of weight zero is not read. */
    public final MemorySegment combination(MemorySegment[] columns, double[] weights, int n) {
        MemorySegment sum = constant(0, n);
        for (int i = 0; i < columns.length; i++) {
            accumulate(weights[i], columns[i], sum, n);
        }
        return sum;
    }

    /** New columns A S A' for a symmetric matrix S of columns, where A has the given rows. */
    public final MemorySegment[][] sandwich(double[][] a, MemorySegment[][] s, int n) {
        MemorySegment[][] result = symmetricZeros(a.length, n);
        MemorySegment[] half = new MemorySegment[s.length];
        for (int i = 0; i < a.length; i++) {
            int mark = mark();
            for (int k = 0; k < s.length; k++) {
                half[k] = combination(s[k], a[i], n);
                for (int j = 0; j <= i; j++) {
                    accumulate(a[j][k], half[k], result[i][j], n);
                }
            }
            release(mark);
        }
        return result;
    }

    public final double dot(MemorySegment x, MemorySegment y, int n) {
        scalar[0] = 0;
        loops.dots(x, 0, 1, y, scalar, 0, n);
        return scalar[0];
    }
}
