package io.ogive.kernel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrossProductsTest {
    @Test
    void aCaseWorkedByHand() {
        double[][] product = CrossProducts.weighted(new double[] {1, 1, 1, 1, 2, 3}, new double[] {2, 0, 1});
        assertArrayEquals(new double[][] {{3, 5}, {5, 11}}, product);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "1, 4", "7, 3", "512, 10", "513, 2", "700, 50", "4099, 5"})
    void matchesTheNaiveSum(int rows, int columns) {
        SplittableRandom random = new SplittableRandom(rows);
        double[] x = random.doubles((long) rows * columns, -1, 1).toArray();
        double[] w = random.doubles(rows).toArray();
        for (Kernel kernel : Jvm.kernels()) {
            double[][] product = CrossProducts.weighted(MemorySegment.ofArray(x), MemorySegment.ofArray(w), kernel);
            assertEquals(columns, product.length);
            for (int i = 0; i < columns; i++) {
                for (int j = 0; j < columns; j++) {
                    double sum = 0;
                    for (int row = 0; row < rows; row++) {
                        sum += x[i * rows + row] * w[row] * x[j * rows + row];
                    }
                    assertEquals(sum, product[i][j], 2e-15 * rows);
                    assertEquals(product[j][i], product[i][j]);
                }
            }
        }
    }
}
