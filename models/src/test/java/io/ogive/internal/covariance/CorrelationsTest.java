package io.ogive.internal.covariance;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
import io.ogive.testing.FiniteDifferences;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CorrelationsTest {
    /** All together, a star, a chain of triangles, a ring, and two pairs apart. */
    static Stream<List<int[]>> meetings() {
        return Stream.of(
                List.of(new int[] {0, 1, 2, 3, 4}),
                List.of(new int[] {0, 4}, new int[] {1, 4}, new int[] {2, 4}, new int[] {3, 4}),
                List.of(new int[] {0, 2, 3}, new int[] {2, 3, 4}, new int[] {1, 3, 4}),
                List.of(new int[] {0, 1}, new int[] {1, 2}, new int[] {2, 3}, new int[] {0, 3}, new int[] {4}),
                List.of(new int[] {0, 3}, new int[] {1, 4}, new int[] {2}));
    }

    @ParameterizedTest
    @MethodSource("meetings")
    void anyParametersGiveACorrelationMatrixThatGivesThemBack(List<int[]> groups) {
        Correlations correlations = new PartialCorrelations(5, groups);
        Random random = new Random(1);
        for (int trial = 0; trial < 50; trial++) {
            double[] z = random.doubles(correlations.pairs().size(), -2, 2).toArray();
            Matrix matrix = correlations.matrix(z, 0);
            assertTrue(Double.isFinite(Cholesky.require(matrix).logDeterminant()));
            assertArrayEquals(z, correlations.parameters(matrix), 1e-8);
        }
    }

    @ParameterizedTest
    @MethodSource("meetings")
    void theJacobianMatchesFiniteDifferences(List<int[]> groups) {
        Correlations correlations = new PartialCorrelations(5, groups);
        int size = correlations.pairs().size();
        Random random = new Random(2);
        for (int trial = 0; trial < 10; trial++) {
            double[] z = random.doubles(size, -1, 1).toArray();
            Matrix slopes = new Matrix(size, size);
            for (int p = 0; p < size; p++) {
                Correlations.Pair pair = correlations.pairs().get(p);
                for (int q = 0; q < size; q++) {
                    slopes.set(
                            p,
                            q,
                            FiniteDifferences.slope(
                                    at -> correlations.matrix(at, 0).get(pair.first(), pair.second()),
                                    z,
                                    Matrix.identity(size).column(q)));
                }
            }
            for (int q = 0; q < size; q++) {
                Matrix derivative = correlations.derivative(z, 0, q);
                assertArrayEquals(
                        slopes.column(q),
                        correlations.pairs().stream()
                                .mapToDouble(pair -> derivative.get(pair.first(), pair.second()))
                                .toArray(),
                        1e-6);
            }
            double logDeterminant =
                    Cholesky.require(slopes.transpose().times(slopes)).logDeterminant() / 2;
            assertEquals(logDeterminant, correlations.logJacobian(z), 1e-5);
        }
    }
}
