package io.ogive.internal.pass;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import io.ogive.internal.linalg.Vectors;
import io.ogive.kernel.internal.simd.Columns;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** Adds cross-products of columns, by the BLAS, to some rows and columns of a square matrix within a statistic. */
final class ProductSums {
    /** A symmetric product takes so many strips of columns, and leaves out what lies below them. */
    private static final int STRIPS = 6;

    private static final int NARROWEST_STRIP = 48;

    /** With so few columns, the BLAS takes longer to pack a factor than dot products take. */
    private static final int THIN = 3;

    private final Workspace w;
    private final double[] sums;
    private final int first;
    private final int order;
    private final MemorySegment product;
    private final double[] column;

    /** No product has more elements than the matrix. */
    ProductSums(double[] sums, int first, int order, Workspace w) {
        this.sums = sums;
        this.first = first;
        this.order = order;
        this.w = w;
        product = w.matrices.room((long) order * order);
        column = new double[order];
    }

    /** Adds a multiple of A'B, over so many rows of two matrices with one stride. */
    void add(double factor, MemorySegment a, int[] toRows, MemorySegment b, int[] toColumns, int stride, int rows) {
        if (toRows.length == 0 || toColumns.length == 0) {
            return;
        }
        boolean thin = toColumns.length <= THIN && rows <= Columns.ROWS;
        if (!thin) {
            w.blas.crossProduct(rows, stride, a, toRows.length, b, toColumns.length, product);
        }
        for (int j = 0; j < toColumns.length; j++) {
            if (thin) {
                Arrays.fill(column, 0, toRows.length, 0);
                w.loops.dots(a, stride, toRows.length, b.asSlice((long) j * stride * Double.BYTES), column, 0, rows);
            } else {
                MemorySegment.copy(
                        product, JAVA_DOUBLE, (long) j * toRows.length * Double.BYTES, column, 0, toRows.length);
            }
            scatter(factor, toRows, first + toColumns[j] * order);
        }
    }

    private void scatter(double factor, int[] toRows, int start) {
        for (int i = 0; i < toRows.length; i++) {
            sums[start + toRows[i]] += factor * column[i];
        }
    }

    /** The same for a symmetric product, on the diagonal from some position on. The sums hold it once they are symmetrised. */
    void addSymmetric(MemorySegment a, MemorySegment b, int from, int stride, int rows) {
        int columns = order - from;
        int strip = Math.max(NARROWEST_STRIP, Math.ceilDiv(columns, STRIPS));
        for (int done = 0; done < columns; done += strip) {
            long skipped = (long) done * stride * Double.BYTES;
            int[] own = Vectors.range(from + done, Math.min(order, from + done + strip));
            add(2, a, Vectors.range(from, from + done), b.asSlice(skipped), own, stride, rows);
            add(1, a.asSlice(skipped), own, b.asSlice(skipped), own, stride, rows);
        }
    }
}
