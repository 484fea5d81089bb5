package io.ogive.internal.model;

import static io.ogive.testing.Mixed.Kind.INTERVAL;
import static io.ogive.testing.Mixed.Kind.LINEAR;
import static io.ogive.testing.Mixed.Kind.ORDERED;
import static io.ogive.testing.Mixed.Kind.PROBIT;
import static io.ogive.testing.Mixed.Kind.TOBIT;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.ogive.EquationSpecs;
import io.ogive.Fitting;
import io.ogive.RowSource;
import io.ogive.internal.covariance.CovarianceMap;
import io.ogive.internal.covariance.Precisions;
import io.ogive.internal.data.ModelSpec;
import io.ogive.internal.fit.Search;
import io.ogive.internal.inference.Parameterization;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.optimize.Likelihood;
import io.ogive.internal.pass.PackedData;
import io.ogive.testing.FiniteDifferences;
import io.ogive.testing.Mixed;
import io.ogive.testing.Mixed.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The derivatives of a system against finite differences, away from the maximum. */
class SystemDerivativesTest {
    /** Makes the step of a finite difference 1e-4. */
    private static final double SHORT = 0.1;

    @Test
    void scoreHessianAndOuterProductMatchTheLikelihoodWrittenOut() {
        Mixed system = Mixed.of(41, 60, PROBIT, ORDERED, LINEAR, TOBIT).selected(3, 1);
        Arrays.setAll(
                system.applies[1],
                i -> 1 - system.applies[3][i] * (system.latent[3][i] > 0 && system.latent[3][i] < 1 ? 0 : 1));
        assertDerivatives(system);
    }

    static Stream<Mixed> heteroskedastic() {
        Stream<Mixed> single = Stream.of(Kind.values())
                .flatMap(kind -> Stream.of(
                        Mixed.of(45, 60, kind).heteroskedastic(0),
                        Mixed.of(45, 60, kind).heteroskedastic(0).withoutOffsets()));
        return Stream.concat(
                single,
                Stream.of(
                        Mixed.of(46, 50, PROBIT, ORDERED, LINEAR)
                                .heteroskedastic(0, 1, 2)
                                .withoutOffsets(),
                        Mixed.of(47, 50, PROBIT, INTERVAL, TOBIT)
                                .heteroskedastic(1, 2)
                                .selected(2, 1)));
    }

    @ParameterizedTest
    @MethodSource("heteroskedastic")
    void soDoTheyWhereSigmaDiffersByRow(Mixed system) {
        assertDerivatives(system);
    }

    private static void assertDerivatives(Mixed system) {
        try (PackedData data = pack(system)) {
            Problem problem = PackedProblem.of(data, Fitting.defaults());
            Likelihood likelihood = Objects.requireNonNull(problem.likelihood());
            double[] theta = displaced(problem.start());
            Evaluation at = likelihood.evaluate(theta, Curvature.OBSERVED);
            ToDoubleFunction<double[]> whole = writtenOut(system, problem, _ -> 1);
            assertEquals(whole.applyAsDouble(theta), at.logLikelihood, 1e-8);
            assertArrayEquals(gradient(whole, theta), at.score, 1e-4);
            assertArrayEquals(theta, problem.startAt(problem.parameterization().values(theta)), 1e-10);
            Matrix outer = new Matrix(theta.length, theta.length);
            for (int row = 0; row < system.rows; row++) {
                int only = row;
                outer.addOuterProduct(1, gradient(writtenOut(system, problem, i -> i == only ? 1 : 0), theta));
            }
            Matrix actualOuter = likelihood.evaluate(theta, Curvature.OUTER).information();
            for (int p = 0; p < theta.length; p++) {
                int position = p;
                double[] rise = gradient(point -> likelihood.evaluate(point, Curvature.NONE).score[position], theta);
                assertArrayEquals(Vectors.times(-1, rise), at.information().column(p), 1e-3);
                assertArrayEquals(outer.column(p), actualOuter.column(p), 1e-3);
                Parameterization names = problem.parameterization();
                assertArrayEquals(
                        gradient(point -> names.values(point)[position], theta),
                        names.jacobian(theta).toRows()[p],
                        1e-6);
            }
        }
    }

