package io.ogive.kernel;

import io.ogive.kernel.internal.simd.Columns;
import io.ogive.kernel.internal.simd.Products;
import java.lang.foreign.MemorySegment;

/**
 * The weighted cross-product X'WX of least squares, with W diagonal. X is stored by column, with one weight for each of
 * its rows. The result is square, with a row and a column for each column of X.
 */
public final class CrossProducts {
    private CrossProducts() {}

    public static double[][] weighted(double[] x, double[] weights) {
        return weighted(MemorySegment.ofArray(x), MemorySegment.ofArray(weights));
    }

    /** The segments hold doubles in the platform's byte order, on or off the heap. */
    public static double[][] weighted(MemorySegment x, MemorySegment weights) {
        return weighted(x, weights, Kernel.AUTO);
    }

    public static double[][] weighted(MemorySegment x, MemorySegment weights, Kernel kernel) {
        long rows = Chunks.length("weights", weights);
        long values = Chunks.length("x", x);
        if (rows == 0 || values % rows != 0) {
            throw new BadInputException("x has " + values + " values, which are not columns of " + rows + " rows");
        }
        int k = Math.toIntExact(values / rows);
        double[] sums = new double[Math.multiplyExact(k, k)];
        try (Chunks chunks = new Chunks(kernel, rows)) {
            Products products = new Products(chunks.machine, chunks.arena, k);
            MemorySegment block = Columns.allocate(chunks.arena, k);
            MemorySegment w = chunks.column();
            while (chunks.next()) {
                int n = chunks.rows;
                chunks.read(weights, w);
                for (long j = 0; j < k; j++) {
                    long from = (j * rows + chunks.start) * Double.BYTES;
                    MemorySegment.copy(x, from, block, j * Columns.ROWS * Double.BYTES, (long) n * Double.BYTES);
                }
                products.add(block, k, products.weigh(block, k, Columns.ROWS, w, n), k, Columns.ROWS, n, sums, 0, k);
            }
        }
        double[][] product = new double[k][k];
        for (int i = 0; i < k; i++) {
            for (int j = 0; j < k; j++) {
                product[i][j] = sums[Math.min(i, j) + Math.max(i, j) * k];
            }
        }
        return product;
    }
}
