package io.ogive.blas;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BlasTest {
    private final Arena arena = Arena.ofConfined();
    private final SplittableRandom random = new SplittableRandom(9);

    static List<Blas> both() {
        return List.of(Blas.plain(), Blas.preferred());
    }

    @AfterEach
    void free() {
        arena.close();
    }

    @Test
    void openBlasLoads() {
        assertTrue(
                Blas.preferred().name().startsWith("OpenBLAS "),
                Blas.preferred().name());
    }

    /** The jar's libgcc_s needs a later glibc than OpenBLAS does. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void theSystemsGccRuntimeIsPreferred() throws IOException {
        assertTrue(Blas.preferred().name().startsWith("OpenBLAS "));
        List<Path> mapped = Files.readAllLines(Path.of("/proc/self/maps")).stream()
                .filter(line -> line.contains("/libgcc_s"))
                .map(line -> Path.of(line.substring(line.indexOf('/'))))
                .distinct()
                .toList();
        assertEquals(1, mapped.size(), mapped.toString());
        assertFalse(mapped.getFirst().toString().contains("/openblas-linux-"), mapped.toString());
    }

    @ParameterizedTest
    @CsvSource({"0, 8, 2, 3", "1, 8, 1, 1", "5, 8, 0, 2", "13, 16, 3, 7", "512, 512, 10, 10", "500, 512, 50, 4"})
    void openBlasAndPlainJavaGiveTheSameProducts(int rows, int stride, int aColumns, int bColumns) {
        MemorySegment a = matrix(rows, stride, aColumns);
        MemorySegment b = matrix(rows, stride, bColumns);
        // Outputs start as NaN, which must be overwritten inside the rows and left alone past them.
        MemorySegment expected = matrix(0, aColumns, bColumns);
        MemorySegment actual = matrix(0, aColumns, bColumns);
        Blas.plain().crossProduct(rows, stride, a, aColumns, b, bColumns, expected);
        Blas.preferred().crossProduct(rows, stride, a, aColumns, b, bColumns, actual);
        assertArrayEquals(expected.toArray(JAVA_DOUBLE), actual.toArray(JAVA_DOUBLE), 1e-15 * rows);

        MemorySegment dense = matrix(aColumns, aColumns, bColumns);
        expected = matrix(0, stride, bColumns);
        actual = matrix(0, stride, bColumns);
        Blas.plain().product(rows, stride, a, aColumns, dense, bColumns, expected);
        Blas.preferred().product(rows, stride, a, aColumns, dense, bColumns, actual);
        assertArrayEquals(expected.toArray(JAVA_DOUBLE), actual.toArray(JAVA_DOUBLE), 1e-15 * aColumns);
    }

    @ParameterizedTest
    @MethodSource("both")
    void aFactorWorkedByHand(Blas blas) {
        double[] a = {4, 2, 2, 10};
        assertTrue(blas.cholesky(2, a));
        assertArrayEquals(new double[] {2, 1, 3}, new double[] {a[0], a[2], a[3]}, 1e-15);
        double[] b = {8, 22, 4, 2};
        blas.choleskySolve(2, a, 2, b);
        assertArrayEquals(new double[] {1, 2, 1, 0}, b, 1e-15);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 130})
    void solvingUndoesMultiplying(int order) {
        MemorySegment x = matrix(4 * order, 4 * order, order);
        MemorySegment gram = matrix(0, order, order);
        Blas.plain().crossProduct(4 * order, 4 * order, x, order, x, order, gram);
        for (Blas blas : both()) {
            double[] factor = gram.toArray(JAVA_DOUBLE);
            double[] identity = gram.toArray(JAVA_DOUBLE);
            assertTrue(blas.cholesky(order, factor));
            blas.choleskySolve(order, factor, order, identity);
            for (int i = 0; i < identity.length; i++) {
                assertEquals(i % (order + 1) == 0 ? 1 : 0, identity[i], 1e-13);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("both")
    void onlyAPositiveDefiniteMatrixHasAFactor(Blas blas) {
        assertFalse(blas.cholesky(2, new double[] {1, 2, 2, 1}));
        assertFalse(blas.cholesky(2, new double[] {1, 1, 1, 1}));
        assertFalse(blas.cholesky(2, new double[] {1, Double.NaN, Double.NaN, 1}));
    }

    @ParameterizedTest
    @MethodSource("both")
    void aSegmentThatIsTooShortIsRefused(Blas blas) {
        MemorySegment a = matrix(8, 8, 2);
        MemorySegment c = matrix(0, 3, 3);
        assertThrows(IndexOutOfBoundsException.class, () -> blas.crossProduct(8, 8, a, 3, a, 2, c));
    }

    @ParameterizedTest
    @MethodSource("both")
    void aProductASolveAndEigenvaluesWorkedByHand(Blas blas) {
        assertArrayEquals(
                new double[] {22, 28}, blas.multiply(2, 3, 1, new double[] {1, 2, 3, 4, 5, 6}, new double[] {1, 2, 3}));
        // The zero in the corner needs a pivot.
        assertArrayEquals(new double[] {1, 2}, blas.solve(2, new double[] {0, 2, 4, 1}, 1, new double[] {8, 4}), 1e-15);
        assertFalse(Double.isFinite(blas.solve(2, new double[] {1, 2, 2, 4}, 1, new double[] {1, 1})[0]));
        double[] values = blas.eigen(2, new double[] {2, 1, 1, 2});
        Arrays.sort(values);
        assertArrayEquals(new double[] {1, 3}, values, 1e-15);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 7, 150})
    void openBlasAndPlainJavaAgreeOnArrays(int n) {
        double[] a = random.doubles((long) n * n, -1, 1).toArray();
        double[] b = random.doubles(3L * n, -1, 1).toArray();
        assertArrayEquals(Blas.plain().multiply(n, n, 3, a, b), Blas.preferred().multiply(n, n, 3, a, b), 1e-13);
        assertArrayEquals(Blas.plain().solve(n, a, 3, b), Blas.preferred().solve(n, a, 3, b), 1e-9);
    }

    @ParameterizedTest
    @MethodSource("both")
    void theSecondDifferenceMatrixHasItsKnownSpectrum(Blas blas) {
        int n = 140;
        double[] a = new double[n * n];
        Arrays.setAll(a, i -> i / n == i % n ? 2 : Math.abs(i / n - i % n) == 1 ? -1 : 0);
        double[] values = blas.eigen(n, a);
        double[] sorted = Arrays.stream(values).sorted().toArray();
        for (int j = 0; j < n; j++) {
            double angle = (Arrays.binarySearch(sorted, values[j]) + 1) * Math.PI / (n + 1);
            assertEquals(2 - 2 * Math.cos(angle), values[j], 1e-13);
            double scale = Math.copySign(Math.sqrt(2.0 / (n + 1)), a[j * n]);
            for (int i = 0; i < n; i++) {
                assertEquals(scale * Math.sin((i + 1) * angle), a[j * n + i], 1e-10);
            }
        }
    }

    /** Random in its rows, and NaN between them and the stride. */
    private MemorySegment matrix(int rows, int stride, int columns) {
        MemorySegment matrix = arena.allocate(JAVA_DOUBLE, (long) stride * columns);
        for (int i = 0; i < stride * columns; i++) {
            matrix.setAtIndex(JAVA_DOUBLE, i, i % stride < rows ? random.nextDouble(-1, 1) : Double.NaN);
        }
        return matrix;
    }
}
