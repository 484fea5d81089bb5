package io.ogive.internal.pass;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.internal.linalg.Cholesky;
import io.ogive.internal.linalg.Matrix;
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
        Correlations correlations = new Correlations(5, groups);
        Random random = new Random(1);
        for (int trial = 0; trial < 50; trial++) {
            double[] z = random.doubles(correlations.pairs.size(), -2, 2).toArray();
            Matrix matrix = correlations.matrix(z, 0);
            assertTrue(Double.isFinite(Cholesky.require(matrix).logDeterminant()));
            assertArrayEquals(z, correlations.parameters(matrix), 1e-8);
        }
    }
}
