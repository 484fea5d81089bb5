package io.ogive.kernel.internal.simd;

import static io.ogive.kernel.internal.simd.FloatColumns.get;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.kernel.Jvm;
import io.ogive.kernel.Kernel;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The linear float loops against their definitions, with NaN in all padding. */
class FloatLoopsTest {

    @ParameterizedTest
    @CsvSource({"1, 0", "1, 1", "15, 2", "16, 5", "17, 6", "100, 9", "511, 10", "512, 13"})
    void eachLoopFollowsItsDefinition(int n, int columns) {
        SplittableRandom random = new SplittableRandom(n);
        int stride = FloatColumns.padded(n);
        double[] weights = random.doubles(columns + 1, -1, 1).toArray();
        for (Kernel kernel : Jvm.kernels()) {
            try (Arena arena = Arena.ofShared()) {
                FloatLoops loops = Machine.of(kernel, true).floatLoops(arena);
                MemorySegment x = matrix(arena, n, columns, random);
                MemorySegment y = matrix(arena, n, 1, random);
                MemorySegment combined = FloatColumns.allocate(arena);
                MemorySegment sum = FloatColumns.allocate(arena);
                MemorySegment product = FloatColumns.allocate(arena);
                MemorySegment notch = FloatColumns.allocate(arena);
                MemorySegment entries = FloatColumns.allocate(arena);
                double[] dots = new double[columns + 1];
                loops.combine(y, x, stride, columns, weights, 1, combined, n);
                loops.add(2, y, -3, combined, 0.5, sum, n);
                loops.addSigned(0.25, y, sum, combined, y, product, n);
                loops.notch(sum, 0.5, notch, n);
                MemorySegment indices = FloatColumns.allocate(arena);
                for (int row = 0; row < n; row++) {
                    FloatColumns.set(indices, row, row % (weights.length + 1) - 1);
                }
                loops.lookUp(indices, weights, entries, n);
                loops.dots(x, stride, columns, y, dots, 1, n);
                for (int row = 0; row < n; row++) {
                    double expected = get(y, row);
                    for (int j = 0; j < columns; j++) {
                        expected += weights[1 + j] * get(x, (long) j * stride + row);
                        dots[1 + j] -= (double) get(x, (long) j * stride + row) * get(y, row);
                    }
                    assertEquals(expected, get(combined, row), 2e-6);
                    assertEquals(2.0 * get(y, row) - 3.0 * get(combined, row) + 0.5, get(sum, row), 2e-6);
                    assertEquals(
                            get(y, row) * (1 + 0.25 * (get(sum, row) - get(combined, row))), get(product, row), 2e-6);
                    assertEquals(-Math.max(0, 1 - Math.abs(get(sum, row) - 0.5)), get(notch, row), 2e-6);
                    assertEquals((float) weights[Math.max(0, (int) get(indices, row))], get(entries, row));
                }
                for (double rest : dots) {
                    assertEquals(0, rest, 1e-5);
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 3", "17, 2, 2", "100, 3, 5", "511, 7, 6", "512, 11, 13"})
    void crossProductsFollowTheirDefinition(int n, int columns, int others) {
        SplittableRandom random = new SplittableRandom(n);
        int stride = FloatColumns.padded(n);
        for (Kernel kernel : Jvm.kernels()) {
            try (Arena arena = Arena.ofShared()) {
                MemorySegment x = matrix(arena, stride, columns, random);
                MemorySegment[] y = new MemorySegment[1 + others];
                Arrays.setAll(y, _ -> matrix(arena, n, 1, random));
                double[] out = random.doubles((long) columns * others).toArray();
                Machine.of(kernel, true).floatLoops(arena).cross(x, stride, columns, y, 1, y.length, out, n);
                for (int i = 0; i < out.length; i++) {
                    double expected = 0;
                    for (int row = 0; row < n; row++) {
                        expected += (double) get(x, (long) (i % columns) * stride + row) * get(y[1 + i / columns], row);
                    }
                    assertEquals(expected, out[i], 1e-5);
                }
            }
        }
    }

    private static MemorySegment matrix(Arena arena, int n, int columns, SplittableRandom random) {
        int stride = FloatColumns.padded(n);
        MemorySegment matrix = arena.allocate((long) columns * stride * Float.BYTES, Columns.ALIGNMENT);
        for (int i = 0; i < columns * stride; i++) {
            FloatColumns.set(matrix, i, i % stride < n ? random.nextDouble(-1, 1) : Double.NaN);
        }
        return matrix;
    }
}
