package io.ogive.kernel.internal.normal;

import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.MatrixLoops;
import io.ogive.kernel.internal.simd.RowMatrices;
import io.ogive.kernel.internal.simd.WarmUp;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;
import java.util.ArrayList;
import java.util.List;

/** One thread's spare {@link RowMatrices}, with arithmetic that returns its result in new ones. All come back at {@link #begin}. */
public final class MatrixScratch {
    public final Scratch columns;
    public final MatrixLoops loops;

    /** The rows of every matrix and column until the next {@link #begin}: whole vectors, and so also their stride. */
    public int n;

    private final SegmentAllocator allocator;
    private final List<MemorySegment> pool = new ArrayList<>();
    private int taken;

    public MatrixScratch(Scratch columns, MatrixLoops loops, SegmentAllocator allocator) {
        this.columns = columns;
        this.loops = loops;
        this.allocator = allocator;
    }

    public void begin(int rows) {
        if (pool.isEmpty()) {
            WarmUp.matrices(loops);
        }
        n = Columns.padded(rows);
        taken = 0;
    }

    /** Room for so many doubles, with undefined contents. */
    public MemorySegment room(long doubles) {
        if (taken == pool.size()) {
            pool.add(Columns.allocate(allocator, 0));
        }
        if (pool.get(taken).byteSize() < doubles * Double.BYTES) {
            pool.set(taken, allocator.allocate(doubles * Double.BYTES, Columns.ALIGNMENT));
        }
        return pool.get(taken++);
    }

    /** Matrices with undefined contents, stored by column. */
    public RowMatrices take(int rows, int columnCount) {
        return RowMatrices.dense(room((long) rows * columnCount * n), rows, columnCount, n);
    }

    public RowMatrices zeros(int rows, int columnCount) {
        RowMatrices zeros = take(rows, columnCount);
        copy(0, repeated(columns.ones, zeros), zeros);
        return zeros;
    }

    /** The same matrix in every row. */
    public RowMatrices constant(double[][] byRows) {
        RowMatrices matrices = take(byRows.length, byRows[0].length);
        for (int i = 0; i < matrices.rows(); i++) {
            for (int j = 0; j < matrices.columns(); j++) {
                columns.loops.affine(byRows[i][j], columns.ones, 0, matrices.get(i, j), n);
            }
        }
        return matrices;
    }

    /** The packed triangle of the same symmetric matrix in every row. */
    public RowMatrices constantTriangle(double[][] symmetric) {
        RowMatrices packed = take(RowMatrices.packedSize(symmetric.length), 1);
        for (int i = 0, p = 0; i < symmetric.length; i++) {
            for (int j = 0; j <= i; j++) {
                columns.loops.affine(symmetric[i][j], columns.ones, 0, packed.get(p++), n);
            }
        }
        return packed;
    }

    /** A view in which every element of a shape is one column. */
    public static RowMatrices repeated(MemorySegment column, RowMatrices shape) {
        return new RowMatrices(column, 0, shape.rows(), shape.columns(), 0, 0);
    }

    /** A view in which each of so many columns is one vector. */
    public static RowMatrices repeated(RowMatrices vector, int columnCount) {
        return new RowMatrices(vector.data(), vector.first(), vector.rows(), columnCount, vector.down(), 0);
    }

    /** out = a X. */
    public void copy(double a, RowMatrices x, RowMatrices out) {
        loops.elementwise(a, x, repeated(columns.ones, x), false, out, n);
    }

    /** out = a X + out. */
    public void add(double a, RowMatrices x, RowMatrices out) {
        loops.elementwise(a, x, repeated(columns.ones, x), true, out, n);
    }

    /** Multiplies every element by a column, in place. */
    public RowMatrices weigh(RowMatrices x, MemorySegment column) {
        loops.elementwise(1, x, repeated(column, x), false, x, n);
        return x;
    }

    /** New matrices a X Y. */
    public RowMatrices product(double a, RowMatrices x, RowMatrices y) {
        RowMatrices out = take(x.rows(), y.columns());
        loops.product(a, x, y, false, out, n);
        return out;
    }

    /** New matrices a X Y, element by element. */
    public RowMatrices elementwise(double a, RowMatrices x, RowMatrices y) {
        RowMatrices out = take(x.rows(), x.columns());
        loops.elementwise(a, x, y, false, out, n);
        return out;
    }

    /** New matrices diag(v) X. */
    public RowMatrices scaleRows(RowMatrices v, RowMatrices x) {
        return elementwise(1, repeated(v, x.columns()), x);
    }

    /** New matrices X diag(v). */
    public RowMatrices scaleColumns(RowMatrices x, RowMatrices v) {
        return elementwise(1, x, repeated(v, x.rows()).transpose());
    }

    /** Copies column k of a symmetric matrix from its packed triangle. */
    public void unpackColumn(RowMatrices packed, int k, RowMatrices out) {
        copy(1, packed.part(RowMatrices.packedSize(k), k + 1, 0, 1), out.part(0, k + 1, 0, 1));
        for (int i = k + 1; i < out.rows(); i++) {
            columns.loops.affine(1, packed.get(RowMatrices.packed(i, k)), 0, out.get(i), n);
        }
    }

    /** New symmetric matrices of some order, from their packed triangle. */
    public RowMatrices unpack(RowMatrices packed, int order) {
        RowMatrices full = take(order, order);
        for (int i = 0; i < order; i++) {
            RowMatrices run = packed.part(RowMatrices.packedSize(i), i + 1, 0, 1);
            copy(1, run, full.part(0, i + 1, i, 1));
            copy(1, run, full.part(i, 1, 0, i + 1).transpose());
        }
        return full;
    }

    /** Adds a times the triangle of symmetric matrices to a packed one. */
    public void addPacked(double a, RowMatrices symmetric, RowMatrices packed) {
        for (int i = 0; i < symmetric.rows(); i++) {
            add(a, symmetric.part(0, i + 1, i, 1), packed.part(RowMatrices.packedSize(i), i + 1, 0, 1));
        }
    }

    /** Inverts in place, by Gauss-Jordan elimination without pivots, matrices that are near the identity. */
    public void invert(RowMatrices x) {
        RowMatrices column = take(x.rows(), 1);
        MemorySegment perPivot = room(n);
        for (int k = 0; k < x.rows(); k++) {
            columns.loops.divide(columns.ones, x.get(k, k), perPivot, n);
            copy(1, x.column(k), column);
            columns.loops.affine(0, columns.ones, 0, column.get(k), n);
            copy(0, x.column(k), x.column(k));
            columns.loops.affine(0, columns.ones, 1, x.get(k, k), n);
            RowMatrices row = weigh(x.row(k), perPivot);
            loops.elementwise(
                    -1, repeated(column, x.columns()), repeated(row, x.rows()).transpose(), true, x, n);
        }
    }
}
