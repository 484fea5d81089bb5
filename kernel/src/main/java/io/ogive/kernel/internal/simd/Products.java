package io.ogive.kernel.internal.simd;

import io.ogive.blas.Blas;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SegmentAllocator;

/** Weighted cross-products of one block's columns. One thread owns an instance. */
public final class Products {
    /** At ten columns, half a symmetric product in the vector loops takes half the time of the BLAS's whole one. */
    private static final int NARROW = 24;

    private final Loops loops;
    private final Blas blas;
    private final MemorySegment weighted;
    private final MemorySegment product;

    /** Makes room for matrices of up to {@code maxColumns} columns. */
    public Products(Machine machine, SegmentAllocator allocator, int maxColumns) {
        loops = machine.loops();
        blas = machine.blas();
        weighted = Columns.allocate(allocator, maxColumns);
        product = allocator.allocate((long) maxColumns * maxColumns * Double.BYTES, Columns.ALIGNMENT);
    }

    /** Adds A'B to a matrix whose element (i, j) is {@code sums[first + i + j * sumStride]}. */
    public void add(
            MemorySegment a,
            int aColumns,
            MemorySegment b,
            int bColumns,
            int stride,
            int n,
            double[] sums,
            int first,
            int sumStride) {
        blas.crossProduct(n, stride, a, aColumns, b, bColumns, product);
        for (int j = 0; j < bColumns; j++) {
            for (int i = 0; i < aColumns; i++) {
                sums[first + i + j * sumStride] += Columns.get(product, (long) j * aColumns + i);
            }
        }
    }

    /** The same for a square product that is symmetric, of which only the upper triangle is sure to be added. */
    public void addUpper(
            MemorySegment a, MemorySegment b, int columns, int stride, int n, double[] sums, int first, int sumStride) {
        if (isNarrow(columns)) {
            for (int j = 0; j < columns; j++) {
                loops.dots(a, stride, j + 1, b, j, sums, first + j * sumStride, n);
            }
        } else {
            add(a, columns, b, columns, stride, n, sums, first, sumStride);
        }
    }

    /** The same for X' diag(w) X. Weighing one column at a time leaves the cache to X. */
    public void addWeightedUpper(
            MemorySegment x, MemorySegment w, int columns, int stride, int n, double[] sums, int first, int sumStride) {
        if (isNarrow(columns)) {
            for (int j = 0; j < columns; j++) {
                loops.weighColumn(x, stride, j, w, weighted, 0, n);
                loops.dots(x, stride, j + 1, weighted, sums, first + j * sumStride, n);
            }
        } else {
            add(x, columns, weigh(x, columns, stride, w, n), columns, stride, n, sums, first, sumStride);
        }
    }

    private boolean isNarrow(int columns) {
        return loops.lanes() > 1 && columns <= NARROW;
    }

    /** Overwrites the first columns of X with XB, where B is dense and has no more columns than X. */
    public void transform(MemorySegment x, int columns, int stride, MemorySegment b, int bColumns, int n) {
        blas.product(n, stride, x, columns, b, bColumns, weighted);
        MemorySegment.copy(weighted, 0, x, 0, (long) bColumns * stride * Double.BYTES);
    }

    /** The matrix diag(w) B, with the stride of B. It lasts until this object next weighs or transforms. */
    public MemorySegment weigh(MemorySegment b, int columns, int stride, MemorySegment w, int n) {
        loops.weigh(b, stride, columns, w, weighted, n);
        return weighted;
    }
}
