package io.ogive.kernel.internal.simd;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.kernel.Kernel;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Each vector loop against its scalar twin, on columns with no more than the promised padding, filled with NaN. */
@EnabledIf("io.ogive.kernel.Jvm#hasVectors")
@ParameterizedClass
@ValueSource(ints = {0, 1, 3, 8, 15, 17, 511, 512})
class VectorLoopsTest {
    private static final int COLUMNS = 3;

    private final Loops scalar = new ScalarLoops();
    private final Loops vector = Machine.of(Kernel.VECTOR, true).loops();
    private final Arena arena = Arena.ofConfined();
    private final SplittableRandom random = new SplittableRandom(8);
    private final int n;
    private final int stride;

    VectorLoopsTest(int n) {
        this.n = n;
        stride = Columns.padded(n);
    }

    @AfterEach
    void free() {
        arena.close();
    }

    @Test
    void arithmetic() {
        MemorySegment x = matrix(1, 1, 2);
        MemorySegment y = matrix(1, 1, 2);
        MemorySegment z = matrix(1, 1, 2);
        agree(5e-16, (loops, out) -> loops.affine(0.3, x, 0.7, out, n));
        agree(5e-16, (loops, out) -> loops.add(0.3, x, 0.7, y, out, n));
        agree(5e-16, (loops, out) -> loops.multiply(0.3, x, y, 0.7, out, n));
        agree(5e-16, (loops, out) -> loops.multiplyAdd(0.3, x, y, z, out, n));
        agree(5e-16, (loops, out) -> loops.multiplyAdd(0.3, out.copyFrom(x), out, out, out, n));
        agree(0, (loops, out) -> loops.divide(x, y, out, n));
        MemorySegment wild = withExtremes(x);
        agree(0, (loops, out) -> loops.clamp(wild, 1.2, 1.8, out, n));
        agree(0, (loops, out) -> loops.max(wild, y, out, n));
        MemorySegment none = Columns.allocate(Arena.ofAuto());
        MemorySegment unread = Columns.allocate(Arena.ofAuto());
        agree(1e-15, (loops, out) -> loops.split(x, none, y, out, unread, n));
        agree(1e-15, (loops, out) -> loops.split(x, none, y, unread, out, n));
    }

    @Test
    void expAndLog() {
        for (double reach : new double[] {1e-9, 1, 708}) {
            MemorySegment x = withExtremes(matrix(1, -reach, reach));
            agree(5e-16, (loops, out) -> loops.exp(x, out, n));
            MemorySegment positive = matrix(1, -reach, reach);
            scalar.exp(positive, positive, n);
            agree(5e-16, (loops, out) -> loops.log(positive, out, n));
        }
    }

    @Test
    void normalFunctions() {
        for (double reach : new double[] {3, 37.5}) {
            MemorySegment x = withExtremes(matrix(1, -reach, reach));
            agree(1e-15, (loops, out) -> loops.density(x, out, n));
            MemorySegment density = matrix(1, 0, 1);
            MemorySegment other = matrix(1, 0, 1);
            scalar.density(x, density, n);
            agree(2e-15, (loops, out) -> loops.tails(x, density, out, other, n));
            agree(2e-15, (loops, out) -> loops.tails(x, density, other, out, n));
        }
        MemorySegment centred = matrix(1, -1, 1);
        MemorySegment logTailProduct = matrix(1, -30, 0);
        agree(2e-15, (loops, out) -> loops.quantile(centred, logTailProduct, out, n));
    }

    @Test
    void uniformsHaveTheSameBits() {
        MemorySegment tags = matrix(1, -1e300, 1e300);
        agree(0, (loops, out) -> loops.uniforms(-12_345, tags, out, n));
    }

    @Test
    void theSearchFindsEachOutsiderAndNothingInThePadding() {
        MemorySegment x = matrix(1, 0, 1);
        double[] outsiders = {-1e-300, Math.nextUp(1.0), NaN};
        for (Loops loops : new Loops[] {scalar, vector}) {
            for (int row = 0; row < n; row += 1 + row / 16) {
                Columns.set(x, row, outsiders[row % 3]);
                assertEquals(row, loops.firstOutside(x, 0, 1, 0, n));
                assertEquals(row, loops.firstOutside(x, 0, 1, row, n));
                assertEquals(n, loops.firstOutside(x, 0, 1, row + 1, n));
                Columns.set(x, row, row % 2);
            }
            assertEquals(n, loops.firstOutside(x, 0, 1, 0, n));
        }
    }

    @Test
    void matrixLoops() {
        MemorySegment x = matrix(COLUMNS, 1, 2);
        MemorySegment v = matrix(1, 1, 2);
        double[] weights = {NaN, 0.3, 0.7, 1.1};
        agree(1e-15, (loops, out) -> loops.combine(x, stride, COLUMNS, weights, 1, out, n));
        agree(0, (loops, out) -> loops.combine(x, stride, 0, weights, 1, out, n));
        for (int j = 0; j < COLUMNS; j++) {
            int column = j;
            agree(0, (loops, out) -> {
                MemorySegment weighted = matrix(COLUMNS, 0, 1);
                loops.weigh(x, stride, COLUMNS, v, weighted, n);
                out.copyFrom(Columns.slice(weighted, stride, column, 1));
            });
        }
    }

    @Test
    void dotsOfEveryNumberOfColumns() {
        MemorySegment y = matrix(2, 1, 2);
        for (int columns = 0; columns <= 12; columns++) {
            MemorySegment x = matrix(columns, 1, 2);
            double[] expected = random.doubles(columns + 2).toArray();
            double[] actual = expected.clone();
            scalar.dots(x, stride, columns, y, 1, expected, 1, n);
            vector.dots(x, stride, columns, y, 1, actual, 1, n);
            assertArrayEquals(expected, actual, 1e-14 * n, columns + " columns");
        }
    }

    private void agree(double relative, BiConsumer<Loops, MemorySegment> loop) {
        MemorySegment expected = matrix(1, 5, 6);
        MemorySegment actual = matrix(1, 7, 8);
        loop.accept(scalar, expected);
        loop.accept(vector, actual);
        for (int row = 0; row < n; row++) {
            double value = Columns.get(expected, row);
            double bound = Double.isFinite(value) ? relative * Math.abs(value) : 0;
            assertEquals(value, Columns.get(actual, row), bound, "row " + row);
        }
    }

    private MemorySegment matrix(int columns, double low, double high) {
        MemorySegment matrix = arena.allocate(JAVA_DOUBLE, (long) columns * stride);
        for (int i = 0; i < columns * stride; i++) {
            Columns.set(matrix, i, i % stride < n ? random.nextDouble(low, high) : NaN);
        }
        return matrix;
    }

    private MemorySegment withExtremes(MemorySegment x) {
        double[] extremes = {NaN, NEGATIVE_INFINITY, POSITIVE_INFINITY, -1e300, 1e300, 0};
        for (int i = 0; i < extremes.length && 2 * i + 1 < n; i++) {
            Columns.set(x, 2L * i + 1, extremes[i]);
        }
        return x;
    }
}
