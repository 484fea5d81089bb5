package io.ogive.internal.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.ogive.Column;
import io.ogive.EquationSpecs;
import io.ogive.Fitting;
import io.ogive.internal.fit.Search;
import io.ogive.internal.linalg.Matrix;
import io.ogive.internal.linalg.Vectors;
import io.ogive.internal.optimize.Curvature;
import io.ogive.internal.optimize.Evaluation;
import io.ogive.internal.optimize.Expectation;
import io.ogive.internal.optimize.Imputation;
import io.ogive.internal.pass.PackedData;
import io.ogive.kernel.Kernel;
import io.ogive.testing.Data;
import io.ogive.testing.Example;
import io.ogive.testing.FiniteDifferences;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Analytic scores and information matrices against differences of the textbook likelihoods, in the internal θ. */
class SingleEquationDerivativesTest {
    /** Shortens the differences to 1e-4, where they are good to about 1e-7 for each unit of weight. */
    private static final double SHORT = 0.1;

    private static final int CLUSTERS = 7;

    @ParameterizedTest
    @EnumSource
    void theScoreAndTheHessianAreTheLikelihoods(Example example) {
        for (Kernel kernel : new Kernel[] {Kernel.SCALAR, Kernel.VECTOR}) {
            try (Case c = new Case(example, example.sample(1, 150), kernel == Kernel.SCALAR, kernel)) {
                ToDoubleFunction<double[]> f = c.inside(example.logLikelihood(c.data, c.weights));
                for (double[] theta : new double[][] {c.maximum(), c.away()}) {
                    for (Curvature curvature : new Curvature[] {Curvature.NONE, Curvature.OBSERVED}) {
                        Evaluation at = c.evaluate(theta, curvature);
                        assertEquals(f.applyAsDouble(theta), at.logLikelihood, 1e-9);
                        assertArrayEquals(gradient(f, theta), at.score, c.tolerance());
                    }
                    Matrix hessian = new Matrix(theta.length, theta.length);
                    for (int j = 0; j < theta.length; j++) {
                        int column = j;
                        hessian.setColumn(j, gradient(point -> -gradient(f, point)[column], theta));
                    }
                    c.assertInformation(hessian, theta, Curvature.OBSERVED);
                }
            }
        }
    }

