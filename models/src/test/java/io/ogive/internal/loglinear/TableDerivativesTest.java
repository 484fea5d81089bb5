package io.ogive.internal.loglinear;

import static io.ogive.testing.FiniteDifferences.curvature;
import static io.ogive.testing.FiniteDifferences.slope;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.Column;
import io.ogive.RowSource;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.Imputation;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A 3 × 2 × 2 table with every pattern of unclassified factors, away from its maximum, against a naive likelihood. */
class TableDerivativesTest {
    private static final int[] LEVELS = {3, 2, 2};
    private static final int ROWS = 4 * 3 * 3;
    private static final int SIZE = 7;
    private static final double[][] AXES = Matrix.identity(SIZE).toRows();

    private final SplittableRandom random = new SplittableRandom(1995);
    private final double[] counts = random.ints(ROWS, 0, 9).asDoubleStream().toArray();
    private final double[] theta = random.doubles(SIZE, -0.6, 0.6).toArray();
    private final TableProblem problem = new TableProblem(
            "n",
            Column.of(counts),
            List.of(factor("A", 0), factor("B", 1), factor("C", 2)),
            List.of(List.of("A"), List.of("B"), List.of("C"), List.of("B", "A"), List.of("B", "C")),
            new RowSource() {});

    @Test
    void scoreAndObservedInformation() {
        ToDoubleFunction<double[]> f = at -> weighted(counts, at);
        var found = problem.likelihood().evaluate(theta, Curvature.OBSERVED);
        assertEquals(f.applyAsDouble(theta), found.logLikelihood, 1e-10);
        assertArrayEquals(gradient(f, theta), found.score, 1e-4);
        assertArrayEquals(found.score, expectation().score(), 1e-12);
        assertMinusHessian(f, found.information());
    }

    @Test
    void outerProductCountsEachCase() {
        Matrix sum = new Matrix(SIZE, SIZE);
        IntStream.range(0, ROWS)
                .forEach(row ->
                        sum.addOuterProduct(counts[row], gradient(at -> Math.log(probability(row, at)), theta)));
        Matrix found = problem.likelihood().evaluate(theta, Curvature.OUTER).information();
        for (int j = 0; j < SIZE; j++) {
            assertArrayEquals(sum.column(j), found.column(j), 1e-3);
        }
    }

    @Test
    void expectedInformationKeepsEachPatternsTotal() {
        double[] expected = new double[ROWS];
        for (int row = 0; row < ROWS; row++) {
            for (int other = 0; other < ROWS; other++) {
                expected[row] += pattern(other).equals(pattern(row)) ? counts[other] * probability(row, theta) : 0;
            }
        }
        assertMinusHessian(
                at -> weighted(expected, at),
                problem.likelihood().evaluate(theta, Curvature.EXPECTED).information());
    }

    @Test
    void completeInformationAndEachStepBelongToQ() {
        double[] completed = new double[ROWS];
        for (int cell = 0; cell < ROWS; cell++) {
            for (int row = 0; row < ROWS; row++) {
                completed[cell] +=
                        liesIn(cell, row) ? counts[row] * probability(cell, theta) / probability(row, theta) : 0;
            }
        }
        ToDoubleFunction<double[]> q = at -> weighted(completed, at);
        assertMinusHessian(q, expectation().information());
        assertEquals(2, problem.completeData().steps());
        for (int step = 0; step < 2; step++) {
            double[] slopes = gradient(q, expectation().maximize(step, theta));
            Matrix directions = problem.completeData().directions(step);
            assertArrayEquals(
                    new double[step == 0 ? 5 : 3], directions.transpose().times(slopes), 1e-4);
        }
    }

    private Expectation expectation() {
        return problem.completeData().expect(theta, Imputation.EXACT);
    }

    private void assertMinusHessian(ToDoubleFunction<double[]> f, Matrix information) {
        for (int i = 0; i < SIZE; i++) {
            for (int j = 0; j <= i; j++) {
                assertEquals(-curvature(f, theta, AXES[i], AXES[j]), information.get(i, j), 1e-3);
            }
        }
    }

    private static double[] gradient(ToDoubleFunction<double[]> f, double[] at) {
        return Arrays.stream(AXES).mapToDouble(axis -> slope(f, at, axis)).toArray();
    }

    private static double weighted(double[] weights, double[] at) {
        return IntStream.range(0, ROWS)
                .mapToDouble(row -> weights[row] * Math.log(probability(row, at)))
                .sum();
    }

    /** The last row is classified by nothing, and so holds every cell. */
    private static double probability(int row, double[] at) {
        return mass(row, at) / mass(ROWS - 1, at);
    }

    private static double mass(int row, double[] u) {
        double sum = 0;
        for (int cell = 0; cell < ROWS; cell++) {
            if (liesIn(cell, row)) {
                int a = code(cell, 0);
                int b = 1 - 2 * code(cell, 1);
                int c = 1 - 2 * code(cell, 2);
                double ofA = a < 2 ? u[a] + b * u[4 + a] : -u[0] - u[1] - b * (u[4] + u[5]);
                sum += Math.exp(ofA + b * u[2] + c * u[3] + b * c * u[6]);
            }
        }
        return sum;
    }

    private static boolean liesIn(int cell, int row) {
        for (int f = 0; f < LEVELS.length; f++) {
            if (code(cell, f) == LEVELS[f] || (code(row, f) < LEVELS[f] && code(row, f) != code(cell, f))) {
                return false;
            }
        }
        return true;
    }

    private static List<Boolean> pattern(int row) {
        return IntStream.range(0, LEVELS.length)
                .mapToObj(f -> code(row, f) < LEVELS[f])
                .toList();
    }

    /** One past the last level means unclassified. */
    private static int code(int row, int f) {
        return f == 0 ? row % 4 : f == 1 ? row / 4 % 3 : row / 12;
    }

    private static TableFactor factor(String name, int f) {
        double[] codes = new double[ROWS];
        Arrays.setAll(codes, row -> code(row, f) < LEVELS[f] ? code(row, f) : Double.NaN);
        return new TableFactor(name, List.of("x", "y", "z").subList(0, LEVELS[f]), Column.of(codes));
    }
}