    /** The lattice gives the score by its own moments, so the two agree to its error of integration. */
    @Test
    void theLatticeScoreIsTheSlopeOfItsLikelihood() {
        try (PackedData data = pack(Mixed.of(42, 60, PROBIT, ORDERED, INTERVAL, PROBIT, TOBIT))) {
            Problem problem = PackedProblem.of(data, Fitting.defaults());
            Likelihood likelihood = Objects.requireNonNull(problem.likelihood());
            double[] theta = displaced(problem.start());
            assertArrayEquals(
                    gradient(point -> likelihood.evaluate(point, Curvature.NONE).logLikelihood, theta),
                    likelihood.evaluate(theta, Curvature.NONE).score,
                    1e-3);
        }
    }

    static Stream<List<Kind>> models() {
        return Stream.concat(Stream.of(Kind.values()).map(List::of), Stream.of(List.of(ORDERED, PROBIT, TOBIT)));
    }

    /** It leaves out terms that vanish with the score, so it is the curvature of Q only at a maximum. */
    @ParameterizedTest
    @MethodSource("models")
    void theCompleteInformationIsTheCurvatureOfQ(List<Kind> kinds) {
        try (PackedData data = pack(Mixed.of(43, 120, kinds.toArray(Kind[]::new)))) {
            double[] top = new Search(PackedProblem.of(data, Fitting.defaults()), Fitting.defaults()).stop.theta();
            LatentRegression model = new LatentRegression(data);
            LatentExpectation expectation = model.expect(top, Imputation.EXACT);
            ToDoubleFunction<double[]> q = theta -> q(model, expectation.moments, theta);
            Matrix information = expectation.information();
            for (int p = 0; p < top.length; p++) {
                int position = p;
                double[] rise = gradient(theta -> gradient(q, theta)[position], top);
                assertArrayEquals(Vectors.times(-1, rise), information.column(p), 1e-3);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"LINEAR,false", "PROBIT,false", "LINEAR,true", "PROBIT,true"})
    void theCovarianceStepMaximisesQ(Kind second, boolean selected) {
        Mixed system = Mixed.of(44, 150, TOBIT, second, ORDERED, LINEAR);
        try (PackedData data = pack(selected ? system.selected(3, 1) : system)) {
            LatentRegression model = new LatentRegression(data);
            double[] theta =
                    displaced(PackedProblem.of(data, Fitting.defaults()).start());
            Moments moments = model.expect(theta, Imputation.EXACT).moments;
            CovarianceMap map = data.layout.covarianceMap;
            Matrix best = new CovarianceStep(map, data.dataset.groups(), moments).best(map.covariance(theta));
            assertEquals(1, best.get(2, 2), 1e-12);
            double[] next = map.with(theta, best);
            assertTrue(q(model, moments, next) > q(model, moments, theta));
            double[] slope = gradient(point -> q(model, moments, point), next);
            assertArrayEquals(new double[map.size], Arrays.copyOfRange(slope, data.layout.linear, slope.length), 1e-4);
        }
    }

    private static double q(LatentRegression model, Moments moments, double[] theta) {
        double sum =
                moments.at(theta).logLikelihood(new Precisions(model.layout.covariance(theta), model.dataset.groups()));
        for (int j = 0; j < model.layout.equations; j++) {
            for (int level = 1; level <= model.layout.freeCuts(j); level++) {
                sum += model.levelWeights[j][level] * Math.log(model.layout.width(theta, j, level));
            }
        }
        return sum;
    }

    private static ToDoubleFunction<double[]> writtenOut(Mixed system, Problem problem, IntToDoubleFunction weight) {
        Parameterization reported = problem.parameterization();
        ToDoubleFunction<double[]> ofValues = system.logLikelihood(reported.names(), weight);
        return theta -> ofValues.applyAsDouble(reported.values(theta));
    }

    private static double[] gradient(ToDoubleFunction<double[]> f, double[] at) {
        Matrix axes = Matrix.identity(at.length).times(SHORT);
        return IntStream.range(0, at.length)
                .mapToDouble(p -> FiniteDifferences.slope(f, at, axes.column(p)) / SHORT)
                .toArray();
    }

    private static double[] displaced(double[] theta) {
        return IntStream.range(0, theta.length)
                .mapToDouble(p -> theta[p] + 0.15 * Math.sin(p + 1))
                .toArray();
    }

    private static PackedData pack(Mixed system) {
        ModelSpec spec = new ModelSpec(
                system.equations().stream()
                        .map(equation -> EquationSpecs.of(equation, null, null)
                                .equations()
                                .getFirst())
                        .toList(),
                null,
                false,
                null,
                new RowSource() {});
        return PackedData.open(spec, Fitting.defaults().kernel(), 1, 1);
    }
}