    /** Section 4 of Ruud (1991). */
    @ParameterizedTest
    @EnumSource
    void theExpectationStepGivesTheLikelihoodAndItsScore(Example example) {
        try (Case c = new Case(example, example.sample(2, 150), true, Kernel.SCALAR)) {
            for (double[] theta : new double[][] {c.away(), c.maximum(), c.problem.start()}) {
                Evaluation at = c.evaluate(theta, Curvature.NONE);
                Expectation expectation = c.expect(theta, Imputation.EXACT);
                assertEquals(at.logLikelihood, expectation.logLikelihood(), 1e-9);
                assertArrayEquals(at.score, expectation.score(), 1e-9);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void outerProductsAreThoseOfTheRowsScores(Example example) {
        try (Case c = new Case(example, example.sample(3, 150), true, Kernel.SCALAR)) {
            double[] theta = c.away();
            Matrix counted = new Matrix(theta.length, theta.length);
            Matrix weighted = counted.copy();
            Matrix clustered = counted.copy();
            double[][] totals = new double[CLUSTERS][theta.length];
            for (int i = 0; i < c.weights.length; i++) {
                double[] score = gradient(c.row(c.data.y()[i], i), theta);
                counted.addOuterProduct(c.weights[i], score);
                weighted.addOuterProduct(c.weights[i] * c.weights[i], score);
                totals[i % CLUSTERS] = Vectors.plus(totals[i % CLUSTERS], c.weights[i], score);
            }
            for (double[] total : totals) {
                clustered.addOuterProduct(1, total);
            }
            c.assertInformation(counted, theta, Curvature.OUTER);
            c.assertInformation(weighted, theta, Curvature.OUTER_OF_WEIGHTED);
            c.assertInformation(clustered, theta, Curvature.CLUSTERED);
        }
    }

    @ParameterizedTest
    @EnumSource(
            mode = EnumSource.Mode.EXCLUDE,
            names = {"INTERVAL", "EXPONENTIAL"})
    void expectedInformationIsTheIntegralOfTheSquaredScore(Example example) {
        try (Case c = new Case(example, example.sample(4, 50), true, Kernel.SCALAR)) {
            double[] theta = c.away();
            Matrix integral = new Matrix(theta.length, theta.length);
            for (int i = 0; i < c.weights.length; i++) {
                for (Example.Outcome outcome : example.outcomes(c.data.x()[i])) {
                    ToDoubleFunction<double[]> row = c.row(outcome.y(), i);
                    double probability = outcome.length() * Math.exp(row.applyAsDouble(theta));
                    integral.addOuterProduct(c.weights[i] * probability, gradient(row, theta));
                }
            }
            c.assertInformation(integral, theta, Curvature.EXPECTED);
        }
    }

    /** With no row censored, nothing is missing. */
    @ParameterizedTest
    @EnumSource(names = {"LINEAR", "EXPONENTIAL"})
    void completeDataHaveTheCompleteInformation(Example example) {
        Data all = example.sample(5, 200);
        try (Case c = new Case(example, all.filter(i -> all.y()[i] > 0), true, Kernel.SCALAR)) {
            double[] theta = c.maximum();
            c.assertInformation(c.expect(theta, Imputation.EXACT).information(), theta, Curvature.OBSERVED);
        }
    }

    /** Louis (1982): complete less observed information is the variance of the complete-data score. */
    @ParameterizedTest
    @EnumSource(names = {"PROBIT", "TOBIT", "INTERVAL", "ORDERED", "EXPONENTIAL"})
    void missingInformationIsTheVarianceOfTheSimulatedScore(Example example) {
        int repeats = 5_000;
        try (Case c = new Case(example, example.sample(6, 150), false, Kernel.SCALAR)) {
            double[] theta = c.maximum();
            Expectation exact = c.expect(theta, Imputation.EXACT);
            Matrix missing = exact.information()
                    .plus(-1, c.evaluate(theta, Curvature.OBSERVED).information());
            Matrix variance = new Matrix(theta.length, theta.length);
            for (int key = 0; key < repeats; key++) {
                double[] score = c.expect(theta, new Imputation.Draws(key, 1)).score();
                variance.addOuterProduct(1.0 / repeats, Vectors.minus(score, exact.score()));
            }
            for (int i = 0; i < theta.length; i++) {
                for (int j = 0; j <= i; j++) {
                    double error = Math.sqrt(2 * missing.get(i, i) * missing.get(j, j) / repeats);
                    assertEquals(missing.get(i, j), variance.get(i, j), 4 * error, i + ", " + j);
                }
            }
        }
    }

    private static double[] gradient(ToDoubleFunction<double[]> f, double[] at) {
        double[] gradient = new double[at.length];
        for (int j = 0; j < at.length; j++) {
            double[] along = new double[at.length];
            along[j] = SHORT;
            gradient[j] = FiniteDifferences.slope(f, at, along) / SHORT;
        }
        return gradient;
    }

    private static final class Case implements AutoCloseable {
        final Data data;
        final double[] weights;
        final Problem problem;
        private final Example example;
        private final PackedData packed;

        Case(Example example, Data data, boolean weighted, Kernel kernel) {
            this.example = example;
            this.data = data;
            weights = data.byRow(i -> weighted ? 0.5 + i % 3 : 1);
            Column clusters = Column.of(data.byRow(i -> i % CLUSTERS));
            packed = PackedData.open(
                    EquationSpecs.of(example.on(data), weighted ? Column.of(weights) : null, clusters), kernel, 1, 1);
            problem = PackedProblem.of(packed, Fitting.defaults());
        }

        double[] maximum() {
            return new Search(problem, Fitting.defaults()).stop.theta();
        }

        /** Several standard errors from the maximum, with any cut points still in order. */
        double[] away() {
            double[] theta = maximum();
            Arrays.setAll(theta, j -> 1.2 * theta[j] + 0.1 + 0.03 * j);
            return theta;
        }

        Evaluation evaluate(double[] theta, Curvature curvature) {
            return Objects.requireNonNull(problem.likelihood()).evaluate(theta, curvature);
        }

        Expectation expect(double[] theta, Imputation imputation) {
            return problem.completeData().expect(theta, imputation);
        }

        ToDoubleFunction<double[]> inside(ToDoubleFunction<double[]> ofReported) {
            return theta -> ofReported.applyAsDouble(problem.parameterization().values(theta));
        }

        ToDoubleFunction<double[]> row(double y, int row) {
            return inside(values -> example.row(values, y, data.x()[row]));
        }

        double tolerance() {
            return 1e-6 * Arrays.stream(weights).sum();
        }

        void assertInformation(Matrix expected, double[] theta, Curvature curvature) {
            Matrix actual = evaluate(theta, curvature).information();
            for (int j = 0; j < theta.length; j++) {
                double tolerance = 1e-6 * Vectors.maxAbs(expected.diagonal());
                assertArrayEquals(expected.column(j), actual.column(j), tolerance, curvature + ", column " + j);
            }
        }

        @Override
        public void close() {
            packed.close();
        }
    }
}
