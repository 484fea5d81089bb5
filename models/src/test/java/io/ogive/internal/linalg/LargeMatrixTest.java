package io.ogive.internal.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Matrices that are large enough for OpenBLAS. */
class LargeMatrixTest {
    private static final int ORDER = Matrix.NATIVE_FROM + 3;

    private final SplittableRandom random = new SplittableRandom(4);

    @Test
    void aProductIsTheSumOfItsTerms() {
        Matrix a = random(ORDER + 2, ORDER);
        Matrix b = random(ORDER, ORDER + 5);
        Matrix product = a.times(b);
        double[][] rows = a.toRows();
        for (int j = 0; j < b.columns; j++) {
            for (int i = 0; i < a.rows; i++) {
                assertEquals(Vectors.dot(rows[i], b.column(j)), product.get(i, j), 1e-13);
            }
        }
    }

    @Test
    void anUndefinedColumnReachesOnlyTheProductsThatUseIt() {
        Matrix a = random(ORDER, ORDER);
        a.set(3, 5, Double.NaN);
        assertArrayEquals(a.values, a.times(Matrix.identity(ORDER)).values);
    }

    @Test
    void solvingUndoesMultiplying() {
        Matrix a = random(ORDER, ORDER);
        Matrix x = random(ORDER, 2);
        assertArrayEquals(x.values, a.solve(a.times(x)).values, 1e-10);
    }

    @ParameterizedTest
    @ValueSource(ints = {20, 2 * ORDER})
    void aRootGivesBackItsCovarianceOfAnyRank(int rank) {
        Matrix covariance = random(ORDER, rank).sandwich(Matrix.identity(rank));
        Matrix root = CovarianceRoots.of(covariance).orElseThrow();
        assertArrayEquals(covariance.values, root.times(root.transpose()).values, 1e-11);
        assertTrue(CovarianceRoots.of(covariance.plusDiagonal(-20)).isEmpty());
    }

    @Test
    void threadsGetTheSameBits() throws InterruptedException, ExecutionException {
        Matrix a = random(ORDER, ORDER);
        Callable<double[]> work = () -> a.solve(new Eigen(a.sandwich(a.symmetrized())).vectors()).values;
        try (ExecutorService pool = Executors.newFixedThreadPool(4)) {
            double[] alone = pool.submit(work).get();
            List<Callable<double[]>> copies =
                    Stream.generate(() -> work).limit(8).toList();
            for (Future<double[]> result : pool.invokeAll(copies)) {
                assertArrayEquals(alone, result.get());
            }
        }
    }

    private Matrix random(int rows, int columns) {
        return Matrix.copyOf(
                rows, columns, random.doubles((long) rows * columns, -1, 1).toArray(), 0);
    }
}
