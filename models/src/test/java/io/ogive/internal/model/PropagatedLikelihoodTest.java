package io.ogive.internal.model;

import static io.ogive.testing.Mixed.Kind.INTERVAL;
import static io.ogive.testing.Mixed.Kind.LINEAR;
import static io.ogive.testing.Mixed.Kind.ORDERED;
import static io.ogive.testing.Mixed.Kind.PROBIT;
import static io.ogive.testing.Mixed.Kind.TOBIT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.Column;
import io.ogive.EquationSpecs;
import io.ogive.Fitting;
import io.ogive.MemoryBudget;
import io.ogive.internal.data.Packing;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.pass.PackedData;
import io.ogive.kernel.Kernel;
import io.ogive.testing.FiniteDifferences;
import io.ogive.testing.Mixed;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Expectation propagation against the likelihood written out where it is exact, and against its own finite differences. */
class PropagatedLikelihoodTest {
    private static final double CONVERGED = 1e-11;

    private static PackedData pack(Mixed system, Column weights, Kernel kernel) {
        return PackedData.open(
                EquationSpecs.of(system.equations(), weights),
                kernel,
                1,
                MemoryBudget.defaults(),
                1,
                Packing.BY_ROW,
                _ -> {});
    }

    private static double[] displaced(Problem problem) {
        double[] start = problem.start();
        return IntStream.range(0, start.length)
                .mapToDouble(p -> start[p] + 0.15 * Math.sin(p + 1))
                .toArray();
    }

    private static double[] gradient(ToDoubleFunction<double[]> f, double[] at) {
        Matrix axes = Matrix.identity(at.length).times(0.1);
        return IntStream.range(0, at.length)
                .mapToDouble(p -> 10 * FiniteDifferences.slope(f, at, axes.column(p)))
                .toArray();
    }

    @ParameterizedTest
    @EnumSource(Mixed.Kind.class)
    void isExactWhereOneResponseIsHidden(Mixed.Kind kind) {
        Mixed system = Mixed.of(51, 70, LINEAR, kind, LINEAR).selected(2, 1);
        try (PackedData data = pack(system, null, Kernel.SCALAR)) {
            Problem problem = PackedProblem.of(data, Fitting.defaults());
            Parameterization names = problem.parameterization();
            double[] theta = displaced(problem);
            Likelihood likelihood = new PropagatedLikelihood(data, CONVERGED);
            Evaluation at = likelihood.evaluate(theta, Curvature.OUTER);
            assertEquals(
                    system.logLikelihood(names.names()).applyAsDouble(names.values(theta)), at.logLikelihood, 1e-8);
            Matrix outer = new Matrix(theta.length, theta.length);
            for (int row = 0; row < system.rows; row++) {
                int only = row;
                ToDoubleFunction<double[]> ofRow = system.logLikelihood(names.names(), i -> i == only ? 1 : 0);
                outer.addOuterProduct(1, gradient(point -> ofRow.applyAsDouble(names.values(point)), theta));
            }
            for (int p = 0; p < theta.length; p++) {
                assertArrayEquals(outer.column(p), at.information().column(p), 1e-3);
            }
        }
    }

    static Stream<Mixed> systems() {
        return Stream.of(
                Mixed.of(52, 45, PROBIT, ORDERED, TOBIT, INTERVAL, ORDERED, LINEAR)
                        .selected(2, 1),
                Mixed.of(53, 45, PROBIT, ORDERED, PROBIT, TOBIT, ORDERED)
                        .selected(3, 1)
                        .selected(4, -1));
    }

    @ParameterizedTest
    @MethodSource("systems")
    void hasTheScoreAndHessianOfItsOwnValue(Mixed system) {
        try (PackedData data = pack(system, system.column(i -> 1 + i % 3), Kernel.SCALAR)) {
            assertDerivatives(
                    new PropagatedLikelihood(data, CONVERGED), displaced(PackedProblem.of(data, Fitting.defaults())));
        }
    }

    private static void assertDerivatives(Likelihood likelihood, double[] theta) {
        Evaluation at = likelihood.evaluate(theta, Curvature.OBSERVED);
        Matrix information = at.information();
        double step = 1e-5;
        for (int p = 0; p < theta.length; p++) {
            double[] axis = Matrix.identity(theta.length).column(p);
            Evaluation above = likelihood.evaluate(Vectors.plus(theta, step, axis), Curvature.NONE);
            Evaluation below = likelihood.evaluate(Vectors.plus(theta, -step, axis), Curvature.NONE);
            assertEquals((above.logLikelihood - below.logLikelihood) / (2 * step), at.score[p], 1e-5);
            assertArrayEquals(
                    Vectors.times(0.5 / step, Vectors.minus(below.score, above.score)), information.column(p), 1e-4);
        }
    }

    @Test
    void theVectorLoopsGiveThePlainOnesNumbers() {
        Mixed system = Mixed.of(54, 27, ORDERED, TOBIT, PROBIT, PROBIT, ORDERED);
        try (PackedData plain = pack(system, null, Kernel.SCALAR);
                PackedData vector = pack(system, null, Kernel.VECTOR)) {
            double[] theta = displaced(PackedProblem.of(plain, Fitting.defaults()));
            Matrix expected = new PropagatedLikelihood(plain, CONVERGED)
                    .evaluate(theta, Curvature.OBSERVED)
                    .information();
            Matrix actual = new PropagatedLikelihood(vector, CONVERGED)
                    .evaluate(theta, Curvature.OBSERVED)
                    .information();
            for (int p = 0; p < theta.length; p++) {
                assertArrayEquals(expected.column(p), actual.column(p), 1e-8);
            }
        }
    }
}
